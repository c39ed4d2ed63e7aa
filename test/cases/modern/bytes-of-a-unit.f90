! FPUTC, FSEEK, FTELL and FGETC, and NAMELIST text with no delimiters.
program bytes
  implicit none
  character(3) :: c, s(7) = ['a', 'b', 'c', 'c', 'e', 'f', 'g']
  namelist /words/ s
  integer :: status
  complex :: z
  character(20) :: text = '(nan(7),2)'
  open (10, status='scratch')
  write (10, '(a)') 'abc'
  call fputc(10, 'xyz')
  print *, ftell(10), ftell(11)
  call fseek(10, -4, 2)
  status = fgetc(10, c)
  print *, c, status
  call fseek(10, 3, 1, status)
  call fgetc(10, c, status)
  print *, c, status
  call fput('!')
  print *
  read (text, *) z
  print *, z
  open (6, delim='none')
  write (6, words)
end program
