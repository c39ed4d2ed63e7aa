! Lesson 17, broken: a result that is used too soon.
!
! A task may run now or later. The sum does not wait for it.
program fibonacci
  implicit none
  integer :: answer

  !$omp parallel
  !$omp single
  answer = fib(5)
  !$omp end single
  !$omp end parallel
  print '(a,i0)', 'fib(5) = ', answer
contains
  recursive integer function fib(n) result(f)
    integer, intent(in) :: n
    integer :: left, right

    f = n
    if (n < 2) return
    left = 0
    !$omp task shared(left) firstprivate(n)
    left = fib(n - 1)
    !$omp end task
    right = fib(n - 2)
    f = left + right
    !$omp taskwait
  end function fib
end program fibonacci
