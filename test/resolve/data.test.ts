/** The mistakes in arrays, allocation, pointers and derived types: each at its line, in the user's names. */

import { runFreeForm } from '../support/ompf.js';
import { expectNotedDiagnostics } from '../support/translate.js';

test.each(
  Object.entries({
    'ranks and shapes': `
      real :: a(3), b(4), m(2, 2), x
      integer :: v(2, 2)
      x = a ! shape-mismatch: X is a scalar, and cannot be given an array of rank 1
      a = m ! shape-mismatch: cannot be given an array of rank 2
      a = b ! shape-mismatch: 3 elements in one and 4 in the other
      b = b + a ! shape-mismatch: the operands of +
      a(1:3:2) = b(4:1:-1) ! shape-mismatch: 2 elements in one and 4
      a(1:3:2) = b(4:1:-2)
      a(1:2) = m(:) ! syntax: M has 2 dimensions, but is given 1 subscript
      a(1:3:0) = 0 ! syntax: cannot be zero
      print *, a(v) ! syntax: a vector subscript has one dimension
      print *, a(b) ! syntax: a vector subscript must be INTEGER
      if (a > 0) x = 1 ! syntax: ANY or ALL
      end`,
    constructors: `
      integer, parameter :: c(3) = [1, 2] ! shape-mismatch: C and its value
      integer, parameter :: d(0:*) = [(i*i, i = 1, 3)]
      integer, parameter :: e = d(3) ! bounds: outside the bounds 0:2 of D
      integer :: many(2**21) = [(i, i = 1, 2**21)] ! limit: at most 1048576 elements
      if (.false.) print *, d(3)
      print *, [1, 2.0] ! syntax: begin the list with INTEGER ::
      print *, ['a', 'bc'] ! syntax: CHARACTER(2) ::
      print *, [(x, x = 1, 2)] ! syntax: the index X must be INTEGER
      d(1) = 0 ! syntax: D is a named constant
      end`,
    'WHERE and FORALL': `
      real :: a(3), b(4), x
      where (x > 0) a = 0 ! syntax: use IF
      where (a) a = 0 ! syntax: a mask must be LOGICAL
      where (a > 0) b = 0 ! shape-mismatch: B and the mask
      where (a > 0) x = 0 ! syntax: X is a scalar
      forall (i = 1:2, i = 1:3) a(i) = 0 ! syntax: named twice
      forall (i = 1:2) i = 0 ! syntax: I is an index of this FORALL
      do concurrent (i = 1:3)
        i = 2 ! loop-variable: I is given a value
      end do
      end`,
    attributes: `
      real :: a(:) ! syntax: A has no bounds
      real, allocatable :: b(10) ! syntax: declare it as B(:)
      character(:) :: s ! syntax: the length of S is deferred
      real, pointer, allocatable :: c ! syntax: C is already POINTER
      real :: x => null() ! syntax: X is not a POINTER
      print *, a
      print *, b
      print *, s
      end`,
    'allocation and pointers': `
      real, allocatable :: a(:, :)
      character(:), allocatable :: s
      real, pointer :: p(:), q
      real :: fixed(3)
      integer, target :: k
      real, target :: t(3)
      allocate (a(3)) ! syntax: A has 2 dimensions
      allocate (a) ! syntax: write A(N,N)
      allocate (fixed(3)) ! syntax: FIXED is not ALLOCATABLE or a POINTER
      allocate (s) ! syntax: ALLOCATE(CHARACTER(N) :: S)
      allocate (p(2), source=t) ! shape-mismatch: P and its source
      allocate (p(3), stat=q) ! syntax: STAT= must be INTEGER
      p => fixed ! syntax: FIXED is not a TARGET
      q => t ! shape-mismatch: Q is a scalar
      q => k ! syntax: Q is REAL, and cannot point at INTEGER
      p => t([1, 2]) ! syntax: a vector subscript
      nullify (a) ! syntax: A is not a POINTER
      end`,
    'INTENT(IN)': `
      end
      subroutine s(a, p)
      real, intent(in) :: a(3)
      real, pointer, intent(in) :: p
      a(2:) = 0 ! syntax: A is INTENT(IN)
      p = 1
      nullify (p) ! syntax: P is INTENT(IN)
      end`,
    'derived types': `
      type point
        real :: height, weight(2) = 0
      end type
      type list
        type(list), pointer :: next
      end type
      type loop
        type(loop) :: inner ! syntax: make this component a POINTER
      end type
      type(point) :: p, ps(3)
      type(list) :: l, ls(2)
      type(nothing) :: n ! syntax: there is no type NOTHING
      p%heigth = 1 ! syntax: did you mean HEIGHT?
      x = p%height%y ! syntax: is REAL, and has no components
      ps%weight = 0 ! syntax: PS%WEIGHT would be an array of arrays
      ps%weight(1) = 0
      l = ls%next ! syntax: NEXT is POINTER
      p = point(weight=1) ! syntax: no value to HEIGHT
      p = point(1, 2, 3) ! syntax: has only 2 components
      p = l ! syntax: TYPE(LIST) cannot be converted to TYPE(POINT)
      if (p == p) stop ! syntax: INTERFACE OPERATOR(.EQ.)
      print *, l ! syntax: its component NEXT is POINTER
      end`,
  }),
)('%s', (_, text) => expectNotedDiagnostics(text));

test.each([
  ['type t; integer k; end type; type(t) x(2); i = 3; x(i)%k = 1', 'X(3)%K is outside the bounds'],
  ['real a(3); k = 0; print *, a(1:3:k)', 'the stride of this section is zero'],
  ['real, pointer :: p(:); real, target :: t(2, 2); p(1:2) => t(:1, :)', 'has gaps'],
])('what only the run can see: %s', async (statements, words) => {
  const { diagnostics } = await runFreeForm(`${statements}; end`);
  expect(diagnostics).toMatchObject([{ code: 'bounds', message: expect.stringContaining(words) }]);
});

test('a real pointer into a complex array overlaps it', async () => {
  const { stdout } = await runFreeForm(`
    complex, target :: z(4) = [1, 2, 3, 4]
    real, pointer :: p(:)
    p => z(2:)%re
    p = abs(z(:3))
    print '(4i2)', nint(real(z))
    end`);
  expect(stdout).toBe(' 1 1 2 3\n');
});
