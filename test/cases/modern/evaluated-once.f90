! How often operands are evaluated, and other details that are easy to get wrong.
program once
  implicit none
  type early
    sequence
    integer :: i = 1, j
  end type
  type late
    sequence
    integer :: i, j = 2
  end type
  type(early) :: e
  type(late) :: l
  equivalence (e, l)
  real, parameter :: orders(2) = bessel_jn(1, 2, 1.0)
  character(2) :: words(3) = ['ab', 'cd', 'ef']
  character(:), allocatable :: longer(:)
  character(8), target :: text = 'abcdefgh'
  integer :: calls = 0, none = 0, a(3) = [1, 2, 3]
  integer(2) :: ticks
  real :: x
  words = swapped(words)
  longer = swapped(words)
  print *, longer, calls
  where (a > 3) a = 6/none
  where (a > 1) a = 6/a(3)
  print *, a, e%i, e%j
  print *, len(start(5)), start(3)
  call random_init(.true., .true.)
  call random_number(x)
  call system_clock(ticks)
  print '(f8.5, i7, 3f8.5, l2)', x, ticks, orders, cotand(30.0*a(1)), sind(30d0*a(1)) == 0.5d0
  associate (digits => '1234')
    block
      integer(len(digits)) :: k
      print *, kind(k)
    end block
  end associate
  write (*, *) (a(1) + 1) == 2
  wait (77, iostat=none)
  print 10, none
10 format ('two' 'literals', i2)
  stop 0, quiet=.true.
contains
  impure elemental function swapped(s)
    character(*), intent(in) :: s
    character(len(s)) :: swapped
    calls = calls + 1
    swapped = s(2:)//s(1:1)
  end function
  function start(n)
    integer, intent(in) :: n
    character(n), pointer :: start
    start => text
  end function
end program
