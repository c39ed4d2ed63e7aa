/** What one part of a program does must not excuse a race in another, nor one report hide another. */

import { loop, pair, region, reportOn } from './support.js';

const codesOf = async (text) => (await reportOn(text)).map(({ code }) => code);

const guardedSpin = (extra) =>
  pair(
    `K = 1; ${extra}`,
    '10 CONTINUE; @CRITICAL; M = K; @END CRITICAL; IF (M .EQ. 0) GO TO 10',
  ).replace('NUM_THREADS(2)', '$& PRIVATE(M)');

/** With four threads, iterations I and I+4 are on one thread. */
const roundRobin = (extra) => loop(`A(I+4) = A(I) + ${extra}`, 'SCHEDULE(STATIC,1)');

const NEVER = 'IF (IARGC() .GT. 99) CALL NEVER';

test.each([
  [
    'a FLUSH in a routine that is never called',
    `${guardedSpin('J = 1')}; END; SUBROUTINE NEVER; @FLUSH; END`,
  ],
  [
    'a FLUSH behind a branch that is never taken',
    `${guardedSpin(NEVER)}; END; SUBROUTINE NEVER; @FLUSH; END`,
  ],
  ['a FLUSH in another region', `${region('@FLUSH')}; ${guardedSpin('J = 1')}; END`],
  ['a FLUSH of another variable', `${guardedSpin('@FLUSH(J)')}; END`],
  [
    'a team size that is only printed',
    `REAL A(16); PRINT *, OMP_GET_MAX_THREADS(); ${roundRobin('1')}; END`,
  ],
  [
    'a thread number that dead code would put into a subscript',
    `COMMON J; REAL A(0:20); J = 0; ${loop(`${NEVER}; IF (I .LE. 2) A(J) = I`)}; END
     SUBROUTINE NEVER; INTEGER OMP_GET_THREAD_NUM; COMMON J; J = ME(); END`,
  ],
  [
    'a loop in dead code that would wait for the variable',
    `COMMON K; ${region(`${NEVER}; K = ME(); @FLUSH`)}; END
     SUBROUTINE NEVER; COMMON K; DO WHILE (K .EQ. 0); @FLUSH; END DO; END`,
  ],
])('%s excuses no race', async (_, text) => {
  expect(await codesOf(text)).toEqual(['data-race']);
});

test.each([
  ['a flag that its own region flushes', `${guardedSpin('@FLUSH(K)')}; END`],
  [
    'a team size that the region uses',
    `REAL A(16); N = OMP_GET_MAX_THREADS(); ${roundRobin('N')}; END`,
  ],
  [
    'a team size that the program insists on',
    `REAL A(16); IF (OMP_GET_MAX_THREADS() .NE. 4) STOP; ${roundRobin('1')}; END`,
  ],
  [
    'a wait that makes no lap, and so never calls its FLUSH',
    `${pair('K = 1; @FLUSH', 'DO I = 1, 3; DO WHILE (K .EQ. 7); CALL SYNC; END DO; END DO')}; END
     SUBROUTINE SYNC; @FLUSH; END`,
  ],
])('%s gets no report', async (_, text) => {
  expect(await codesOf(text)).toEqual([]);
});

test.each([
  ['two variables of one loop', loop('T = I; S = S + T'), ['add PRIVATE(T)', 'add REDUCTION(+:S)']],
  [
    'one variable of two regions',
    `${loop('S = S + I')}; ${loop('S = S + I')}`,
    ['add REDUCTION(+:S)', 'add REDUCTION(+:S)'],
  ],
  [
    'one variable of two loops in one region',
    region('@DO; DO I = 1, 12; T = I; A(I) = T; END DO; '.repeat(2) + 'CONTINUE'),
    ['add PRIVATE(T)'],
  ],
  [
    'two arrays behind one NOWAIT',
    region(`@DO; DO I = 1, 12; A(I) = I; B(I) = I; END DO; @END DO NOWAIT
      @DO; DO I = 1, 12; PRINT *, A(13-I); PRINT *, B(13-I); END DO`),
    [expect.stringContaining('remove NOWAIT')],
  ],
])('the races of %s get a report for each cause', async (_, text, remedies) => {
  const found = await reportOn(`REAL A(12), B(12); ${text}; END`);
  expect(found.map(({ help }) => help)).toEqual(remedies);
});
