! Lesson 19: release and acquire.
!
! A thread whose ACQUIRE reads what a RELEASE wrote also sees all that
! the writer did before it.
program post
  use omp_lib
  implicit none
  integer :: flag, letter, seen

  flag = 0
  letter = 0
  !$omp parallel num_threads(2) private(seen)
  if (omp_get_thread_num() == 0) then
    letter = 42
    !$omp atomic write release
    flag = 1
  else
    do
      !$omp atomic read acquire
      seen = flag
      if (seen == 1) exit
    end do
    print '(a,i0)', 'The letter says ', letter
  end if
  !$omp end parallel
end program post
