import { TimeText } from '../../src/program/services.js';
import { Memory } from '../../src/runtime/memory.js';
import { createSystemServices, createSystemState } from '../../src/runtime/system/system.js';

/** The services of one thread, in a time zone three and a half hours behind UTC. */
function thread({ state = createSystemState(), stdin = '', randomSeed = 1 } = {}) {
  const memory = new Memory(new SharedArrayBuffer(256));
  const bytes = Buffer.from(memory.buffer);
  const streams = { stdin, stdout: '', stderr: '' };
  const terminal = {
    write: (stream, data, length) =>
      (streams[stream] += Buffer.from(data).toString('latin1', 0, length)),
    read(into) {
      const count = Buffer.from(streams.stdin).copy(into);
      streams.stdin = streams.stdin.slice(count);
      return count;
    },
  };
  const settings = { args: ['prog', 'first', 'é'], environment: { HOME: '/home/ada' }, randomSeed };
  const clock = { zoneMinutes: () => -210 };
  const locks = { lock() {}, unlock() {} };
  const services = createSystemServices({ memory, terminal, settings, clock, locks }, state);
  const span = (at, text) => [at, bytes.write(text, at, 'latin1')];
  const text = (length) => bytes.toString('utf8', 0, length);
  return { services, memory, streams, span, text };
}

const stopWith = (exitCode) => expect.objectContaining({ exitCode });

describe('ending a run', () => {
  test('STOP prints its text unchanged on standard error', () => {
    const { services, streams, span } = thread();
    expect(() => services.stop(...span(0, 'STOP'), ...span(9, 'caf\xe9'), 3)).toThrow(stopWith(3));
    expect(streams).toMatchObject({ stdout: '', stderr: 'STOP caf\xe9\n' });
  });

  const PROMPT = 'PAUSE 12\nTo resume execution, type go.  Other input will terminate the job.\n';

  test('PAUSE resumes on "go", and leaves the next line for the program', () => {
    const { services, streams, span } = thread({ stdin: 'go\n42\n' });
    services.pause(...span(0, '12'));
    expect(streams).toMatchObject({ stdin: '42\n', stderr: `${PROMPT}RESUMED\n` });
  });

  test.each(['', 'no\n', 'gone\n'])('PAUSE ends the run on %j', (stdin) => {
    const { services, streams, span } = thread({ stdin });
    expect(() => services.pause(...span(0, '12'))).toThrow(stopWith(0));
    expect(streams.stderr).toBe(PROMPT);
  });
});

describe('arguments and the environment', () => {
  test.each([
    [0, 4, 'prog'],
    [1, 5, 'firs'],
    [2, 2, 'é  '],
    [3, -1, '    '],
    [-1, -1, '    '],
  ])('argument %d', (n, length, value) => {
    const { services, text } = thread();
    expect([services.argumentCount(), services.argument(n, 0, 4), text(4)]).toEqual([
      2,
      length,
      value,
    ]);
  });

  test.each([
    ['HOME   ', 9, '/home/ada '],
    ['home', -1, ' '.repeat(10)],
    ['constructor', -1, ' '.repeat(10)],
  ])('variable %j', (name, length, value) => {
    const { services, span, text } = thread();
    expect([services.environment(...span(50, name), 0, 10), text(10)]).toEqual([length, value]);
  });
});

describe('the calendar', () => {
  const moment = Date.UTC(1985, 2, 1, 2, 5, 9, 40);

  test.each([
    [1, [1985, 2, 28, -210, 22, 35, 9, 40, 4, 58]],
    [0, [1985, 3, 1, 0, 2, 5, 9, 40, 5, 59]],
  ])('fields, with local = %d', (local, fields) => {
    const { services } = thread();
    expect(fields.map((_, i) => services.calendarField(moment, local, i + 1))).toEqual(fields);
  });

  test.each([
    ['date', '19850301'],
    ['time', '223509.040'],
    ['zone', '-0330'],
    ['ctime', 'Fri Mar  1 22:35:09 1985'],
    ['dayMonthYear', '01-Mar-85'],
    ['clock', '22:35:09'],
  ])('the %s text', (layout, expected) => {
    const { services, text } = thread();
    services.timeText(0, 30, moment + 24 * 3600_000, TimeText[layout]);
    expect(text(30)).toBe(expected.padEnd(30));
  });
});

describe('RAND gives the sequence of gfortran', () => {
  test('by its flags', () => {
    const { irand, rand, srand } = thread().services;
    const drawn = [irand(0), rand(0), irand(1), irand(77)];
    expect(drawn).toEqual([16807, Math.fround(0.131537676), 520932930, 1294139]);
    srand(-5);
    expect([irand(0), irand(0)]).toEqual([2147399616, 735174630]);
  });

  test('to all threads together', () => {
    const state = createSystemState();
    const team = [thread({ state }).services, thread({ state }).services];
    team[1].srand(42);
    const expected = [3.28540802e-4, 0.524586916, 0.735423326, 0.263305426, 0.376223803];
    expect(expected.map((_, i) => team[i % 2].rand(0))).toEqual(expected.map(Math.fround));
  });
});

describe('RANDOM_NUMBER', () => {
  function seeded(options) {
    const one = thread(options);
    one.memory.words.set([1, 2, 3, 4, 5, 6, 7, 8]);
    one.services.randomSeedPut(0, 32);
    return one;
  }

  function draw({ services, memory }, count = 1, Reals = Float64Array) {
    services.randomNumber(0, count * Reals.BYTES_PER_ELEMENT, Reals.BYTES_PER_ELEMENT);
    return [...new Reals(memory.buffer, 0, count)];
  }

  test('gives the numbers and the seeds of gfortran', () => {
    const one = seeded();
    expect(draw(one, 3, Float32Array)).toEqual(
      [0.471070886, 0.117344737, 0.357547939].map(Math.fround),
    );
    expect(draw(one, 2)).toEqual(['0.31813480208419698', '0.69675380000569165'].map(Number));
    one.services.randomSeedGet(0, 32);
    expect([...one.memory.words.subarray(0, 8)]).toEqual([
      -159671239, -450880304, -431290970, 630396222, -725784985, -10493970, 1358261573, 283296611,
    ]);
  });

  test("gives a second thread gfortran's second stream", () => {
    const state = createSystemState();
    const team = [seeded({ state }), thread({ state })];
    const printed = ['0.47107089936082125', '1.6052004351650329E-002'];
    expect(team.flatMap((one) => draw(one))).toEqual(printed.map(Number));
  });

  test("follows the run's seed until the program gives one", () => {
    const [first, again, other] = [5, 5, 6].map((randomSeed) => draw(thread({ randomSeed }), 4));
    expect(again).toEqual(first);
    expect(other).not.toEqual(first);
  });

  test('starts anew at each RANDOM_SEED without arguments', () => {
    const one = seeded();
    const afterReset = () => (one.services.randomSeedReset(), draw(one)[0]);
    expect(new Set([draw(seeded())[0], afterReset(), afterReset()]).size).toBe(3);
  });

  test('refuses a short seed', () => {
    expect(() => thread().services.randomSeedPut(0, 4)).toThrow(
      'PUT array of RANDOM_SEED is too small',
    );
  });
});
