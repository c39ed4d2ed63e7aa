! DECIMAL=, SIGN= and ROUND=, and structures in a NAMELIST group.
program modes
  implicit none
  type point
    real :: x(2) = 0
    character(4) :: tag = 'none'
  end type
  type, extends(point) :: body
    logical :: fixed = .false.
  end type
  type(body) :: sun
  type(point) :: b(0:1), origin
  integer, target :: all(6) = 0
  integer, pointer :: part(:)
  namelist /scene/ sun, b, origin, part
  character(120) :: line
  character(20) :: words(3)
  real :: x, y
  complex :: z
  integer :: u, status
  part => all(2:4)
  line = "&scene sun%tag='sol' b(1)%x(2)=5 b%tag='a','b' origin=1,2,'here' origin%tag(1:2)='tw' part=3*7 /"
  read (line, scene)
  write (*, scene)
  print *, all
  line = '&scene origin%y=1 /'
  read (line, scene, iostat=status)
  print *, status /= 0
  open (newunit=u, status='scratch', decimal='comma', sign='plus', round='down', asynchronous='yes')
  write (u, *, asynchronous='yes', id=status) 1.5, -2.25, (1.,2.), 3
  wait (u, id=status)
  write (u, '(2f6.1,ss,dp,f6.1)') 1.99, -1.91, 0.5
  write (u, '(f6.1)', round='up', sign='suppress') 1.91
  inquire (u, decimal=words(1), sign=words(2), round=words(3))
  print *, words
  rewind (u)
  do status = 1, 3
    read (u, '(a)') line
    print *, trim(line)
  end do
  line = '1,5; 2,5 (3,5;4)'
  read (line, *, decimal='comma') x, y, z
  print *, x, y, z
end program
