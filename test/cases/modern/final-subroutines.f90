! When final subroutines run, and in which order.
module guards
  implicit none
  type guard
    integer :: id = 0
  contains
    final :: of_one, of_row
  end type
  type, extends(guard) :: named
    type(guard) :: inner
  contains
    final :: of_each
  end type
  type owner
    type(guard) :: own
    integer, allocatable :: data(:)
  end type
contains
  subroutine of_one(g)
    type(guard) :: g
    print *, 'one', g%id
  end subroutine
  subroutine of_row(g)
    type(guard) :: g(:)
    print *, 'row', g%id
  end subroutine
  impure elemental subroutine of_each(n)
    type(named), intent(inout) :: n
    print *, 'each', n%id
  end subroutine
  type(owner) function new_owner(id)
    integer, intent(in) :: id
    new_owner%own%id = id
  end function
  function new_guard(id)
    integer, intent(in) :: id
    class(guard), allocatable :: new_guard
    allocate (new_guard)
    new_guard%id = id
  end function
  subroutine take(o)
    type(owner), intent(in) :: o
    print *, 'take', o%own%id
  end subroutine
end module

program finals
  use guards
  implicit none
  type(owner) :: a, b
  type(guard) :: plain
  class(guard), allocatable :: any
  block
    type(guard) :: m, z(2), square(2, 2), c
    m%id = 1; z%id = [2, 3]; square%id = 4; c%id = 5
  end block
  block
    type(named) :: n
    n%id = 6; n%inner%id = 7
  end block
  a%own%id = 8; b%own%id = 9
  a = b
  a = new_owner(10)
  call take(new_owner(11))
  plain = guard(12)
  plain = new_guard(13)
  allocate (any, source=new_guard(14))
  any%id = 15
  deallocate (any)
end program
