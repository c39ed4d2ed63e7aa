import { loopsOf } from '../../src/analysis/loops.js';
import { flagWaitsOf } from '../../src/analysis/waiting/flags.js';
import { LapCounter } from '../../src/analysis/waiting/lap-counter.js';
import { lapsOf } from '../../src/analysis/waiting/laps.js';
import { deepFreeze, lowered } from '../program/support.js';

test('loops come before those inside them, and a loop of jumps ends at its last jump', () => {
  const { program, sites } = lowered(`
    10 READ *, N
    DO I = 1, N
      IF (I .EQ. 7) GO TO 10
      DO WHILE (N .GT. I)
        N = N / 2
      END DO
    END DO
    IF (N .GT. 0) GO TO 20
    GO TO (10, 20), -N
    20 END`);
  const loops = loopsOf(deepFreeze(program).procedures[program.main]);
  const lineOf = ({ at }) => sites[at].line;
  expect(loops.map((loop) => `${loop.kind} ${lineOf(loop)}`)).toEqual([
    'jump 9',
    'do 2',
    'while 4',
  ]);
  expect(loops[0].backJumps.map(lineOf)).toEqual([3, 9]);
  expect(loopsOf(program.procedures[program.main])).toBe(loops);
});

function inRegion(text) {
  const { program } = lowered(`
    COMMON /C/ IFLAG, ICOUNT, LOCK
    LOGICAL OMP_TEST_LOCK
    !$OMP PARALLEL PRIVATE(K)
    K = 0
    ${text.replaceAll(';', '\n')}
    !$OMP END PARALLEL
    END
    FUNCTION IPEEK()
    COMMON /C/ IFLAG, ICOUNT, LOCK
    IPEEK = IFLAG
    END`);
  const region = deepFreeze(program).procedures.find(({ kind }) => kind === 'region');
  return { program, region, loop: loopsOf(region)[0] };
}

test.each([
  ['DO WHILE (IFLAG .EQ. 0); !$OMP FLUSH; END DO', 'spins, polls, idles, awaits IFLAG'],
  ['10 CONTINUE; !$OMP FLUSH; IF (IFLAG .EQ. 0) GO TO 10', 'spins, polls, idles, awaits IFLAG'],
  ['DO WHILE (K .EQ. 0); K = IFLAG; END DO', 'spins, polls, idles, awaits IFLAG'],
  ['DO WHILE (.NOT. OMP_TEST_LOCK(LOCK)); END DO', 'spins, polls, idles'],
  ['DO WHILE (IPEEK() .EQ. 0); END DO', 'spins, idles, awaits IFLAG'],
  ['DO WHILE (IFLAG .EQ. 0); K = K + 1; END DO', 'polls, idles, awaits IFLAG'],
  ['DO WHILE (IFLAG .EQ. 0); PRINT *, K; END DO', 'polls, idles, awaits IFLAG'],
  ['DO WHILE (IFLAG .EQ. 0 .AND. K .LT. 9); K = K + 1; END DO', 'awaits IFLAG'],
  ['DO K = 1, 99; IF (IFLAG .NE. 0) EXIT; END DO', 'idles, awaits IFLAG'],
  ['DO WHILE (IFLAG .EQ. 0); K = MOD(3 * K, 7); END DO', 'polls, awaits IFLAG'],
  ['DO WHILE (ICOUNT .LT. 9); ICOUNT = ICOUNT + 1; END DO', ''],
  ['DO WHILE (IFLAG .EQ. 0); !$OMP BARRIER; END DO', ''],
])('%s: %s', (text, expected) => {
  const { program, region, loop } = inRegion(text);
  const grades = [
    ...['spins', 'polls', 'idles'].filter((grade) => lapsOf(program)(loop.at)[grade]),
    ...[...flagWaitsOf(program, [region]).waits.keys()].map((it) => `awaits ${it.variable.name}`),
  ];
  expect(grades.join(', ')).toBe(expected);
});

test('laps are counted until a step is outside the loop', () => {
  const { program, region, loop } = inRegion('DO WHILE (IFLAG .EQ. 0); K = K + 1; END DO');
  const counter = new LapCounter(program, ({ polls }) => polls);
  for (let lap = 0; lap < 3; lap++) counter.step(loop.at);
  expect([counter.leaves(loop.at), counter.laps]).toEqual([false, 3]);
  expect([counter.leaves(region.at), counter.laps, counter.loop]).toEqual([true, 0, undefined]);
  expect(new LapCounter(program, () => false).step(loop.at)).toBe('other');
});
