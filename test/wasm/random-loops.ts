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

function randomBody(random: Random): string {
  const scalars = [random.pick(SCALARS), random.pick(SCALARS), random.pick(SCALARS)];
  const scalar = () => random.pick(scalars);
  const element = () => `${random.pick([...'ABC'])}(I${random.pick(['', '', '', '', '-1', '+1'])})`;
  const term = () =>
    random.oneOf(
      element,
      element,
      () => 'A(I)*A(I)',
      () => random.pick(['I', '2']),
    );
  const sign = () => random.pick([...'++-']);
  const set: string[] = [];
  const define = (value: string) => `${set[set.push(scalar()) - 1]} = ${value}`;
  const use = () => (set.length > 0 && random.chance(0.85) ? random.pick(set) : scalar());
  const statement = (): string =>
    random.oneOf(
      () => define(term()),
      () => define(term()),
      () => define(use()),
      () => define(`${scalar()} ${sign()} ${random.oneOf(term, use)}`),
      () => define(`MAX(${scalar()}, ABS(${element()}))`),
      () => `${element()} = ${use()}`,
      () => `${element()} = ${use()} ${sign()} ${term()}`,
      () => {
        const total = scalar();
        const update = define(`${total} ${sign()} ${random.oneOf(term, use)}`);
        return `${update}\n${total} = ${set.at(-1)}`;
      },
    );
  const list = (least: number, most: number) =>
    Array.from({ length: random.between(least, most) }, statement).join('\n');
  const awayFromEdge = () =>
    `IF (I .GT. 1) THEN\n${define(random.pick(['I', '2']))}\nC(I) = 1\nEND IF`;
  const middle = random.chance(0.2) ? awayFromEdge() : '';
  return `${list(1, 3)}\n${middle}\n${list(0, 1)}\nB(I) = ${use()}`;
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
