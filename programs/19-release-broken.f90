! Lesson 19, broken: ATOMIC alone hands nothing over.
!
! A plain ATOMIC is relaxed: it promises nothing about other variables.
program post
  use omp_lib
  implicit none
  integer :: flag, letter, seen

  flag = 0
  letter = 0
  !$omp parallel num_threads(2) private(seen)
  if (omp_get_thread_num() == 0) then
    letter = 42
    !$omp atomic write
    flag = 1
  else
    do
      !$omp atomic read
      seen = flag
      if (seen == 1) exit
    end do
    print '(a,i0)', 'The letter says ', letter
  end if
  !$omp end parallel
end program post
