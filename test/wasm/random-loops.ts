/**
 * Random programs of short loops, of the kind that is done in vectors, whose few scalars are reused,
 * carried from trip to trip and stored in any order. Each loop is long enough to turn hot.
 */

import { fixedForm } from './random-program.js';
import { Random } from './random.js';

export const LOOPS = 40;

const TRIPS = 9000;

const TYPES = ['REAL', 'DOUBLE PRECISION', 'INTEGER', 'INTEGER*8'];

/** Two are locals, one is a dummy argument and one is in COMMON. */
const SCALARS = ['S', 'T', 'X', 'Y'];

/** Mostly, one scalar is a temporary and another a total, or few loops would be done in vectors. */
function randomBody(random: Random): string {
  const [first, second] = [random.pick(SCALARS), random.pick(SCALARS)];
  const usually = (name: string) => (random.chance(0.9) ? name : random.pick(SCALARS));
  const [temporary, total] = [() => usually(first), () => usually(second)];
  const index = () => (random.chance(0.9) ? 'I' : random.pick(['I-1', 'I+1']));
  const element = () => `${random.pick([...'ABC'])}(${index()})`;
  const term = () => random.oneOf(element, () => `A(I)*A(I) - ${element()}`);
  const sum = () => `${total()} ${random.pick([...'++-'])} ${random.oneOf(term, temporary)}`;
  const simple = () => random.pick(['I', '2']);
  const statement = (): string =>
    random.oneOf(
      () => `${temporary()} = ${random.oneOf(term, simple, total)}`,
      () => `${temporary()} = ${temporary()} + ${term()}`,
      () => `${total()} = ${sum()}`,
      () => `${total()} = MAX(${total()}, ABS(${term()}))`,
      () => `${temporary()} = ${sum()}\n${total()} = ${temporary()}`,
      () => `${temporary()} = ${sum()}\n${total()} = ${temporary()}`,
      () => `${element()} = ${random.oneOf(temporary, temporary, total)}`,
      () => `IF (I .GT. 1) THEN\nC(I) = ${temporary()}\n${temporary()} = ${simple()}\nEND IF`,
    );
  const middle = Array.from({ length: random.between(1, 3) }, statement);
  return [`${temporary()} = ${term()}`, ...middle, `B(I) = ${temporary()} + ${term()}`].join('\n');
}

function randomLoop(random: Random, name: string, type: string): string {
  const body = randomBody(random);
  const loop = random.pick([
    `DO I = 1, N\n${body}\nEND DO`,
    `DO I = 1, N\n${body}\nEND DO`,
    `I = 1\nDO WHILE (I .LE. N)\n${body}\nI = I + 1\nEND DO`,
    `I = 1\n10 CONTINUE\n${body}\nI = I + 1\nIF (I .LE. N) GO TO 10`,
  ]);
  return `SUBROUTINE ${name}(N, A, B, C, X)
    IMPLICIT ${type} (A-C, S-Y)
    DIMENSION A(0:N+1), B(0:N+1), C(0:N+1)
    COMMON /KEPT/ Y
    S = 1
    T = 2
    ${loop}
    PRINT *, '${name}', S, T, X, Y, I
    END`;
}

export function randomLoops(seed: number): string {
  const random = new Random(seed);
  const type = TYPES[seed % TYPES.length];
  const names = Array.from({ length: LOOPS }, (_, i) => `LOOP${i}`);
  const declarations = `IMPLICIT ${type} (A-C, S-Y)
    PARAMETER (N = ${TRIPS})
    COMMON /ALL/ A(0:N+1), B(0:N+1), C(0:N+1), X /KEPT/ Y`;
  const call = (name: string) =>
    `CALL ${name}(N, A, ${random.chance(0.1) ? 'A' : 'B'}, C, X)\nCALL REPORT`;
  return fixedForm(`${declarations}
    CALL REPORT
    ${names.map(call).join('\n')}
    END
    SUBROUTINE REPORT
    ${declarations}
    DOUBLE PRECISION DIGEST
    DIGEST = 0
    DO I = 0, N + 1
      DIGEST = DIGEST + (1 + MOD(I, 7))*(DBLE(A(I)) + 3D0*B(I) + 5D0*C(I))
      A(I) = MOD(I, 5) - 1
      B(I) = MOD(I, 3)
      C(I) = MOD(I, 11) - 4
    END DO
    PRINT *, DIGEST
    X = 3
    Y = 4
    END
    ${names.map((name) => randomLoop(random, name, type)).join('\n')}`);
}
