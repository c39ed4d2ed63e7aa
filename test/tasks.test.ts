/** Tasks, doacross loops, memory orders and the other constructs of OpenMP 3.0 to 5.0. */

import { explore } from '../dist/index.js';
import { casesIn, errorsOf, freeForm, runCase, runFreeForm, sample } from './support/ompf.js';
import { expectNotedDiagnostics } from './support/translate.js';

async function outputOf(text, options = {}) {
  const result = await runFreeForm(text, options);
  expect(errorsOf(result)).toEqual([]);
  return result.stdout.trim().split(/\s+/).join(' ');
}

async function outcomesOf(text, options = {}) {
  const source = freeForm(text);
  const found = await explore({ source, form: 'free', env: {}, threads: 2, runs: 40, ...options });
  expect(found.diagnostics ?? []).toEqual([]);
  return found.outcomes.map(({ stdout, code }) => code ?? stdout.replace(/\s/g, '')).sort();
}

const SEEDED = sample(casesIn('tasks'), 3).map(({ name }) => name);

describe.each(casesIn('tasks'))('$name', (program) => {
  const expected = program.out.toString('latin1');

  test.each([
    [1, 'auto', {}],
    [2, 'wasm', { OMP_CANCELLATION: 'true' }],
    [4, 'wasm', {}],
    [7, 'tree', {}],
  ])('prints its output on %i threads, in the %s engine', async (threads, engine, env) => {
    const result = await runCase(program, { threads, engine, env });
    expect(errorsOf(result)).toEqual([]);
    expect(result.stdout).toBe(expected);
  });

  if (!SEEDED.includes(program.name)) return;
  test.each([
    ['native', 3],
    ['relaxed', 8],
  ])('prints it under each seed, in %s memory', async (memory, runs) => {
    const { outcomes } = await explore({ files: [program.file], env: {}, memory, runs });
    expect(outcomes).toMatchObject([{ stdout: expected, exitCode: 0, count: runs }]);
  });
});

const inSingle = (declarations, body, end) =>
  `use omp_lib\n${declarations}\n!$omp parallel\n!$omp single\n${body}\n!$omp end single\n!$omp end parallel\n${end}\nend`;

describe('tasks', () => {
  test('other threads run them: each of these waits until all have begun', async () => {
    const body = `
      do i = 1, 3
        !$omp task private(seen)
        !$omp atomic
        begun = begun + 1
        do
          !$omp atomic read
          seen = begun
          if (seen == 3) exit
        end do
        ran(omp_get_thread_num()) = 1
        !$omp end task
      end do`;
    const text = inSingle('integer :: begun = 0, ran(0:2) = 0, seen', body, 'print *, ran');
    expect(await outputOf(text, { threads: 3 })).toBe('1 1 1');
  });

  test('hundreds of thousands need little memory: side by side, dependent, or in a chain', async () => {
    const text = `
      integer :: i, a(0:63), n, links
      a = 0; n = 0
      !$omp parallel
      !$omp single
      do i = 1, 300000
        !$omp task
        !$omp atomic
        n = n + 1
        !$omp end task
      end do
      do i = 1, 200000
        !$omp task depend(inout: a(mod(i, 64)))
        a(mod(i, 64)) = a(mod(i, 64)) + 1
        !$omp end task
      end do
      call link(0)
      !$omp end single
      !$omp end parallel
      print *, n, sum(a), links
      contains
      recursive subroutine link(k)
        integer, value :: k
        links = k
        if (k == 200000) return
        !$omp task
        call link(k + 1)
        !$omp end task
      end subroutine
      end`;
    expect(await outputOf(text, { threads: 1, maxMemory: 8 })).toBe('300000 200000 200000');
  });

  test.each([1, 3])(
    'compiled code that calls them keeps their waits right, on %i threads',
    async (threads) => {
      const end = `print *, total, late
      contains
      recursive integer function leaves(n) result(f)
        integer, value :: n
        integer :: a, b
        f = n
        if (n < 2) return
        !$omp task shared(a) if(mod(n, 5) > 0)
        a = leaves(n - 1)
        !$omp end task
        !$omp task shared(b) final(n == 7)
        b = leaves(n - 2)
        !$omp task
        !$omp atomic
        late = late + 1
        !$omp end task
        !$omp end task
        !$omp taskwait
        f = a + b
      end function`;
      const text = inSingle('integer :: total, late = 0', 'total = leaves(22)', end);
      expect(await outputOf(text, { threads, engine: 'wasm' })).toBe('17711 28656');
    },
  );

  const digit = (n, clause = '') => `!$omp task ${clause}\nx = 10*x + ${n}\n!$omp end task\n`;
  const orders = (body) =>
    outcomesOf(inSingle('integer :: x = 0', body, 'print *, x'), { threads: 1 });

  test('the seed picks their order, as far as DEPEND leaves it open', async () => {
    expect(await orders(digit(1) + digit(2))).toEqual(['12', '21']);
    expect(await orders(digit(1, 'depend(out: x)') + digit(2, 'depend(in: x)'))).toEqual(['12']);
    const set = 'depend(mutexinoutset: x)';
    expect(await orders(digit(1, set) + digit(2, set) + digit(3, 'depend(in: x)'))).toEqual([
      '123',
      '213',
    ]);
  });

  test('TASKWAIT waits for children only, and TASKGROUP for descendants', async () => {
    const nested = `!$omp task\n${digit(1)}!$omp end task\n`;
    expect(await orders(`${nested}!$omp taskwait\nx = 10*x + 2`)).toEqual(['12', '21']);
    expect(await orders(`!$omp taskgroup\n${nested}!$omp end taskgroup\nx = 10*x + 2`)).toEqual([
      '12',
    ]);
  });

  test('one that needs the lock of the task that waits for it is a deadlock', async () => {
    const body = `call omp_init_nest_lock(l)
      call omp_set_nest_lock(l)
      !$omp task
      call omp_set_nest_lock(l)
      !$omp end task
      !$omp taskwait`;
    const text = inSingle('integer(omp_nest_lock_kind) :: l', body, '');
    expect(await outcomesOf(text, { runs: 4 })).toEqual(['deadlock']);
  });

  test('a barrier that a task calls is a mistake', async () => {
    const end = 'contains\nsubroutine meet\n!$omp barrier\nend subroutine';
    const result = await runFreeForm(inSingle('', '!$omp task\ncall meet\n!$omp end task', end));
    expect(errorsOf(result)).toMatchObject([
      { code: 'illegal-nesting', message: expect.stringContaining('inside TASK') },
    ]);
  });
});

describe('doacross', () => {
  const grid = (sink, source) => `
    integer :: w(0:4,0:4) = 1
    !$omp parallel do ordered(2) schedule(static, 1)
    do i = 1, 4
      do j = 4, 1, -1
        !$omp ordered ${sink}
        w(i,j) = w(i-1,j) + 1
        ${source}
      end do
    end do
    print *, w(4,1)
    end`;

  test.each(['doacross(sink: i-1, j)', 'doacross(sink: omp_cur_iteration - 1)'])(
    '%s',
    async (sink) => {
      expect(await outcomesOf(grid(sink, '!$omp ordered doacross(source:)'), { runs: 8 })).toEqual([
        '5',
      ]);
    },
  );

  test.each([1, 3])('a SOURCE that never comes is named, on %i threads', async (threads) => {
    const source = 'if (i /= 2 .or. j /= 3) then\n!$omp ordered depend(source)\nend if';
    const result = await runFreeForm(grid('depend(sink: i-1, j)', source), { threads });
    expect(errorsOf(result)).toMatchObject([
      { code: 'deadlock', line: 5, message: expect.stringContaining('iteration I=2, J=3') },
    ]);
  });
});

describe('in relaxed memory', () => {
  const threads = (first, second, print) => `
    use omp_lib
    integer :: x = 0, y = 0, a = 0, b = 0
    !$omp parallel
    if (omp_get_thread_num() == 0) then
    ${first}
    else
    ${second}
    end if
    !$omp end parallel
    print *, ${print}
    end`;
  const relaxed = (text, runs = 60) => outcomesOf(text, { memory: 'relaxed', runs });

  test.each([
    ['', 'release', 'acquire', '', ['7']],
    ['!$omp flush release', 'relaxed', 'relaxed', '!$omp flush acquire', ['7']],
    ['', 'release', 'relaxed', '', ['0', '7']],
    ['', 'relaxed', 'acquire', '', ['0', '7']],
    ['!$omp flush acquire', 'relaxed', 'relaxed', '!$omp flush release', ['0', '7']],
  ])(
    'a message needs a release and an acquire: %s %s, %s %s',
    async (before, write, read, after, outcomes) => {
      const writer = `x = 7\n${before}\n!$omp atomic write ${write}\ny = 1`;
      const reader = `do while (a == 0)\n!$omp atomic read ${read}\na = y\nend do\n${after}\nb = x`;
      expect(await relaxed(threads(writer, reader, 'b'))).toEqual(outcomes);
    },
  );

  test.each([
    ['release', 'acquire', true],
    ['seq_cst', 'seq_cst', false],
  ])(
    'after a %s write, a %s read of another variable may come first: %s',
    async (write, read, may) => {
      const side = (own, other, seen) =>
        `!$omp atomic write ${write}\n${own} = 1\n!$omp atomic read ${read}\n${seen} = ${other}`;
      const outcomes = await relaxed(threads(side('x', 'y', 'a'), side('y', 'x', 'b'), 'a, b'));
      expect(outcomes.includes('00')).toBe(may);
    },
  );
});

test('WORKSHARE gives each thread a part of an array assignment', async () => {
  const text = `
    use omp_lib
    integer :: a(2,6), mine
    integer, allocatable :: b(:)
    !$omp parallel private(mine)
    mine = omp_get_thread_num()
    !$omp workshare
    a = mine
    b = a(1,:) + 1
    a(2,2:) = a(2,:5)
    !$omp end workshare
    !$omp end parallel
    print *, b, a(2,:)
    end`;
  expect(await outputOf(text, { threads: 3 })).toBe('1 1 2 2 3 3 0 0 0 1 1 2');
});

test('REDUCTION takes an element or a section, and leaves the rest', async () => {
  const text = `
    integer :: a(6) = 1, n = 3
    !$omp parallel do reduction(+: a(2:n)) num_threads(3)
    do i = 1, 10
      a(2 + mod(i, 2)) = a(2 + mod(i, 2)) + i
    end do
    !$omp parallel reduction(*: a(6)) num_threads(3)
    a(6) = 2*a(6)
    !$omp end parallel
    print *, a
    end`;
  expect(await outputOf(text)).toBe('1 31 26 1 1 8');
});

test('CANCEL acts only under OMP_CANCELLATION', async () => {
  const text = `
    use omp_lib
    integer :: loop = 0, region = 0, group = 0
    !$omp parallel
    !$omp do schedule(static, 10)
    do i = 1, 10
      !$omp cancel do if(i == 3)
      !$omp atomic
      loop = loop + 1
    end do
    !$omp single
    !$omp taskgroup
    do i = 1, 10
      !$omp task if(.false.)
      group = group + 1
      !$omp cancel taskgroup if(i == 4)
      !$omp end task
    end do
    !$omp end taskgroup
    !$omp end single
    if (omp_get_thread_num() == 1) then
      !$omp cancel parallel
    end if
    !$omp barrier
    !$omp atomic
    region = region + 1
    !$omp barrier
    !$omp end parallel
    !$omp parallel do schedule(dynamic) reduction(+: region)
    do i = 1, 10
      region = region + 10
    end do
    print *, loop, group, region
    end`;
  expect(await outputOf(text, { threads: 2 })).toBe('10 10 102');
  const env = { OMP_CANCELLATION: 'TRUE' };
  expect(await outcomesOf(text, { env, runs: 8 })).toEqual(['24100']);
});

test('DECLARE VARIANT picks by the constructs around a call', async () => {
  const procedure = (name, value, directives = '') =>
    `integer function ${name}()\n${directives}\n${name} = ${value}\nend function`;
  const variants = `
    !$omp declare variant(in_team) match(construct={parallel}, device={kind(host)})
    !$omp declare variant(in_loop) match(construct={parallel, do}, user={condition(score(9): 1 < 2)})
    !$omp declare variant(on_gpu) match(device={kind(gpu)})`;
  const text = `
    module m
    contains
    ${procedure('f', 1, variants)}
    ${[procedure('in_team', 2), procedure('in_loop', 3), procedure('on_gpu', 4)].join('\n')}
    end module
    use m
    print *, f()
    !$omp parallel
    print *, f()
    !$omp do
    do i = 1, 1
      print *, f()
    end do
    !$omp end parallel
    end`;
  expect(await outputOf(text, { threads: 1 })).toBe('1 2 3');
});

test('the affinity of a thread is put into words', async () => {
  const text = `
    use omp_lib
    character(30) :: line(0:1), saved
    call omp_set_affinity_format('%0.3n|%3N|%.2{nesting_level}|%%')
    !$omp parallel private(n)
    n = omp_capture_affinity(line(omp_get_thread_num()), '')
    !$omp end parallel
    print '(a,i0)', trim(line(1)), omp_get_affinity_format(saved)
    call omp_display_affinity('team %t of %T')
    end`;
  const { stdout, stderr } = await runFreeForm(text, { threads: 2 });
  expect([stdout, stderr]).toEqual(['001|2  | 1|%31\n', 'team 0 of 1\n']);
});

test('the mistakes in the text of a directive are named', () => {
  expectNotedDiagnostics(`
subroutine s(a, n, x)
  use omp_lib
  integer :: a(n), i, j, k
  integer, parameter :: table(2) = [1, 2]
  !$omp parallel default(none) shared(a)
  block
    integer :: own
    own = table(a(1))
  end block
  !$omp end parallel
  !$omp task default(none)
  k = 1 ! data-scope: K is in no data-sharing clause
  !$omp barrier ! illegal-nesting: inside a TASK
  !$omp cancel do ! illegal-nesting: directly inside a DO
  return ! illegal-branch: out of a TASK
  !$omp end task
  !$omp do ordered(2)
  do i = 1, n
    do j = 1, n
      !$omp ordered depend(sink: i-1) ! syntax: names each of its loops
      !$omp ordered depend(sink: j-1, i) ! syntax: must be I
    end do
  end do
  !$omp do ordered
  do i = 1, n
    !$omp ordered depend(source) ! ordered-binding: ORDERED(n)
  end do
  !$omp simd linear(x) ! data-scope: INTEGER scalar
  do i = 1, n
    !$omp scan inclusive(k) ! syntax: INSCAN
  end do
  !$omp flush (k) acquire ! syntax: cannot have a list
  !$omp parallel reduction(maxx: k) ! syntax: did you mean MAX?
  !$omp end parallel
  k = omp_init_allocator(0, 0, a) ! unsupported: memory allocator
end
!$omp taskloop grainsize(2) num_tasks(2) ! syntax: both GRAINSIZE and NUM_TASKS
do i = 1, 2
end do
!$omp task ! syntax: this !$OMP TASK has no !$OMP END TASK
end`);
});
