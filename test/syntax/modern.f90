! One of each statement that came after Fortran 77, for the property tests. It is not run.
module shapes
  use, intrinsic :: iso_fortran_env, only: wp => real64, output_unit
  implicit none (type, external)
  private
  public :: shape, circle, operator(.near.), assignment(=)
  enum, bind(c)
    enumerator :: red = 1, green
  end enum
  type, abstract :: shape
    private
    character(len=:), allocatable :: name
    real(wp), pointer, contiguous :: corners(:, :) => null()
    procedure(measure), pointer, nopass :: scale => null()
  contains
    procedure(measure), deferred, pass(self) :: area
    generic, public :: operator(==) => area
  end type shape
  type, extends(shape) :: circle
    integer :: centre(2) = [0, 0]
  contains
    procedure :: area => circle_area
    final :: forget
  end type
  abstract interface
    pure real(wp) function measure(self) result(size)
      import :: shape, wp
      class(shape), intent(in) :: self
    end function measure
  end interface
  interface operator(.near.)
    module procedure near
  end interface operator(.near.)
  integer, parameter :: primes(*) = (/ 2, 3, 5 /)
  protected last
contains
  impure elemental subroutine forget(self, times) bind(c, name='forget')
    type(circle), intent(in out) :: self
    optional :: times
    value times
    if (present(times)) deallocate (self%name, stat=last)
  contains
    character(2) function initial()
      initial = 1_'ab'
    end function
  end subroutine forget
end module shapes

program drawing
  use shapes, disc => circle
  class(*), allocatable, target :: thing
  allocatable grid(:, :)
  pointer row(:)
  allocate (disc :: thing)
  allocate (grid(0:n, n), source=0.0)
  row(0:) => grid(1, ::2)
  nullify (row)
  grid(:, n:1:-1) = reshape([real :: (i, i=1, n), (/ 1, 2 /)], shape(grid))
  where (grid > 0) grid = 1
  signs: where (grid < 0)
    grid = -1
  elsewhere (grid > 1) signs
    grid = .half. grid
  elsewhere
    grid = 0
  end where signs
  forall (i=1:n, j=1:n:2, i /= j) grid(i, j) = 0
  forall (integer :: i=1:n)
    where (grid(i, :) == 0) grid(i, :) = i
  end forall
  do concurrent (i=1:n)
    inner: block
      type(disc) copy
      if (copy .near. copy) exit inner
    end block inner
  end do
  select type (it => thing)
  type is (character(*))
    print *, it(2:)
  class is (shape)
    associate (x => it%corners(1, :), y => it%name(1:1))
      call it%scale(by=x)
    end associate
  class default
    error stop 'unknown'
  end select
end program drawing
