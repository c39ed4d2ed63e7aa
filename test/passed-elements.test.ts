import { runFortran } from './support/ompf.js';

const program = (callee, count) => `
  EXTERNAL ARRAY, SCALAR
  REAL B(2)
  CALL SOLVE(${callee}, B, 0)
  END
  SUBROUTINE SOLVE(F, B, I)
  REAL B(*)
  CALL F(${count}, B(I))
  END
  SUBROUTINE ARRAY(N, A)
  REAL A(*)
  IF (N .GT. 0) PRINT *, A(1)
  END
  SUBROUTINE SCALAR(N, X)
  PRINT *, X
  END`;

test.each([
  ['ARRAY', 0, []],
  ['ARRAY', 1, ['bounds']],
  ['SCALAR', 0, ['bounds']],
])(
  'B(0) may go to a dummy procedure, but not be used: %s with %d',
  async (callee, count, codes) => {
    for (const engine of ['tree', 'wasm']) {
      const { diagnostics, stdout } = await runFortran(program(callee, count), { engine });
      expect([diagnostics.map(({ code }) => code), stdout]).toEqual([codes, '']);
    }
  },
);
