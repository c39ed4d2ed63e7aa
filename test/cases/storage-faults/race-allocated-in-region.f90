! One thread allocates a shared array, and then all of them add to it.
program tally
  implicit none
  integer, allocatable :: counts(:)
  !$omp parallel
  !$omp single
  allocate (counts(2), source=0)
  !$omp end single
  counts(1) = counts(1) + 1                   ! expect: data-race
  !$omp end parallel
  print '(i0)', counts(2)
end program
