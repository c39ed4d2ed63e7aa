/** What the engines and the checker rely on in the Program, and calls that cannot run safely. */

import { FUNCTION_LOWERINGS, SUBROUTINE_LOWERINGS } from '../../src/lower/intrinsics/catalogue.js';
import { IEEE_INQUIRIES } from '../../src/resolve/intrinsics/ieee.js';
import {
  FUNCTION_SIGNATURES,
  SUBROUTINE_SIGNATURES,
} from '../../src/resolve/intrinsics/catalogue.js';
import { referencesOf, walk } from '../../src/program/tree.js';
import { errorsOf, runFortran } from '../support/ompf.js';
import { analyzed } from '../support/translate.js';

function survey(text) {
  const variables = {};
  const services = [];
  const note = (node) => {
    for (const { variable } of referencesOf(node)) variables[variable.name] = variable;
    if (node.op === 'service') services.push(node.name);
  };
  for (const { body } of analyzed(text).program.procedures)
    walk(body, { statement: note, expression: note });
  return { variables, services };
}

test('a local is visible only if the address of its block is passed on', () => {
  const { variables } = survey(`
    EQUIVALENCE (PASSED, TWIN)
    TWIN = 1
    READ *, ALONE
    CALL S(PASSED)
    END
    SUBROUTINE S(X)
    END`);
  expect(['PASSED', 'TWIN', 'ALONE'].map((name) => variables[name].visible)).toEqual([
    true,
    true,
    false,
  ]);
});

test('recursion is found in the call graph, also through a procedure argument', () => {
  const { program } = analyzed(`
    CALL A
    END
    SUBROUTINE A
    EXTERNAL B
    CALL C(B)
    END
    SUBROUTINE B
    CALL A
    CALL LEAF
    END
    SUBROUTINE C(F)
    CALL F
    END
    SUBROUTINE LEAF
    END`);
  const recursive = program.procedures.filter(
    ({ recursive, kind }) => recursive && kind !== 'adapter',
  );
  expect(recursive.map(({ name }) => name)).toEqual(['A', 'B', 'C']);
});

test('only the procedures that the main program can reach are lowered', () => {
  const { program } = analyzed(`
    CALL A
    END
    SUBROUTINE UNUSED
    COMMON /C/ K
    DATA K /7/
    END
    SUBROUTINE A
    END`);
  expect(program.procedures.map(({ name }) => name)).toEqual(['MAIN', 'A']);
  expect(program.staticData.initializers).toMatchObject([{ bytes: { 0: 7 } }]);
});

test('every intrinsic procedure that is lowered has a signature, and the reverse', () => {
  const sorted = (table) => Object.keys(table).sort();
  expect(sorted(SUBROUTINE_LOWERINGS)).toEqual(sorted(SUBROUTINE_SIGNATURES));
  // The signatures of these yield a conversion or a constant themselves.
  const settled =
    `BIT_SIZE DBLE DIGITS EPSILON HUGE INT INT2 INT8 KIND LOGICAL MAXEXPONENT MINEXPONENT
    COMPILER_OPTIONS COMPILER_VERSION NEW_LINE NULL PRECISION RADIX RANGE RANK REAL TINY`.split(
      /\s+/,
    );
  settled.push(...Object.keys(IEEE_INQUIRIES));
  expect([...Object.keys(FUNCTION_LOWERINGS), ...settled].sort()).toEqual(
    sorted(FUNCTION_SIGNATURES),
  );
});

test('DATA given twice is warned of, and holds as in gfortran', async () => {
  const { stdout, diagnostics } = await runFortran(`
    INTEGER A(2), B(2), C(2)
    INTEGER :: F = 1
    DATA A /2*1/, A(2) /2/
    DATA B, B(2) /2*1, 2/
    DATA C(2) /2/
    DATA C /2*1/
    DATA F /2/
    PRINT '(7I2)', A, B, C, F
    END`);
  expect(stdout).toBe(' 1 1 1 2 1 2 2\n');
  expect(diagnostics.map(({ code, line }) => `${code}@${line}`)).toEqual(
    [2, 3, 4, 6].map((line) => `repeated-data@${line}`),
  );
});

test('single characters need no service', () => {
  const { services } = survey(`
    CHARACTER S*8, C
    C = S(K:K)
    IF (C .GE. 'a') S(K+1:K+1) = CHAR(ICHAR(C) - 32)
    END`);
  expect(services).toEqual([]);
});

test.each([
  ['DO WHILE (FLAG .EQ. 0)\nC$OMP FLUSH\nEND DO', true],
  ['10 CONTINUE\nC$OMP ATOMIC READ\nK = FLAG\nIF (K .EQ. 0) GO TO 10', true],
  ['DO WHILE (FLAG .EQ. 0)\nCALL FENCE\nEND DO', true],
  ['DO WHILE (FLAG .EQ. 0)\nK = K + 1\nEND DO', false],
  ['DO WHILE (FLAG .EQ. 0)\nOTHER = 1\nEND DO', false],
  ['DO WHILE (K .EQ. 0)\nEND DO', false],
])('whether %j only waits is %s', (loop, waits) => {
  const { services } = survey(
    `C$OMP PARALLEL PRIVATE(K)\n${loop}\nC$OMP END PARALLEL\nEND\nSUBROUTINE FENCE\nC$OMP FLUSH\nEND`,
  );
  expect(services.includes('spin')).toBe(waits);
});

test.each([
  ['a missing argument', 'CALL S\nEND\nSUBROUTINE S(N)\nN = 1', 'argument-mismatch', 4],
  ['a wrong result type', 'X = F()\nEND\nREAL*8 FUNCTION F()\nF = 1', 'argument-mismatch', 1],
  ['a subroutine as a function', 'X = S()\nEND\nSUBROUTINE S', 'argument-mismatch', 1],
  ['a forgotten EXTERNAL', 'CALL S(G)\nEND\nSUBROUTINE S(F)\nX = F(1.0)', 'argument-mismatch', 4],
  [
    'an overrun of the actual array',
    'REAL A(2)\nCALL S(A)\nEND\nSUBROUTINE S(V)\nREAL V(*)\nV(3) = 0',
    'bounds',
    6,
  ],
  [
    'an array from before its start',
    'REAL A(2)\nK = 0\nCALL S(A(K))\nEND\nSUBROUTINE S(V)\nREAL V(*)\nV(1) = 0',
    'bounds',
    7,
  ],
  [
    'a matrix from outside COMMON',
    'COMMON A(3,3), B(9)\nCALL S(A(1,7))\nEND\nSUBROUTINE S(V)\nREAL V(3,*)\nV(1,1) = 0',
    'bounds',
    6,
  ],
  [
    'a scalar from outside its array',
    'REAL A(2)\nCALL S(1, A(3))\nEND\nSUBROUTINE S(N, X)\nIF (N .GT. 0) X = 0',
    'bounds',
    5,
  ],
  [
    'such a scalar that every call uses',
    'REAL A(2)\nCALL S(A(3))\nEND\nSUBROUTINE S(X)\nX = 0',
    'bounds',
    2,
  ],
  ['a subscript past 32 bits', 'REAL A(2)\nINTEGER*8 K\nK = 2_8**32 + 1\nA(K) = 0', 'bounds', 4],
  ['an overrun of a COMMON block', 'COMMON A(1), B\nN = 2\nA(N) = 0\nA(N + 1) = 0', 'bounds', 4],
  [
    'a write past the end of the actual string',
    "CHARACTER*2 C\nCALL S(C)\nEND\nSUBROUTINE S(T)\nCHARACTER*8 T\nT(1:2) = 'A'\nT = 'A'",
    'bounds',
    7,
  ],
  [
    'a dummy procedure that lacks an argument',
    'EXTERNAL T\nCALL S(T)\nEND\nSUBROUTINE S(F)\nCALL F(1)\nEND\nSUBROUTINE T(I, J)\nJ = I',
    'argument-mismatch',
    5,
  ],
  [
    'a whole array that is too short',
    'REAL A(2)\nCALL S(A)\nEND\nSUBROUTINE S(V)\nREAL V(3)\nPRINT *, V',
    'bounds',
    6,
  ],
])('%s is named when it is reached', async (_, text, code, line) => {
  const result = await runFortran(`${text}\nEND`);
  expect(result.exitCode).toBe(2);
  expect(errorsOf(result)).toMatchObject([{ code, line }]);
});

test('the library routines define their arguments', async () => {
  const { stdout, exitCode } = await runFortran(
    `
    CHARACTER*30 S, D*8
    INTEGER V(9), SEED(8)
    INTEGER*8 RATE
    REAL T(2), R(3)
    VOLATILE N
    CALL GETARG(1, S)
    PRINT '(A,I2)', TRIM(S), IARGC()
    CALL GET_COMMAND_ARGUMENT(1, S(1:2), N, STATUS=K)
    CALL GETENV('WHO', S)
    PRINT '(2I3,1X,A)', N, K, TRIM(S)
    CALL SYSTEM_CLOCK(COUNT_RATE=RATE)
    CALL GMTIME(86400*59, V)
    PRINT '(I11,9I3)', RATE, V
    CALL DATE_AND_TIME(D, VALUES=V)
    READ (D, '(I4)') K
    CALL RANDOM_SEED(GET=SEED)
    CALL RANDOM_NUMBER(R)
    CALL RANDOM_SEED(PUT=SEED)
    CALL RANDOM_NUMBER(X)
    PRINT '(3L2)', K .EQ. V(1), X .EQ. R(1), DTIME(T) .LE. ETIME(T)
    CALL FLUSH(6)
    STOP N
    END`,
    { args: ['four'], env: { WHO: 'me' } },
  );
  expect(stdout).toBe('four 1\n  4 -1 me\n 1000000000  0  0  0  1  2 70  0 59  0\n T T T\n');
  expect(exitCode).toBe(4);
});

test('without signZero, SIGN takes -0.0 for positive', async () => {
  const text = "Z = 0\nPRINT '(2F5.1)', SIGN(1.0, -Z), SIGN(1.0, -0.0)\nEND";
  expect((await runFortran(text)).stdout).toBe(' -1.0 -1.0\n');
  expect((await runFortran(text, { signZero: false })).stdout).toBe('  1.0  1.0\n');
});

test('without bounds checks, even the first array can be read just before its start', async () => {
  const text = 'REAL A(2)\nN = 0\nX = A(N) + A(N + 100)\nEND';
  expect(await runFortran(text, { boundsCheck: false })).toMatchObject({ exitCode: 0 });
});
