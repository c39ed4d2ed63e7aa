import { runFreeForm } from '../support/ompf.js';

/** N is 3, but only the run knows that. */
async function faultOf(statement) {
  const { diagnostics } = await runFreeForm(`
    integer :: n = 3, v(4) = 1, m(2,2) = 1
    integer, allocatable :: h(:)
    ${statement}
    end`);
  return diagnostics.map(({ code, message }) => `${code}: ${message}`).join('\n');
}

test.each([
  ['print *, sum(m, n)', 'bounds: the DIM of SUM is outside 1:2'],
  ['print *, sum(m, 3)', 'argument 2 of SUM must be a dimension from 1 to 2, and this is 3'],
  ['print *, sum(n)', 'the argument of SUM must be an array, and this is a scalar'],
  ['print *, sum(v, v(:n) > 0)', 'shape-mismatch: the array and the MASK of SUM'],
  ['print *, dot_product(v, v(:n))', 'dimension 1 has 4 elements in one and 3 in the other'],
  ['print *, matmul(m, v)', 'shape-mismatch: a row of the first argument of MATMUL'],
  ['print *, matmul(m, v(:n))', 'shape-mismatch: a row of the first argument of MATMUL'],
  ['print *, reshape(v, [2, 3])', 'RESHAPE needs 6 elements, and its source has 4'],
  ['print *, reshape(v, [2, n])', 'shape-mismatch: the source of RESHAPE has too few elements'],
  ['print *, reshape(v, [2, 2], order=[1, n])', 'the ORDER of RESHAPE is no permutation of 1:2'],
  ['print *, pack(v, v > 0, [0])', 'the VECTOR of PACK has too few elements'],
  ['print *, unpack([0], v > 0, 0)', 'the VECTOR of UNPACK has too few elements'],
  ['print *, max(v, m)', 'shape-mismatch: the arguments of MAX have different ranks'],
  ['print *, size(h)', 'unallocated: H is used, but it is not allocated'],
  ['print *, allocated(v)', 'the argument of ALLOCATED must be ALLOCATABLE'],
  ["call system('sleep 1; ls')", 'unsupported: running a command (SYSTEM)'],
])('%s is a mistake', async (statement, message) => {
  expect(await faultOf(statement)).toContain(message);
});

test("a program's own SUM wins without EXTERNAL", async () => {
  const { stdout, diagnostics } = await runFreeForm(`
    real :: a(2) = 1
    print '(f4.1)', sum(a, 1)
    end
    function sum(a, n)
      dimension a(n)
      sum = 7
    end`);
  expect([stdout, diagnostics]).toEqual([' 7.0\n', []]);
});

test('an elemental function of arrays does without an optional argument that is absent', async () => {
  const { stdout } = await runFreeForm(`
    call show()
    call show([0, 9], .true.)
    contains
    subroutine show(least, back)
      integer, optional :: least(2)
      logical, optional :: back
      print '(4i2)', max([1, 5], 2, least), index(['aba', 'baa'], 'a', back)
    end
    end`);
  expect(stdout).toBe(' 2 5 1 2\n 2 9 3 3\n');
});
