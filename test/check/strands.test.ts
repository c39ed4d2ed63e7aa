import { check } from '../../dist/index.js';
import { casesIn, errorsOf, sample } from '../support/ompf.js';
import { checkFile, expectationOf } from './support.js';

/** Semicolons part the lines, and @ begins a directive. */
async function errorsIn(body, procedures = '') {
  const source =
    `use omp_lib; integer :: a(0:20) = 0, x = 0, y = 0, i, t; ${body}; contains; ${procedures}; end`
      .replaceAll(/; */g, '\n')
      .replaceAll('@', '!$omp ');
  return errorsOf(await check({ source, form: 'free', threads: 2, env: {} }));
}

const single = (body) => `@parallel; @single; ${body}; @end single; @end parallel`;
const task = (body, clauses = '') => `@task ${clauses}; ${body}; @end task`;
const loop = (directive, body) => `@${directive}; do i = 1, 12; ${body}; end do`;
const half = (wait) =>
  `subroutine half(); integer :: k; ${task('k = 1', 'shared(k)')}; ${wait}; end subroutine`;
const handshake = (write, read) =>
  `@parallel num_threads(2) private(t); if (omp_get_thread_num() == 0) then; x = 1; @atomic write ${write}; y = 1; else; do; @atomic read ${read}; t = y; if (t == 1) exit; end do; print *, x; end if; @end parallel`;

test.each(casesIn('modern-faults'))('$name gets its code at a marked line', async ({ file }) => {
  const { code, lines } = expectationOf(file);
  const errors = errorsOf(await checkFile(file));
  expect(errors.map((error) => error.code)).toEqual([code]);
  const places = [errors[0], ...(errors[0].related ?? [])];
  expect(places.filter(({ line }) => lines.includes(line))).not.toEqual([]);
});

// loop-forms counts on the one team that TARGET gets on the host, and races with more.
test.each(sample(casesIn('tasks'), 2).filter(({ file }) => !file.includes('loop-forms')))(
  '$name gets no error',
  async ({ file }) => {
    expect(errorsOf(await checkFile(file, { threads: 2 }))).toEqual([]);
  },
);

test.each([
  [
    'a local that a child writes',
    single('call half()'),
    half('print *, k; @taskwait'),
    /put a TASKWAIT/,
  ],
  ['a grandchild', single(`${task(task('x = 1'))}; @taskwait; print *, x`), '', /TASKGROUP/],
  [
    'two readers by DEPEND',
    single(`${task('x = 1', 'depend(in: x)')}; ${task('y = x', 'depend(in: x)')}`),
    '',
    /DEPEND\(OUT: X\)/,
  ],
  ['a sum in a TASKLOOP', single(loop('taskloop', 'x = x + i')), '', /REDUCTION\(\+:X\)/],
  [
    'teams under CRITICAL',
    '@teams; @parallel; @critical; x = x + 1; @end critical; @end parallel; @end teams',
    '',
    /one team only/,
  ],
  ['teams on a device', loop('target teams distribute', 'a(i) = a(i-1)'), '', /teams of a league/],
  ['SIMD lanes', loop('simd', 'a(i+2) = a(i) + 1'), '', /SAFELEN\(2\)/],
  ['a sum in SIMD lanes', loop('simd', 'x = x + i'), '', /REDUCTION\(\+:X\)/],
])('a race of %s has its remedy', async (_, body, procedures, help) => {
  expect(await errorsIn(body, procedures)).toMatchObject([
    { code: 'data-race', help: expect.stringMatching(help) },
  ]);
});

test('a task that outlives a local dangles', async () => {
  expect(await errorsIn(single('call half(); call half()'), half(''))).toMatchObject([
    { code: 'dangling', message: expect.stringContaining('shares K') },
  ]);
});

test.each([
  ['release', 'relaxed'],
  ['relaxed', 'acquire'],
])('a %s write and a %s read hand over nothing', async (write, read) => {
  expect(await errorsIn(handshake(write, read))).toMatchObject([
    { code: 'missing-flush', help: expect.stringMatching(/RELEASE|ACQUIRE/) },
  ]);
});

test.each([
  ['release and acquire', handshake('release', 'acquire')],
  [
    'frames that tasks use again',
    single(`do i = 1, 90; ${task('call half()')}; end do`),
    half('@taskwait; k = k + 1'),
  ],
  ['an undeferred task', single(`${task('x = 1', 'if(.false.)')}; x = 2`)],
  [
    'MUTEXINOUTSET',
    single(`do i = 1, 4; ${task('x = x + 1', 'depend(mutexinoutset: x)')}; end do`),
  ],
  [
    'a slot for each thread',
    single(
      `do i = 1, 9; ${task('t = omp_get_thread_num(); a(t) = a(t) + 1', 'private(t)')}; end do`,
    ),
  ],
  [
    'an unset copy that a task sets',
    `@parallel private(t); ${task('t = 1; call use(t)')}; @end parallel`,
    'subroutine use(k); k = k + 1; end subroutine',
  ],
  [
    'a task inside CRITICAL',
    `@parallel; @critical; ${task('x = x + 1')}; @taskwait; @end critical; @end parallel`,
  ],
  ['SAFELEN', loop('simd safelen(2)', 'a(i+2) = a(i) + 1')],
  ['a forward dependence in SIMD lanes', loop('simd', 'a(i) = a(i+1)')],
  [
    'a reduction over teams',
    loop('target teams distribute parallel do reduction(+: x)', 'x = x + i'),
  ],
])('%s is no mistake', async (_, body, procedures = '') => {
  expect(await errorsIn(body, procedures)).toEqual([]);
});
