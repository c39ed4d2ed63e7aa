! Lesson 18: dependences between tasks.
!
! The first two tasks may run at once. The third waits for both.
program breakfast
  implicit none
  integer :: eggs, toast, plate

  eggs = 0
  toast = 0
  !$omp parallel
  !$omp single
  !$omp task depend(out: eggs)
  eggs = 2
  !$omp end task
  !$omp task depend(out: toast)
  toast = 3
  !$omp end task
  !$omp task depend(in: eggs, toast)
  plate = eggs + toast
  !$omp end task
  !$omp end single
  !$omp end parallel
  print '(a,i0)', 'Things on the plate: ', plate
end program breakfast
