! Arguments that are taken element by element, or must be made contiguous, keep their values.
module cells
  implicit none
  type cell
    integer :: n
  end type
  type, extends(cell) :: heavy
    real(8) :: mass = 1
  end type
  interface assignment(=)
    module procedure doubled
  end interface
contains
  elemental subroutine doubled(to, from)
    type(cell), intent(out) :: to
    type(cell), intent(in) :: from
    to%n = 2 * from%n
  end subroutine
  elemental integer function plus(a, b)
    integer, intent(in) :: a
    integer, intent(in), optional :: b
    plus = a + 1
    if (present(b)) plus = a + b
  end function
  elemental subroutine put(from, to)
    integer, intent(in) :: from
    integer, intent(out) :: to
    to = from
  end subroutine
  subroutine number(list, n)
    integer, intent(in) :: n
    class(cell), intent(inout) :: list(n)
    integer :: i
    list%n = [(i, i = 1, n)]
  end subroutine
end module

program arguments
  use cells
  implicit none
  type(cell) :: c(4)
  class(cell), allocatable :: mixed(:)
  integer :: v(4) = [1, 2, 3, 4]
  print *, plus(plus(10 * v), b=-v)
  call put(plus(v(1:3), 10), v(2:4))
  print *, v
  c%n = v
  c = c([2, 3, 4, 1])
  c(2:4) = c(1:3)
  print *, c
  call number(c(4:1:-1), 4)
  print *, c
  allocate (mixed(5), source=heavy(0))
  call number(mixed(1:5:2), 3)
  print *, mixed%n
end program
