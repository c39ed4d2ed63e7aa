/** The race detector's vector clocks: events on the left, and the expected dump on the right. */

import { ClockHistory, join, withTime } from '../../src/check/detector/vector-clock.js';
import { dumpClocks } from './clock-dump.js';

test.each(
  Object.entries({
    'a write moves time on, and races with what nothing orders': `
      0 read X          | [1 0] own 0
      1 read X          | [0 1] own 0
      0 write Y         | [2 0] own 0
      1 read Y          | [0 1] own 0 race`,

    'a barrier of the outermost team begins a new phase': `
      0 write X         | [2 0] own 0
      0 barrierArrive   | [3 0] own 2
      1 barrierArrive   | [0 1] own 0
      1 barrierLeave    | [0 1] own 0
      1 read X          | [0 1] own 0
      0 barrierLeave    | [1 0] own 0`,

    'taking turns at a lock orders nothing': `
      0 write X         | [2 0] own 0
      0 acquire 7       | [3 0] own 2
      0 release 7       | [4 0] own 3
      1 acquire 7       | [0 2] own 1
      1 release 7       | [0 3] own 2
      1 read X          | [0 3] own 2 race`,

    'sections that communicate are ordered': `
      0 write X         | [2 0] own 0
      0 acquire 7       | [3 0] own 2
      0 write Y         | [4 0] own 2
      0 release 7       | [5 0] own 4
      1 acquire 7       | [0 2] own 1
      1 read Y          | [4 3] own 2
      1 release 7       | [4 4] own 3
      1 read X          | [4 4] own 3`,

    'two iterations race on one thread': `
      0 loopBegin       | [1 0] own 0
      0 iteration 0     | [1 0] own 0
      0 write X         | [2 0] own 0
      0 read X          | [2 0] own 0
      0 iteration 1     | [2 0] own 0
      0 read X          | [2 0] own 0 race`,

    'ORDERED passes a clock from one iteration to the next, and no further than that': `
      0 loopBegin       | [1 0] own 0
      0 iteration 0     | [1 0] own 0
      0 orderedEnter    | [2 0] own 0
      0 write X         | [3 0] own 0
      0 orderedLeave    | [4 0] own 0
      0 write Y         | [5 0] own 0
      1 loopBegin       | [0 1] own 0
      1 iteration 1     | [0 1] own 0
      1 orderedEnter    | [3 2] own 0
      1 read X          | [3 2] own 0
      1 read Y          | [3 2] own 0 race
      1 orderedLeave    | [3 3] own 0
      0 iteration 2     | [5 0] own 0
      0 orderedEnter    | [6 2] own 3
      0 read X          | [6 2] own 3
      0 orderedLeave    | [7 2] own 3
      0 iteration 3     | [7 2] own 0`,

    'a flag passes a clock, and orders the data that both sides flush': `
      0 write X         | [2 0] own 0
      0 write Y         | [3 0] own 0
      0 flushListed X   | [4 0] own 3
      0 write K         | [5 0] own 3
      1 read K          | [4 1] own 0
      1 flushAll        | [4 2] own 1
      1 read X          | [4 2] own 1
      1 read Y          | [4 2] own 1 no flush by sender`,

    'the reader must flush after it has seen the flag': `
      0 write X         | [2 0] own 0
      0 flushAll        | [3 0] own 2
      0 write K         | [4 0] own 2
      1 flushAll        | [0 2] own 1
      1 read K          | [3 2] own 1
      1 read X          | [3 2] own 1 no flush by receiver`,

    'each member of a nested team is a new strand, which follows the master, and is followed by it alone': `
      0 write X         | [2 0] own 0
      0 fork 2 2        | [3 0] own 2
      0 regionBegin 2 0 | [2 0 2] own 1
      2 regionBegin 2 1 | [2 0 0 0 2] own 1
      2 read X          | [2 0 0 0 2] own 1
      2 write Y         | [2 0 0 0 3] own 1
      2 regionEnd       | [0 0 0 1] own 0
      0 regionEnd       | [3 0] own 2
      0 join 2          | [4 0 2 0 3] own 3
      0 read Y          | [4 0 2 0 3] own 3
      1 read Y          | [0 1] own 0 race`,

    'a team is a part of the iteration that forks it, and races with the one before': `
      0 loopBegin       | [1 0] own 0
      0 iteration 0     | [1 0] own 0
      0 write X         | [2 0] own 0
      0 iteration 1     | [2 0] own 0
      0 write Y         | [3 0] own 0
      0 fork 2 2        | [4 0] own 0
      0 regionBegin 2 0 | [3 0 2] own 1
      0 read Y          | [3 0 2] own 1
      0 read X          | [3 0 2] own 1 race`,
  }),
)('%s', (_, table) => {
  const expected = table.trim().split(/\n */);
  expect(dumpClocks(expected.map((line) => line.split(' | ')[0]))).toEqual(expected);
});

test('a join takes the later of each component, and makes no copy if one clock has them all', () => {
  const [a, b] = [[3, 1], withTime([2], 2, 5)];
  expect(join(a, b)).toEqual([3, 1, 5]);
  expect(join(a, [2, 1])).toBe(a);
  expect(join([1], b)).toBe(b);
});

test('a history gives the clock at a time, and takes the forgotten past as flushed', () => {
  const history = new ClockHistory();
  history.add(10, [1]);
  history.add(20, [2]);
  expect([9, 10, 19, 20].map((time) => history.clockAt(time))).toEqual([[], [1], [1], [2]]);
  expect([5, 11, 21].map((time) => history.firstFrom(time))).toEqual([10, 20, Infinity]);
  for (let time = 30; time < 100_000; time += 10) history.add(time, [time]);
  expect(history.firstFrom(11)).toBe(11);
});
