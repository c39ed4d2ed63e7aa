/** The mistakes in modules, interfaces and bindings: each at its line, and none that it causes. */

import { allDiagnostics, expectNotedDiagnostics } from '../support/translate.js';

test.each(
  Object.entries({
    'a missing module': `
      module physics
      end module
      use phisics ! syntax: did you mean PHYSICS?
      use grid, only: nx ! syntax: give ompf the file that defines GRID
      use mpi ! unsupported: MPI
      implicit none
      type(cell) :: c
      field(nx) = speed(c)
      call advance(field, steps=3)
      end`,
    'a missing procedure, once': `
      call plot(1) ! undefined-procedure: there is no subroutine PLOT
      call plot(2)
      call frame ! undefined-procedure: there is no subroutine FRAME
      call plot(3)
      end`,
    'a call of what is refused': `
      call show([1, 2])
      print '(dt)', 1 ! unsupported: defined input and output
      contains
        subroutine show(x)
          integer :: x(..) ! unsupported: assumed rank
        end subroutine
      end`,
    'specifics whose kinds are refused': `
      interface wide
        subroutine of_real(x)
          real(16) :: x ! unsupported: REAL*16
        end subroutine
        subroutine of_complex(z)
          complex(16) :: z ! unsupported: COMPLEX*32
        end subroutine
      end interface
      end`,
    'the rules of PURE': `
      module m
        integer :: total
      contains
        pure integer function f(a, b, c, p)
          integer, intent(in) :: a
          integer :: b ! syntax: its argument B must be INTENT(IN)
          integer, value :: c
          integer, pointer :: p
          integer :: calls = 0 ! syntax: CALLS cannot be saved
          character(9) :: text
          total = a ! syntax: it cannot change TOTAL
          write (text, *) total
          print *, text ! syntax: its only files are internal ones
          if (a < 0) stop ! syntax: use ERROR STOP
          if (a > 9) error stop
          call loud ! syntax: it cannot call LOUD, which is not PURE
          call old ! syntax: it cannot call OLD without an interface
          f = inner()
        contains
          pure integer function inner()
            inner = c
            text = '' ! syntax: it cannot change TEXT
          end function
        end function
        elemental subroutine s(x) ! syntax: X needs an INTENT; declare one, or write IMPURE ELEMENTAL
          call random_number(x) ! syntax: it cannot call RANDOM_NUMBER
        end subroutine
        impure elemental subroutine loud()
          print *, total
        end subroutine
      end module
      subroutine old
      end
      end`,
    'a cycle': `
      module a
        use b
      end module
      module b
        use c
      end module
      module c
        use a ! syntax: A uses B uses C uses A
      end module
      module d
        use d ! syntax: the module D uses itself
      end module
      end`,
    'what a module gives': `
      module m
        private
        public :: total, count_up
        integer :: secret
        integer, protected :: total
      contains
        subroutine count_up
          total = total + secret
        end subroutine
      end module
      use m, only: secret ! syntax: SECRET is PRIVATE to the module M
      use m, only: totl ! syntax: did you mean TOTAL?
      use m, only: total
      total = 0 ! syntax: TOTAL is PROTECTED
      call count_up ! undefined-procedure: add USE M, ONLY: COUNT_UP
      end
      subroutine again
        use m
        real total ! syntax: TOTAL comes from M
      end`,
    'a name from two modules, only where it is used': `
      module a
        real :: x, y
      end module
      module b
        real :: x, y
      end module
      module both
        use a
      end module
      use a
      use b
      x = 1 ! syntax: it comes from both A and B
      end
      subroutine one_entity
        use a
        use both
        x = 1
      end`,
    'arguments of an explicit interface': `
      module m
      contains
        subroutine s(n, a, scale)
          integer, intent(out) :: n
          real :: a(:)
          real, optional :: scale
        end subroutine
        subroutine grow(list)
          real, allocatable :: list(:)
        end subroutine
        elemental real function mean(a, b)
          real, intent(in) :: a, b
          mean = (a + b) / 2
        end function
        elemental subroutine clear(a)
          real, intent(out) :: a(3) ! syntax: CLEAR is ELEMENTAL, so A cannot be an array
        end subroutine
        subroutine relay(k, old)
          integer, intent(in) :: k
          real :: old(*), v(3)
          call s(k, v) ! syntax: K is INTENT(IN)
          call s(n, old) ! argument-mismatch: whose last bound is *
        end subroutine
      end module
      use m
      real :: v(3), w(4), table(2, 2)
      call s(n, v, 1d0) ! argument-mismatch: SCALE of S is REAL, but is given a value that is DOUBLE
      call s(n, table) ! argument-mismatch: an array of rank 1, but is given an array of rank 2
      call s(n) ! argument-mismatch: the argument A of S is missing
      call s(n, v, 1., 2.) ! argument-mismatch: S takes 3 arguments, but is given 4
      call s(n, v, skale=1.) ! argument-mismatch: did you mean SCALE?
      call s(n, v, n=n) ! argument-mismatch: is given twice
      call s(n + 1, v) ! argument-mismatch: INTENT(OUT), but is given something that is not a variable
      call s(scale=2., a=v, n=n)
      call grow(v) ! argument-mismatch: is ALLOCATABLE, but what it is given is not
      print *, mean(v, w) ! shape-mismatch: the arguments of MEAN
      x = s(n, v) ! argument-mismatch: write CALL S
      call mean(x, x) ! argument-mismatch: is a function
      mean(x, x) = 1 ! syntax: MEAN is a function that yields no pointer
      end`,
    'external procedures that need an interface': `
      interface
        subroutine flat(a)
          real :: a(*)
        end subroutine
        integer function usleep(n) bind(c)
          integer, value :: n
        end function
        subroutine never_called
          print *, 1 ! syntax: an interface body can hold only declarations
        end subroutine
      end interface
      real :: v(3)
      call shaped(v) ! argument-mismatch: SHAPED needs an explicit interface, since its argument A
      x = triple(1.) ! argument-mismatch: its result is an array
      call flat(v) ! argument-mismatch: but its interface does not say so
      n = usleep(1) ! unsupported: a call of C (the function usleep)
      end
      subroutine shaped(a)
        real :: a(:)
      end
      subroutine flat(a)
        real :: a(:)
      end
      function triple(x)
        real :: triple(3)
        triple = x
      end`,
    'intrinsic modules': `
      use iso_fortran_env, only: real46 ! syntax: did you mean REAL64?
      use iso_c_binding
      use ieee_features, only: ieee_datatype
      use ieee_arithmetic, only: ieee_positive_subnormal
      use omp_lib, only: me => omp_get_thread_num
      implicit none
      type(c_ptr) :: p
      integer(c_int) :: n
      n = me()
      p = c_loc(n) ! argument-mismatch: must be a TARGET
      end`,
    bindings: `
      module m
        type, abstract :: figure
        contains
          procedure(measure), deferred :: area
        end type
        type, extends(figure) :: blob ! syntax: no procedure to the deferred binding AREA
        end type
        type, extends(figure) :: square
        contains
          procedure :: area => square_area
          procedure :: draw ! syntax: DRAW is not a procedure with an explicit interface
          procedure, private :: inner => square_area
          final :: wipe ! unsupported: a FINAL subroutine for an array of explicit shape
        end type
        abstract interface
          real function measure(f)
            import
            class(figure) :: f
          end function
        end interface
      contains
        real function square_area(f)
          class(square) :: f
          square_area = 1
        end function
        subroutine wipe(all)
          type(square) :: all(2)
        end subroutine
      end module
      use m
      type(square) :: s
      call s%aera ! syntax: did you mean AREA?
      call s%draw
      x = s%inner() ! syntax: the binding INNER is PRIVATE
      x = measure(s) ! syntax: MEASURE is an abstract interface
      end`,
    'procedures that must be alike': `
      module m
        type base
        contains
          procedure :: scale
          procedure :: by_type ! argument-mismatch: the argument SELF of BY_TYPE must be CLASS(BASE)
        end type
        type, extends(base) :: child
        contains
          procedure :: scale => scale_all ! argument-mismatch: X of SCALE_ALL is REAL(:), and not REAL
        end type
        interface convert ! syntax: TO_REAL and TO_INTEGER both take (REAL)
          module procedure to_real, to_integer
        end interface
      contains
        subroutine scale(self, x)
          class(base) :: self
        end subroutine
        subroutine scale_all(self, x)
          class(child) :: self
          real :: x(:)
        end subroutine
        subroutine by_type(self)
          type(base) :: self
        end subroutine
        real function to_real(x)
          to_real = x
        end function
        integer function to_integer(x)
          to_integer = x
        end function
        subroutine apply(f)
          procedure(to_real) :: f
          procedure(to_real), pointer :: p
          p => f
          p => scale ! argument-mismatch: SCALE is a subroutine, and not a function that yields REAL
        end subroutine
      end module
      use m
      call apply(to_integer) ! argument-mismatch: yields INTEGER, and not a function that yields REAL
      end`,
    constructs: `
      type t
      end type
      type u
      end type
      class(t), allocatable :: object
      procedure(), pointer :: p
      real :: x
      select type (x) ! syntax: SELECT TYPE needs a polymorphic selector
      end select
      select type (object)
      type is (u) ! syntax: TYPE(U) does not extend TYPE(T)
      class is (t)
      class is (t) ! syntax: this guard is there twice
      end select
      block
        common /c/ y ! syntax: cannot be in a BLOCK
      end block
      p => x ! syntax: a procedure pointer cannot point to data
      end`,
  }),
)('%s', (_, text) => expectNotedDiagnostics(text));

test('a generic name that no procedure fits lists them all', () => {
  const text = `
    module m
      interface norm
        module procedure of_vector, of_number
      end interface
    contains
      real function of_vector(v, p)
        real :: v(:)
        integer, optional :: p
        of_vector = 0
      end function
      real function of_number(x)
        of_number = abs(x)
      end function
    end module
    use m
    print *, norm([1, 2], p=2)
    end`;
  const [found, ...rest] = allDiagnostics(text, { form: 'free' });
  expect(rest).toEqual([]);
  expect(found.message).toBe(
    'no specific function of the generic NORM takes (INTEGER(:), P=INTEGER)',
  );
  expect(found.related.map(({ line, message }) => [line, message])).toEqual([
    [6, 'OF_VECTOR takes (REAL(:), [INTEGER])'],
    [11, 'OF_NUMBER takes (REAL)'],
  ]);
});
