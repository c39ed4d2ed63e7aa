! Threads pass blocks of every size to each other to free, in far less memory than they add up to.
program heap
  implicit none
  type parcel
    integer, allocatable :: v(:)
  end type
  type(parcel) :: slots(0:15)
  integer, allocatable :: mine(:), theirs(:)
  integer :: i, wrong = 0
  !$omp parallel private(mine, theirs) reduction(+:wrong) num_threads(4)
  !$omp do schedule(dynamic, 50)
  do i = 1, 6000
    allocate (mine(1 + mod(i, 97)*merge(300, 1, mod(i, 50) == 0)))
    mine = size(mine)
    !$omp critical
    call move_alloc(slots(mod(i, 16))%v, theirs)
    call move_alloc(mine, slots(mod(i, 16))%v)
    !$omp end critical
    if (allocated(theirs)) then
      if (any(theirs /= size(theirs))) wrong = wrong + 1
      deallocate (theirs)
    end if
  end do
  !$omp end parallel
  print '(i0)', wrong
end program
