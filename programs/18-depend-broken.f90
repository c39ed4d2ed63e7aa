! Lesson 18, broken: a dependence that is left out.
!
! The third task reads two variables, and names only one.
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
  !$omp task depend(in: eggs)
  plate = eggs + toast
  !$omp end task
  !$omp end single
  !$omp end parallel
  print '(a,i0)', 'Things on the plate: ', plate
end program breakfast
