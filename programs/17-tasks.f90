! Lesson 17: tasks.
!
! A task may run now or later, on any thread of the team. TASKWAIT waits
! for the tasks that this call has generated.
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
    !$omp taskwait
    f = left + right
  end function fib
end program fibonacci
