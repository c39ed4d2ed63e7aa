! Lesson 21, broken: a module's variable is shared.
!
! PRIVATE holds only in the text of its construct, and not in what that calls.
module walker
  implicit none
  integer :: n
contains
  integer function steps_from(start)
    integer, intent(in) :: start

    n = start
    steps_from = 0
    do while (n > 1)
      call advance()
      steps_from = steps_from + 1
    end do
  end function steps_from

  subroutine advance()
    n = merge(n/2, 3*n + 1, mod(n, 2) == 0)
  end subroutine advance
end module walker

program collatz
  use walker
  implicit none
  integer :: i, steps(8)

  !$omp parallel do private(n)
  do i = 1, 8
    steps(i) = steps_from(i)
  end do
  print '(a,8i3)', 'Steps down to 1:', steps
end program collatz
