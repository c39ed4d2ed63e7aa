import fs from 'node:fs';
import { casesIn, errorsOf, runCase, runFortran, scratch } from './support/ompf.js';
import { underEveryEngine } from './wasm/compilations.js';

test.each(casesIn('dialects'))('$name prints its output in every engine', async (program) => {
  const { result } = await underEveryEngine((engine) => runCase(program, { engine, threads: 3 }));
  expect(errorsOf(result)).toEqual([]);
  expect(result.stdout).toBe(program.out.toString('latin1'));
});

/** `|` divides lines, and `>` marks the one that the sole error must be at. */
async function expectError(code, sketch, cause, options?) {
  const line = sketch.split('|').findIndex((text) => text[0] === '>') + 1;
  const text = `${sketch.replace(/(^|\|)>/, '$1')}|END`.replaceAll('|', '\n');
  const errors = errorsOf(await runFortran(text, options));
  expect(errors).toMatchObject([{ code, line, message: expect.stringContaining(cause) }]);
}

const OUTSIDE = "outside all of the program's data";

describe.each([{ engine: 'tree' }, { engine: 'wasm' }, { boundsCheck: false }])(
  'a wild address (%o)',
  (options) => {
    test.each([
      ['POINTER (P, X)|P = 4096|>X = 1', OUTSIDE],
      ['POINTER (P, X)|P = LOC(Y) + 2_8**32|>X = 1', OUTSIDE],
      ['CHARACTER*8 C|POINTER (P, C)|P = 2000000000|>PRINT *, C', OUTSIDE],
      ['POINTER (P, X(1))|P = MALLOC(8)|I = 2**30|>X(I) = 1', OUTSIDE],
      ['POINTER (P, X(*))|P = MALLOC(8)|I = -10**7|>X(I) = 1', 'outside'],
      ['CALL S(%VAL(4096))|END|SUBROUTINE S(X)|REAL X(*)|>X(1) = 1', 'outside'],
      ['>CALL S(%VAL(4096))|END|SUBROUTINE S(X)|X = 1', OUTSIDE],
      ['POINTER (P, X)|P = MALLOC(8)|CALL FREE(P)|>CALL FREE(P)', 'has been freed'],
      ['>ENCODE (5, "(I5)", K) 1', 'K has no room'],
    ])('%s', (sketch, cause) => expectError('bounds', sketch, cause, options));
  },
);

test.each([
  ['syntax', 'POINTER (P, X)|>COMMON X|X = 1', 'the pointee of P'],
  ['syntax', '>REAL P|POINTER (P, X)|X = 1', 'must be an INTEGER'],
  ['syntax', '>AUTOMATIC X|DATA X /1/|PRINT *, X', 'AUTOMATIC'],
  ['syntax', 'STRUCTURE /S/|>REAL X(2) /3*0/|END STRUCTURE', 'fewer elements'],
  ['syntax', ">OPEN (1, READONLY, ACTION='WRITE')", 'READONLY'],
  ['data-scope', 'POINTER (P, X)|>C$OMP PARALLEL PRIVATE(X)|C$OMP END PARALLEL', 'Cray pointer'],
  ['unsupported', ">OPEN (1, RECORDTYPE='FIXED')", 'RECORDTYPE'],
  ['unsupported', 'EXTERNAL F|>POINTER (P, F)', 'to a procedure'],
  ['io', "CHARACTER*9 F|F = '(<N>I4)'|>PRINT F, 1", "'<'"],
  ['io', "N = -1|>PRINT '(<N>I4)', 1", 'integer required'],
])('%s: %s', (code, sketch, cause) => expectError(code, sketch, cause));

test('an argument that is not there has the address 0', async () => {
  const { stdout } = await runFortran(`REAL A(2)
    CALL S(%VAL(0), %VAL(0))
    CALL S(%VAL(%LOC(A)), A, 1)
    END
    SUBROUTINE S(X, Y, K)
    REAL Y(*)
    PRINT *, %LOC(X) .NE. 0, LOC(Y) .NE. 0, LOC(K) .NE. 0
    END`);
  expect(stdout).toBe(' F F F\n T T T\n');
});

test('DISPOSE deletes a file that is still open at the end, and READONLY keeps one', async () => {
  const cwd = scratch();
  fs.writeFileSync(`${cwd}/kept`, '');
  const text = `OPEN (1, FILE='gone', DISPOSE='DELETE')
    OPEN (2, FILE='kept', READONLY, DISP='DELETE')
    END`;
  expect(errorsOf(await runFortran(text, { cwd }))).toEqual([]);
  expect(['gone', 'kept'].map((name) => fs.existsSync(`${cwd}/${name}`))).toEqual([false, true]);
});

test('an unformatted record holds the bytes of a UNION once', async () => {
  const { stdout } = await runFortran(`STRUCTURE /S/
    UNION
    MAP
    INTEGER I
    END MAP
    MAP
    REAL X
    END MAP
    END UNION
    INTEGER J
    END STRUCTURE
    RECORD /S/ R
    OPEN (1, STATUS='SCRATCH', FORM='UNFORMATTED')
    R.I = 1
    R.J = 2
    WRITE (1) R
    REWIND 1
    READ (1) K, L
    PRINT '(2I2)', K, L
    END`);
  expect(stdout).toBe(' 1 2\n');
});
