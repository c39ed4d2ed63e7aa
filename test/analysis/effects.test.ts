import { areApart, mayBeShared, mayRace } from '../../src/analysis/alias.js';
import { effectsOf, hasSideEffects } from '../../src/analysis/effects.js';
import { variableUsageOf } from '../../src/analysis/uses.js';
import { deepFreeze, lowered } from '../program/support.js';

function read(text) {
  const program = deepFreeze(lowered(text).program);
  const find = (name, kind = 'subprogram') =>
    program.procedures.find((it) => it.name === name && it.kind === kind);
  return { program, main: program.procedures[program.main], find };
}

const namesOf = (variables) =>
  [...new Set([...variables].map(({ name }) => name))].filter(Boolean).sort();

test('effects follow direct and indirect calls, but stop at a region', () => {
  const { program, main } = read(`
    EXTERNAL B
    COMMON /C/ X, Y, Z, LOCK
    CALL A(B)
    !$OMP PARALLEL
    Z = 1
    !$OMP END PARALLEL
    END
    SUBROUTINE A(F)
    COMMON /C/ X, Y, Z, LOCK
    X = 1
    CALL F
    END
    SUBROUTINE B
    COMMON /C/ X, Y, Z, LOCK
    CALL OMP_SET_LOCK(LOCK)
    READ *, Y
    !$OMP FLUSH (Z)
    END`);
  const { written, flushed, flushesAll, synchronizes, states } = effectsOf(program, main.body);
  expect([namesOf(written), namesOf(flushed)]).toEqual([['X', 'Y'], ['Z']]);
  expect({ flushesAll, synchronizes }).toEqual({ flushesAll: false, synchronizes: true });
  expect([states.has('units'), states.has('clock')]).toEqual([true, false]);
});

test.each([
  ['F = X + 1', false],
  ['X = 1', true],
  ['F = RAND()', true],
  ['PRINT *, X', true],
  ['F = OMP_GET_THREAD_NUM()', false],
])('whether %s has side effects: %s', (statement, expected) => {
  const { find } = read(
    `Y = F(Y)\nEND\nFUNCTION F(X)\nINTEGER OMP_GET_THREAD_NUM\n${statement}\nEND`,
  );
  expect(hasSideEffects(find('F').body, () => false)).toBe(expected);
});

test('recursion is found through arguments, and an ENTRY is no such argument', () => {
  const { program } = read(`
    EXTERNAL B
    CALL A(B)
    CALL E(B)
    END
    SUBROUTINE A(F)
    CALL F(F)
    END
    SUBROUTINE B(F)
    EXTERNAL F
    CALL A(F)
    END
    SUBROUTINE D
    ENTRY E(F)
    CALL F(F)
    END`);
  expect(namesOf(program.procedures.filter(({ recursive }) => recursive))).toEqual(['A', 'B']);
});

test('an address is passed on to a procedure, and retained by some services', () => {
  const { main } = read(`
    CHARACTER*8 TEXT
    CALL S(I)
    WRITE (TEXT, '(I8)') J
    K = J
    END
    SUBROUTINE S(I)
    END`);
  const { passedOn, retained, assigned, named } = variableUsageOf(main);
  expect([passedOn, retained, assigned].map(namesOf)).toEqual([['I'], ['TEXT'], ['K']]);
  expect(namesOf([...named].filter(({ visible, type }) => visible && type === 'i32'))).toEqual([
    'I',
  ]);
});

test('what may be shared, and what is known to lie apart', () => {
  const { find } = read(`
    CALL S(X, 3)
    END
    SUBROUTINE S(DUMMY, N)
    COMMON /C/ A(4), B(4)
    REAL AUTO(N)
    EQUIVALENCE (E, B(1))
    OWN = DUMMY + A(1) + B(1) + E + AUTO(1)
    END`);
  const named = [...variableUsageOf(find('S')).named];
  expect(namesOf(named.filter(mayRace))).toEqual(['A', 'AUTO', 'B', 'DUMMY', 'E', 'N']);
  expect(namesOf(named.filter(mayBeShared))).toEqual(['A', 'B', 'DUMMY', 'E', 'N']);
  const b = named.find(({ name }) => name === 'B');
  expect(namesOf(named.filter((other) => areApart(b, other)))).toEqual(['A', 'AUTO', 'OWN']);
});
