import { check } from '../../dist/index.js';
import { casesIn, errorsOf, sample } from '../support/ompf.js';
import { checkFile, expectationOf } from './support.js';

/** Semicolons part the lines, and @ begins a directive. */
function reportIn(body, procedures = '') {
  const source =
    `use omp_lib; integer :: a(0:20) = 0, x = 0, y = 0, i, t; ${body}; contains; ${procedures}; end`
      .replaceAll(/; */g, '\n')
      .replaceAll('@', '!$omp ');
  return check({ source, form: 'free', threads: 2, env: {} });
}

const errorsIn = async (body, procedures) => errorsOf(await reportIn(body, procedures));

const single = (body) => `@parallel; @single; ${body}; @end single; @end parallel`;
const task = (body, clauses = '') => `@task ${clauses}; ${body}; @end task`;
const loop = (directive, body) => `@${directive}; do i = 1, 12; ${body}; end do`;
const nested = (body, clauses = '') =>
  `call omp_set_nested(.true.); ${loop(`parallel do ${clauses}`, body)}`;
const inner = (body, clauses = '') => `@parallel do ${clauses}; do j = 1, 2; ${body}; end do`;
/** Two iterations that a static schedule gives to one thread. */
const NEIGHBOURS = 'if (i == 1) x = 1; if (i == 2) y = x';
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

test.each(sample(casesIn('tasks'), 2))('$name gets no error', async ({ file }) => {
  expect(errorsOf(await checkFile(file, { threads: 2 }))).toEqual([]);
});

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
  ['two writes in SIMD lanes', loop('simd', 'a(i) = 1; a(i+1) = 2'), '', /remove the directive/],
  [
    'a local in SIMD lanes',
    'call s()',
    `subroutine s(); integer :: i, b(15); b = 1; ${loop('simd', 'b(i+3) = b(i)')}; end subroutine`,
    /SAFELEN\(3\)/,
  ],
  [
    'what SIMD lanes call',
    loop('simd', 'call s(i)'),
    'subroutine s(k); a(k+2) = a(k); end subroutine',
    /SAFELEN\(2\)/,
  ],
  [
    'the teams of two iterations',
    nested(`@parallel; @single; ${NEIGHBOURS}; @end single; @end parallel`),
    '',
    /carries a dependence/,
  ],
  [
    'the tasks of two iterations',
    loop('parallel do', `${task(NEIGHBOURS)}; @taskwait`),
    '',
    /carries a dependence/,
  ],
  ['the reductions of two teams', nested(inner('x = x + j', 'reduction(+: x)')), '', /one team/],
  [
    'a SINK that names too little',
    `block; integer :: c(0:12, 3); ${loop('parallel do ordered(2)', 'do j = 1, 2; @ordered depend(sink: i-1, j); c(i,j) = c(i-1,j+1); @ordered depend(source); end do')}; end block`,
    '',
    /DEPEND\(SINK: I-1, J\+1\)/,
  ],
])('a race of %s has its remedy', async (_, body, procedures, help) => {
  expect(await errorsIn(body, procedures)).toMatchObject([
    { code: 'data-race', help: expect.stringMatching(help) },
  ]);
});

test('the replay of a race between the teams of a TARGET has as many teams', async () => {
  const [{ replay }] = await errorsIn(loop('target teams distribute', 'a(i) = a(i-1)'));
  expect(replay).toMatch(/OMP_NUM_TEAMS\W+3/);
});

test('a value that is lost with a copy is one that the program has stored', async () => {
  const warnings = async (body) => (await reportIn(body)).diagnostics.map(({ help }) => help);
  expect(await warnings(`${loop('parallel do', 'a(i) = 1')}; print *, i`)).toEqual([
    expect.stringContaining('LASTPRIVATE(I)'),
  ]);
  expect(await warnings('@target; t = 4; @end target; print *, t')).toEqual([
    expect.stringContaining('MAP(TOFROM: T)'),
  ]);
  expect(
    await warnings(
      'block; real, allocatable :: w(:); w = [1.]; @parallel private(w); @end parallel; print *, w; end block',
    ),
  ).toEqual([]);
});

test('a MERGEABLE task may set the original of its copy', async () => {
  expect(await errorsIn(`t = 1; ${task('t = t + 1', 'mergeable')}; print *, t`)).toMatchObject([
    { code: 'data-scope', message: expect.stringContaining('MERGEABLE') },
  ]);
});

test('a race beyond an overrun is found, unless it is with another variable', async () => {
  expect(await errorsIn(`x = -1; ${loop('parallel do', 'a(x) = i; x = x + 1')}`)).toMatchObject([
    { code: 'bounds' },
    { code: 'data-race', replay: expect.stringContaining('--no-bounds-check') },
  ]);
  expect(await errorsIn(loop('parallel do', 'a(i+10) = x + y'))).toMatchObject([
    { code: 'bounds' },
  ]);
});

test('a race that needs a large argument is found with one', async () => {
  const read =
    "block; character(9) :: s; call get_command_argument(1, s); if (s /= '') read (s, *) x; end block";
  expect(await errorsIn(`${read}; ${loop('parallel do', 'if (x > 500) y = i')}`)).toMatchObject([
    { code: 'data-race', replay: expect.stringMatching(/-- 501$/) },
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
  [
    'so many tasks that some count as their parent',
    single(`do i = 1, 8000; ${task('call half()')}; end do`),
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
  [
    'a private copy that nested teams set',
    nested(`t = 0; ${inner('t = t + j', 'reduction(+: t)')}`, 'private(t)'),
  ],
  [
    'nested teams under ORDERED',
    nested(`@ordered; ${inner('a(j) = a(j) + i')}; @end ordered`, 'ordered'),
  ],
  [
    'the target of a THREADPRIVATE pointer',
    'call s()',
    `subroutine s(); integer, pointer, save :: p; @threadprivate(p); @parallel; allocate (p); @end parallel; ${loop('parallel do', 'p = i; a(i) = p')}; end subroutine`,
  ],
  [
    'a lock that TARGET copies',
    `call omp_init_lock(t); ${loop('target parallel do map(x)', 'call omp_set_lock(t); x = x + 1; call omp_unset_lock(t)')}`,
  ],
  ['scratch storage in SIMD lanes', loop('simd', 'a(0) = i; a(0) = a(0) + 1; a(i) = a(0)')],
  ['SAFELEN', loop('simd safelen(2)', 'a(i+2) = a(i) + 1')],
  ['a forward dependence in SIMD lanes', loop('simd', 'a(i) = a(i+1)')],
  [
    'a reduction over teams',
    loop('target teams distribute parallel do reduction(+: x)', 'x = x + i'),
  ],
])('%s is no mistake', async (_, body, procedures = '') => {
  expect(await errorsIn(body, procedures)).toEqual([]);
});
