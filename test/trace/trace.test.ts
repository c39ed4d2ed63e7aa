/** `--trace`, judged by the files that it writes. */

import fs from 'node:fs';
import path from 'node:path';
import { run, UsageError } from '../../dist/index.js';
import { fortran, ompf, runFortran, scratch, start } from '../support/ompf.js';
import { AWKWARD_SOURCE, LOCK_KEPT, manyIterations, MARKUP, orderedLoop } from './programs.js';

/** What the Trace Event Format demands: slices nest, pairs match, and a flow's ends are in slices. */
function expectWellFormed(events) {
  const nanoseconds = (time) => Math.round(1000 * time);
  const spanOf = ({ ts, dur }) => [nanoseconds(ts), nanoseconds(ts) + nanoseconds(dur)];
  const phase = (letter) => events.filter(({ ph }) => ph === letter);
  const around = ({ tid, ts }) =>
    phase('X').filter((slice) => {
      const [from, to] = spanOf(slice);
      return slice.tid === tid && from <= nanoseconds(ts) && nanoseconds(ts) <= to;
    });
  const crosses = (slice) => {
    const [start, end] = spanOf(slice);
    return around(slice)
      .map(spanOf)
      .some(([from, to]) => from < start && start < to && to < end);
  };
  const isWhole = ({ name, ph, pid, tid, ts, dur = 0 }) =>
    name && /^[MXibesf]$/.test(ph) && pid > 0 && tid > 0 && ts >= 0 && dur >= 0;
  const keys = (letter) => phase(letter).map(({ cat, name, id }) => [cat, name, id]);
  expect(events.filter((event) => !isWhole(event))).toEqual([]);
  expect(phase('X').filter(crosses)).toEqual([]);
  expect([keys('e'), keys('f')]).toEqual([keys('b'), keys('s')]);
  expect([...phase('s'), ...phase('f')].filter((end) => around(end).length === 0)).toEqual([]);
}

function readEvents(file) {
  const { traceEvents: events, otherData: about } = JSON.parse(fs.readFileSync(file, 'utf8'));
  expectWellFormed(events);
  const names = events.filter(({ name }) => name === 'thread_name');
  const threadOf = ({ tid }) => names.find((event) => event.tid === tid).args.name.slice(7);
  const of = (cat) => events.filter((event) => event.cat === cat && event.ph !== 'e');
  const arrows = (kind) => {
    const ends = of(`${kind}-arrow`);
    return ends.flatMap((tail, i) => (tail.ph === 's' ? [{ tail, head: ends[i + 1] }] : []));
  };
  const labels = (cat) => of(cat).map((event) => `${threadOf(event)}: ${event.name}`);
  const route = ({ tail, head }) => `${threadOf(tail)}>${threadOf(head)}`;
  return { events, about, threads: names.map(threadOf), threadOf, of, arrows, labels, route };
}

async function traced(text, options = {}) {
  const file = path.join(scratch(), 'trace.json');
  const result = await runFortran(text, { threads: 4, trace: file, ...options });
  return { result, ...readEvents(file) };
}

function pageData(file) {
  const page = fs.readFileSync(file, 'utf8');
  return { page, data: JSON.parse(/id="trace">(.*?)<\/script>/s.exec(page)[1]) };
}

/** Through the command, since jest's sandbox slows the library down too much for these. */
async function longTrace(text) {
  const cwd = scratch({ 'long.f': fortran(text) });
  const { stderr } = await ompf(['run', 'long.f', '--trace', 'long.html'], { cwd });
  return { ...pageData(path.join(cwd, 'long.html')).data, stderr };
}

const quick = (text) => text.replace('CALL SLEEP(1)', 'CONTINUE');

describe.each([
  ['in real time', {}],
  ['in the hot tier', { engine: 'wasm' }],
  ['with a seed', { seed: 5 }],
  ['with relaxed memory', { seed: 7, memory: 'relaxed' }],
])('%s', (_, options) => {
  test('a loop has its chunks, iterations and hand-overs, and its output is unchanged', async () => {
    const trace = await traced(quick(orderedLoop('STATIC')), options);
    const values = Array.from({ length: 12 }, (_, k) => 10 * (k + 1));
    expect(trace.result.stdout).toBe(values.map((i) => `row${`${i}`.padStart(4)}\n`).join(''));
    expect(trace.threads).toEqual(['0', '1', '2', '3']);
    expect(trace.labels('chunk')).toEqual([
      '0: chunk I=10..30',
      '1: chunk I=40..60',
      '2: chunk I=70..90',
      '3: chunk I=100..120',
    ]);
    const owned = values.map((i, k) => `${Math.floor(k / 3)}: I=${i}`);
    expect(trace.labels('iteration')).toEqual(owned);
    expect(trace.arrows('ordered').map(trace.route)).toEqual(['0>1', '1>2', '2>3']);
    const blocks = trace.of('ordered');
    blocks
      .slice(1)
      .forEach(({ ts }, k) => expect(ts).toBeGreaterThan(blocks[k].ts + blocks[k].dur));
    expect(trace.of('output').map(({ args }) => args.line)).toEqual(values.map(() => 6));
  });

  test('a flag that is used again gives one arrow for each time that it is seen', async () => {
    const trace = await traced(
      `INTEGER TURN, K, ME, OMP_GET_THREAD_NUM
      TURN = 0
      C$OMP PARALLEL NUM_THREADS(3) PRIVATE(K, ME)
      ME = OMP_GET_THREAD_NUM()
      DO K = 1, 4
        C$OMP FLUSH(TURN)
        DO WHILE (TURN .NE. ME .AND. ME .LT. 2)
          C$OMP FLUSH(TURN)
        END DO
        IF (ME .LT. 2) TURN = 1 - ME
        C$OMP FLUSH(TURN)
      END DO
      C$OMP END PARALLEL
      END`,
      options,
    );
    // Thread 2 reads the flag too, when it happens to, but never writes it.
    const all = trace.arrows('flush');
    const arrows = all.filter((arrow) => !trace.route(arrow).endsWith('2'));
    // In real time, a first read that coincides with the write cannot be placed, and has no arrow.
    const expected = ['0>1', '1>0', '0>1', '1>0', '0>1', '1>0', '0>1'];
    if (options.seed) expect(arrows.map(trace.route)).toEqual(expected);
    expect(arrows.length).toBeGreaterThan(0);
    expect(arrows.length).toBeLessThanOrEqual(expected.length);
    for (const arrow of all) {
      const { tail, head } = arrow;
      expect(trace.threadOf(tail)).not.toBe('2');
      expect([tail.name, tail.args.line, head.args.line]).toEqual([
        'FLUSH handshake on TURN',
        11,
        7,
      ]);
      expect(head.ts).toBeGreaterThanOrEqual(tail.ts);
    }
  });

  test('a deadlock shows where each thread was, and the diagnostic', async () => {
    const trace = await traced(LOCK_KEPT, options);
    expect(trace.result.exitCode).toBe(2);
    expect(trace.labels('lock-wait')).toEqual(['0: wait for lock DOOR', '1: wait for lock DOOR']);
    const waits = trace.of('lock-wait').map(({ args }) => [args.line, args.unfinished]);
    expect(waits).toEqual(Array(2).fill([7, true]));
    expect(trace.of('lock')).toMatchObject([{ name: 'thread 0: holding lock DOOR' }]);
    expect(trace.of('diagnostic')).toMatchObject([{ name: 'error[deadlock]', args: { line: 7 } }]);
    expect(trace.of('output')[0].args.text).toBe(' before');
  });
});

test('the summary tells STATIC from STATIC,1', async () => {
  const [blocks, cyclic] = [
    await traced(orderedLoop('STATIC'), { seed: 1 }),
    await traced(orderedLoop('STATIC,1'), { seed: 1 }),
  ];
  expect(blocks.about.insight).toMatch(/^The loop at line 2 keeps only 1\.3 of 4 .* whole chunk/);
  expect(cyclic.about.insight).toMatch(/little was lost to waiting/);
  expect(cyclic.of('workshare')[0].name).toBe('DO ORDERED SCHEDULE(STATIC,1)');
  expect(cyclic.arrows('ordered')).toHaveLength(11);
});

test('a seed gives the same trace every time, and the same run as without one', async () => {
  const racy = `
    INTEGER I, OMP_GET_THREAD_NUM
    C$OMP PARALLEL DO SCHEDULE(DYNAMIC)
    DO I = 1, 20
      PRINT *, I, OMP_GET_THREAD_NUM()
    END DO
    END`;
  const [first, second] = [await traced(racy, { seed: 9 }), await traced(racy, { seed: 9 })];
  const pausedAt = (time) =>
    first.of('paused').filter(({ ts, dur }) => ts < time && time < ts + dur);
  const writers = first.of('output');
  expect(writers.some(({ ts }) => pausedAt(ts).length > 0)).toBe(true);
  for (const { ts, tid } of writers) expect(pausedAt(ts).map(({ tid }) => tid)).not.toContain(tid);
  expect(second.events).toEqual(first.events);
  expect(first.result.stdout).toBe((await runFortran(racy, { seed: 9, threads: 4 })).stdout);
});

test('the turn passes through iterations that skip the block, and loops keep their own gates', async () => {
  const trace = await traced(
    `C$OMP PARALLEL PRIVATE(K)
    DO K = 1, 3
      C$OMP DO ORDERED SCHEDULE(STATIC,1)
      DO I = 1, 4
        IF (I .EQ. 4) THEN
          C$OMP ORDERED
          C$OMP END ORDERED
        END IF
      END DO
      C$OMP END DO NOWAIT
    END DO
    C$OMP END PARALLEL
    END`,
  );
  const routes = trace.arrows('ordered').map(trace.route).sort();
  expect(routes).toEqual(['0>1', '1>2', '2>3'].flatMap((route) => [route, route, route]));
});

test('the laps of a spin are one wait, and a flush that leaves the flag out has no arrow', async () => {
  const handshake = (list) => `
    INTEGER FLAG, OTHER, OMP_GET_THREAD_NUM
    FLAG = 0
    C$OMP PARALLEL NUM_THREADS(2)
    IF (OMP_GET_THREAD_NUM() .EQ. 0) THEN
      CALL SLEEP(1)
      FLAG = 1
      C$OMP FLUSH(${list})
    ELSE
      DO WHILE (FLAG .EQ. 0)
        C$OMP FLUSH(FLAG)
      END DO
    END IF
    C$OMP END PARALLEL
    END`;
  const trace = await traced(handshake('FLAG'), { seed: 2 });
  expect(trace.labels('spin')).toEqual(['1: spin']);
  expect(trace.labels('flush')).toEqual(['0: FLUSH', '1: FLUSH']);
  expect(trace.arrows('flush').map(trace.route)).toEqual(['0>1']);
  expect(trace.about.insight).toMatch(/spinning until another thread set a flag.* line 10/);
  expect((await traced(handshake('OTHER'), { seed: 2 })).arrows('flush')).toEqual([]);
});

test('nested teams have lanes, and constructs have the names that the user gave them', async () => {
  const trace = await traced(
    `C$OMP PARALLEL NUM_THREADS(2)
    C$OMP MASTER
    C$OMP PARALLEL SECTIONS NUM_THREADS(3)
    C$OMP SECTION
    C$OMP CRITICAL (TALLY)
    C$OMP END CRITICAL (TALLY)
    C$OMP SECTION
    C$OMP END PARALLEL SECTIONS
    C$OMP END MASTER
    C$OMP SINGLE
    C$OMP END SINGLE
    C$OMP END PARALLEL
    END`,
    { env: { OMP_NESTED: 'true' } },
  );
  const names = (cat) => trace.of(cat).map(({ name }) => name);
  expect(trace.threads).toEqual(['0', '0.1', '0.2', '1']);
  expect(names('iteration').sort()).toEqual(['SINGLE block', 'section 1', 'section 2']);
  expect([...names('critical'), ...names('master')]).toEqual(['CRITICAL (TALLY)', 'MASTER']);
});

test('the locks of an array are told apart', async () => {
  const trace = await traced(
    `INTEGER*8 L(2)
    CALL OMP_INIT_LOCK(L(1))
    CALL OMP_INIT_LOCK(L(2))
    DO I = 2, 1, -1
      CALL OMP_SET_LOCK(L(I))
    END DO
    CALL OMP_SET_LOCK(L(2))
    END`,
    { seed: 1 },
  );
  expect(trace.labels('lock-wait')).toEqual(['0: wait for lock 2 (L)']);
  expect(trace.of('lock').map(({ name }) => name.slice(18))).toEqual(['lock 2 (L)', 'lock 1 (L)']);
});

test('an error shows the iteration that it happened in', async () => {
  const trace = await traced(
    `INTEGER A(7)
    C$OMP PARALLEL DO
    DO I = 1, 8
      A(I) = I
    END DO
    END`,
  );
  expect(trace.of('diagnostic')).toMatchObject([{ name: 'error[bounds]', args: { line: 4 } }]);
  const last = trace.of('iteration').at(-1);
  expect([trace.threadOf(last), last.name, last.args.unfinished]).toEqual(['3', 'I=8', true]);
});

test('Ctrl-C leaves a trace, also if a wrapper such as npx sends it once more', async () => {
  const cwd = scratch({ 'p.f': fortran(`PRINT *, 'on'\n10 X = X + 1\nGOTO 10\nEND`) });
  const { child, done } = start(['run', 'p.f', '--trace', 'p.json'], { cwd });
  const interrupt = () => child.kill('SIGINT');
  child.stdout.once('data', () => interrupt() && setTimeout(interrupt, 5));
  expect((await done).status).toBe(130);
  expect(readEvents(path.join(cwd, 'p.json')).about.insight).toMatch(/error\[interrupted\]/);
});

test('a long run keeps its beginning and its end, and counts what it drops', async () => {
  const text = `
    INTEGER*8 DOOR
    DO I = 1, 1400000
      C$OMP CRITICAL
      C$OMP END CRITICAL
    END DO
    ${LOCK_KEPT.replace('INTEGER*8 DOOR', '')}`;
  const { activities, lanes, dropped, output, stderr } = await longTrace(text);
  const kinds = lanes[0].activity.map((number) => activities[number].kind);
  const lost = Number(/([\d,]+) events were dropped/.exec(dropped[0])[1].replaceAll(',', ''));
  expect(kinds.filter((kind) => kind === 'critical').length + lost).toBe(1_400_000);
  expect(kinds).toContain('gap');
  expect(kinds[lanes[0].endedIn]).toBe('lock-wait');
  expect(output).toMatchObject([{ text: ' before' }]);
  expect(stderr).toContain(dropped[0]);
});

test('iterations are dropped before anything else', async () => {
  const { activities, lanes, dropped, output } = await longTrace(manyIterations(1_500_000));
  const kinds = lanes.flatMap(({ activity }) => activity.map((number) => activities[number].kind));
  const kept = kinds.filter((kind) => kind === 'iteration').length;
  expect(kept).toBeGreaterThan(1_000_000);
  const lost = (1_500_000 - kept).toLocaleString('en-US');
  expect(dropped).toEqual([expect.stringContaining(`${lost} iterations`)]);
  expect(kinds.filter((kind) => kind === 'chunk')).toHaveLength(2);
  expect(output[0].text.trim()).toBe('1500000');
});

test("a program's text is data in the page, and the page refers to nothing else", async () => {
  const trace = path.join(scratch(), 'text.html');
  await run({ files: [{ name: `${MARKUP}.f`, text: AWKWARD_SOURCE }], trace });
  const { page, data } = pageData(trace);
  expect(data.title).toBe(`${MARKUP}.f`);
  expect(data.output.map(({ text }) => text)).toEqual([MARKUP, 'a\\u2028b\\u202ec', 'café']);
  expect(page.match(/<\/?script|<img|<!--/g)).toEqual([
    '<script',
    '</script',
    '<script',
    '</script',
  ]);
  expect(page).toContain(`content="default-src 'none'; script-src 'sha256-`);
  expect(page).not.toMatch(/https?:|\u2028/);
});

test('a trace that cannot be written is refused before the run', async () => {
  const cwd = scratch({ 'p.f': fortran(`PRINT *, 'ran'\nEND`) });
  await expect(run({ files: ['p.f'], cwd, trace: 'p.txt' })).rejects.toThrow(UsageError);
  expect(await ompf(['run', 'p.f', '--trace', 'none/p.html'], { cwd })).toEqual({
    status: 64,
    stdout: '',
    stderr: 'ompf: cannot write the trace none/p.html: No such file or directory\n',
  });
  expect(fs.readdirSync(cwd)).toEqual(['p.f']);
});

test.each([[{}], [{ seed: 3 }]])('each task is a span, with %j', async (options) => {
  const { of } = await traced(
    `C$OMP PARALLEL
     C$OMP SINGLE
     DO I = 1, 9
       C$OMP TASK
       K = I
       C$OMP END TASK
     END DO
     C$OMP TASKWAIT
     C$OMP END SINGLE
     C$OMP END PARALLEL
     END`,
    options,
  );
  expect(of('task').map(({ name }) => name)).toEqual(Array(9).fill('TASK of line 4'));
});

test('each dependence is an arrow, whether or not its first task has finished', async () => {
  const task = (clause) => `C$OMP TASK DEPEND(${clause})\nC$OMP END TASK`;
  const { arrows } = await traced(
    `C$OMP PARALLEL
     C$OMP SINGLE
     ${['OUT: X', 'IN: X', 'IN: X, Y', 'INOUT: X'].map(task).join('\n')}
     C$OMP END SINGLE
     C$OMP END PARALLEL
     END`,
  );
  const lines = arrows('depend').map(({ tail, head }) => `${tail.args.line}>${head.args.line}`);
  expect(lines.sort()).toEqual(['3>5', '3>7', '5>9', '7>9']);
});

test('a wait at a SINK is a span, and its SOURCE an arrow', async () => {
  const { of, arrows } = await traced(
    `C$OMP PARALLEL DO ORDERED(1) SCHEDULE(STATIC,1)
     DO I = 1, 8
       C$OMP ORDERED DEPEND(SINK: I-1)
       CALL SLEEP(1)
       C$OMP ORDERED DEPEND(SOURCE)
     END DO
     END`,
    { seed: 1 },
  );
  expect(of('sink-wait').length).toBeGreaterThan(0);
  expect(arrows('doacross')).toHaveLength(7);
});
