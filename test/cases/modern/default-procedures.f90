! Procedure pointers in a type start with a procedure, wherever the object is.
module rules
  implicit none
  type rule
    integer :: k = 3
    procedure(twice), pointer :: apply => twice
  end type
  type, extends(rule) :: heir
    procedure(twice), pointer, nopass :: other => square
  end type
  type table
    character :: mark = 't'
    type(rule) :: rows(2)
  end type
  type(rule) :: saved(2)
contains
  integer function twice(r)
    class(rule), intent(in) :: r
    twice = 2*r%k
  end function
  integer function square(r)
    class(rule), intent(in) :: r
    square = r%k**2
  end function
  subroutine reset(r)
    class(rule), intent(out) :: r
    type(table) :: local
    print *, r%apply(), local%rows(2)%apply()
  end subroutine
end module

program defaults
  use rules
  implicit none
  type(heir) :: h
  type(rule) :: made
  class(rule), allocatable :: any
  print *, saved(2)%apply(), h%apply(), h%other(saved(1)), associated(h%apply, twice)
  made = rule(k=5)
  allocate (heir :: any)
  print *, made%apply(), any%apply()
  any%apply => square
  call reset(any)
end program
