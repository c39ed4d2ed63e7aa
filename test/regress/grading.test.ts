import { csvReport } from '../../src/regress/csv.js';
import { isCounted } from '../../src/regress/config.js';
import { fortran, ompf, scratch } from '../support/ompf.js';
import { config, printing, suite } from './helpers.js';

const summing = (before, inside = '', after = '') =>
  fortran(
    `${before}\nDO 10 I = 1, 4\n${inside}\nK = K + I\n${after}\n10 CONTINUE\nPRINT '(I2)', K\nEND`,
  );

test('constructs must, or must not, be run by a team', async () => {
  const { run, folder } = suite({
    ...config({
      defaults: { output: 'sum.out', requires: ['parallel', 'do'], forbids: 'critical' },
    }),
    'sum.out': '10\n',
    'good.f': summing('C$OMP PARALLEL DO REDUCTION(+:K)'),
    'serial.f': summing(''),
    'orphan.f': summing('C$OMP DO'),
    'alone.f': summing('C$OMP PARALLEL DO IF (K .GT. 0)'),
    'critical.f': summing('C$OMP PARALLEL DO', 'C$OMP CRITICAL', 'C$OMP END CRITICAL'),
  });
  const { outcomes, of } = await run({ threads: 1 });
  expect(Object.keys(outcomes).filter((name) => outcomes[name] !== 'construct')).toEqual([
    'good.f',
  ]);
  expect(outcomes['good.f']).toBe('passed');
  expect(of['serial.f'].message).toContain('DO is required, but the program has none');
  expect(of['orphan.f'].message).toContain('no team of more than one runs the one at orphan.f:1');
  expect(of['critical.f'].message).toBe(
    'CRITICAL is forbidden, but a team runs the one at critical.f:3',
  );

  const [, ...words] = of['alone.f'].replay.split(' ');
  const { stdout, status } = await ompf([...words, '--format', 'csv'], { cwd: folder });
  expect(status).toBe(1);
  expect(stdout).toMatch(
    /^name,status,reason,.*\r\n"alone.f","failed","construct","PARALLEL is.*\r\n$/,
  );
});

test('every kind of construct is seen', async () => {
  const inside = 'single\n!$omp task\nk = 1\n!$omp end task\n!$omp taskwait\n!$omp end single';
  const requires = ['single', 'task', 'taskwait', 'atomic', 'barrier', 'flush', 'lock', 'master'];
  const { run } = suite({
    ...config({
      defaults: {
        output: null,
        requires: [...requires, 'workshare', 'ordered', 'simd', 'sections', 'reduction'],
      },
    }),
    'p.f90': `use omp_lib; real a(4)
      call omp_init_lock(l)
      !$omp parallel
      !$omp ${inside}
      !$omp atomic
      k = k + 1
      !$omp barrier
      !$omp flush
      call omp_set_lock(l); call omp_unset_lock(l)
      !$omp master
      !$omp simd
      do i = 1, 2; end do
      !$omp end master
      !$omp workshare
      a = 1
      !$omp end workshare
      !$omp do ordered
      do i = 1, 2
      !$omp ordered
      k = i
      !$omp end ordered
      end do
      !$omp sections reduction(+:k)
      k = k + 1
      !$omp end sections
      !$omp end parallel
      end`,
  });
  expect((await run()).of['p.f90'].message).toBeUndefined();
});

test('no text of a student becomes a formula, a cell or a row', () => {
  const cases = [
    { name: '=1+1.f', status: 'failed', message: ' @x;+y "z"', details: '-a\n=b\r=c', seconds: 1 },
  ];
  const [, row, rest] = csvReport({ cases }).split('\r\n');
  expect(row).toMatch(/^"'=1\+1.f","failed",,"' @x;'\+y ""z"{3},,,,1,"'-a \| =b[^\r]+=c",$/);
  expect(rest).toBe('');
});

test('each input has its own baseline', async () => {
  const { run, read } = suite({
    ...config({ defaults: { inputs: '{name}.*.in' } }),
    'twice.f': fortran("READ *, K\nPRINT '(I1)', 2 * K\nEND"),
    'twice.a.in': '1\n',
    'twice.a.out': '2\n',
    'twice.b.in': '2\n',
    'plain.f': printing('a'),
    'plain.out': 'a\n',
  });
  expect((await run({ update: true })).outcomes).toEqual({
    'plain.f': 'passed',
    'twice.f < twice.a.in': 'passed',
    'twice.f < twice.b.in': 'recorded',
  });
  expect(read('twice.b.out')).toBe('4\n');
  expect((await run({ only: ['twice.f < twice.b.in'] })).cases).toHaveLength(1);
});

test('coverage counts the cases that ran each line, in libraries too', async () => {
  const { run, read } = suite({
    ...config({ defaults: { link: 'lib', output: null, engine: 'wasm' } }),
    'a.f': fortran('CALL S(1)\nEND'),
    'b.f': fortran('C$OMP PARALLEL\nCALL S(2)\nC$OMP END PARALLEL\nSTOP 3\nEND'),
    'lib/s.f': fortran(`SUBROUTINE S(K)
      IF (K .EQ. 1) THEN
      X = 1
      ELSE IF (K .EQ. 3) THEN
      X = 3
      END IF
      END`),
    'lib/u.f': fortran('SUBROUTINE U\nREAL X\nX = 1\nEND'),
  });
  const { coverage, outcomes } = await run({ coverage: 'lcov.info' });
  expect(outcomes).toEqual({ 'a.f': 'passed', 'b.f': 'exit-code' });
  expect(coverage).toMatchObject({ lines: 8, run: 6 });
  expect(read('lcov.info').replaceAll('\n', ' ')).toContain(
    'TN: SF:lib/s.f DA:2,2 DA:3,1 DA:5,0 LF:3 LH:2 end_of_record TN: SF:lib/u.f DA:3,0 LF:1 LH:0',
  );
});

test('the hot code of a run with probes is not that of the runs that are judged', async () => {
  const { run } = suite({
    'a.f': fortran(`N = 300000
      CALL S(N)
      END
      SUBROUTINE S(N)
      INTEGER K(2)
      DATA K /0, 1/
      DO 10 I = 1, N
      10 K(1) = K(1) + K(2)
      PRINT '(I0)', K(1)
      END`),
    'a.out': '300000\n',
  });
  const cached = { cache: true, env: { XDG_CACHE_HOME: scratch() } };
  expect((await run({ ...cached, coverage: 'lcov.info' })).outcomes).toEqual({ 'a.f': 'passed' });
  expect((await run(cached)).outcomes).toEqual({ 'a.f': 'passed' });
});

test('a difference in last digits names a tolerance that mends it', async () => {
  const files = {};
  const outputs = {
    steps: ['41 steps to 0.123456', '42 steps to 0.123457'],
    short: ['0.125', '0.124'],
    noise: ['error 1.1E-16', 'error 4.4E-16'],
    total: ['36', '31'],
    errors: ['0 errors', '1 errors'],
  };
  for (const [name, [expected, actual]] of Object.entries(outputs)) {
    Object.assign(files, { [`${name}.f`]: printing(actual), [`${name}.out`]: `${expected}\n` });
  }
  const { cases } = await suite(files).run();
  const advice = cases.map(({ name, help }) => [
    name,
    /last digits.*"tolerance": (.*) in/.exec(help)?.[1],
  ]);
  expect(Object.fromEntries(advice)).toEqual({
    'steps.f': '{"integers":1,"relative":0.00001}',
    'short.f': '{"absolute":0.001}',
    'noise.f': '{"absolute":1e-15}',
  });
});

test('a check list of version 1 overlooks the warnings that came later', async () => {
  const files = { 'p.f': `#warning old\n${printing('a')}`, 'p.out': 'a\n' };
  const outcome = async (version) =>
    (await suite({ ...config({ version, defaults: { check: [] } }), ...files }).run()).outcomes[
      'p.f'
    ];
  expect([await outcome(1), await outcome(2)]).toEqual(['passed', 'check']);
  expect(isCounted({ code: 'line-truncated', severity: 'warning' }, 1)).toBe(true);
});

test('NAME.args gives a case its options, but not in a sandbox', async () => {
  const { run } = suite({
    'p.F': fortran("PRINT '(I1)', N\nEND"),
    'p.args': '-DN=7\n',
    'p.out': '7\n',
  });
  expect((await run()).outcomes).toEqual({ 'p.F': 'passed' });
  expect((await run({ sandbox: true })).outcomes).toEqual({ 'p.F': 'output' });
});
