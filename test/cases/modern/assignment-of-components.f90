! An intrinsic assignment calls the subroutines that the types of components bind to =.
module counted
  implicit none
  type copy
    integer :: generation = 0
  contains
    procedure :: assign
    generic :: assignment(=) => assign
  end type
  type pair
    type(copy) :: one, many(2)
    type(copy), pointer :: shared => null()
    character(:), allocatable :: name
  end type
  type nest
    type(pair) :: inner
  end type
contains
  elemental subroutine assign(to, from)
    class(copy), intent(inout) :: to
    class(copy), intent(in) :: from
    to%generation = from%generation + 1
  end subroutine
end module

program components
  use counted
  implicit none
  type(pair) :: a, b
  type(nest) :: m, n
  allocate (a%shared)
  a%name = 'first'
  b = a
  print *, b%one, b%many, b%shared, b%name, associated(a%shared, b%shared)
  m%inner = b
  n = m
  print *, n%inner%one, n%inner%many, n%inner%name
end program
