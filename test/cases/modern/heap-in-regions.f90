! Storage that threads allocate, hand to each other and free, with no race.
program heaps
  use omp_lib
  implicit none
  type row
    integer, allocatable :: v(:)
  end type
  type link
    integer :: value
    type(link), pointer :: next => null()
  end type
  type(row) :: rows(40), scratch(0:255)
  type(link), pointer :: head => null(), node
  integer, allocatable :: work(:), short(:)
  integer :: i, me, total = 0
  !$omp parallel private(work, short, node, me) reduction(+:total)
  me = omp_get_thread_num()
  allocate (work(8), scratch(me)%v(8))
  !$omp do schedule(dynamic)
  do i = 1, 40
    work = i
    scratch(me)%v = work
    rows(i)%v = scratch(me)%v(:3)
  end do
  !$omp do schedule(dynamic)
  do i = 1, 60
    short = [i, sum(rows(mod(i, 40) + 1)%v)]
    allocate (node)
    node%value = short(2) + local(i)
    deallocate (short)
    !$omp critical
    node%next => head
    head => node
    if (associated(head%next)) then
      node => head%next
      head%next => node%next
      total = total + node%value
      deallocate (node)
    end if
    !$omp end critical
  end do
  !$omp end parallel
  print '(i0)', total + head%value
contains
  recursive integer function local(n) result(r)
    integer, intent(in) :: n
    integer, target :: t(2)
    integer, pointer :: p(:)
    p => t
    p = n
    if (mod(n, 4) /= 0) p(1) = local(n - 1)
    r = sum(p)
  end function
end program
