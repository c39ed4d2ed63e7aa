import { add, apply, int, load, offset, set, when } from '../../src/wasm/ir/build.js';
import { removeOverwrittenSets } from '../../src/wasm/optimise/clean-up.js';
import { removeDeadStores } from '../../src/wasm/optimise/dead-stores.js';
import { hoistChecks } from '../../src/wasm/optimise/guards.js';
import { hoistLoads } from '../../src/wasm/optimise/invariant-loads.js';
import { Preheader } from '../../src/wasm/optimise/preheader.js';
import { simplify } from '../../src/wasm/optimise/simplify.js';
import { versionStrides } from '../../src/wasm/optimise/strides.js';
import {
  A,
  B,
  DUMMY,
  a,
  b,
  c,
  check,
  expectDump,
  fence,
  i,
  j,
  k,
  loop,
  real,
  s,
  store,
  t,
  x,
} from './ir.js';

describe('dead stores', () => {
  const FRAME = { ...A, inFrame: true };
  const [first, second] = [store(a, s, FRAME), store(a, t, FRAME)];
  const discard = { kind: 'discard', place: A };

  test('a store to a frame goes if it is overwritten or discarded', () => {
    const other = set(x, real(b, B));
    expect(removeDeadStores([first, other, second])).toEqual([other, second]);
    expect(removeDeadStores([first, store(offset(a, 8), s, FRAME), discard])).toEqual([]);
  });

  test.each([
    ['a load that may see it', set(x, real(b, DUMMY))],
    ['a call', fence],
    ['a branch', when(c, [set(i, k)])],
  ])('it stays before %s', (_, between) => {
    expect(removeDeadStores([first, between, second])).toEqual([first, between, second]);
    expect(removeDeadStores([first, between, discard])).toEqual([first, between]);
  });

  test('it stays if the address has changed, or is not in a frame', () => {
    const moved = [first, set(a, b), second];
    const shared = [store(a, s), store(a, t)];
    expect([moved, shared].map(removeDeadStores)).toEqual([moved, shared]);
  });
});

describe('strides', () => {
  const element = (stride) => store(add(a, apply('i32.mul', i, stride)), s);
  const versioned = (body, size) => versionStrides(body, { likelyStrides: new Map([[k, size]]) });

  test('a loop gets a version for the likely one', () => {
    const general = loop(element(k));
    expect(versioned([general], 8)).toMatchObject([
      { condition: apply('i32.eq', k, int(8)), then: [loop(element(int(8)))], else: [general] },
    ]);
  });

  test('the test is of what the loop copies the stride from', () => {
    expect(versioned([loop(set(k, j), element(k))], 8)).toMatchObject([
      { condition: apply('i32.eq', j, int(8)), then: [loop(set(k, int(8)), element(k))] },
    ]);
  });

  test('not if none is likely, or the loop changes it', () => {
    const [general, changing] = [[loop(element(k))], [loop(element(k), set(k, offset(k, 8)))]];
    expect([versioned(general, 0), versioned(changing, 8)]).toEqual([general, changing]);
  });
});

test('a failure under an invariant condition is tested before the loop', () => {
  const failsIf = (condition) => when(condition, [{ kind: 'fail', failure: { values: [] } }]);
  const rest = [set(i, k), failsIf(i)];
  const body = [failsIf(c), ...rest];
  const hoisted = hoistChecks(body, undefined, new Preheader(loop(...body)));
  expect([hoisted.body, hoisted.tests.length]).toEqual([rest, 1]);
});

describe('invariant loads', () => {
  const DESCRIPTOR = { ...DUMMY, holds: 'descriptor' };
  const reading = (place = DESCRIPTOR) => set(k, load('i32', a, place));
  const numbers = store(b, s, { ...DUMMY, holds: 'numbers' });

  test('a word of a descriptor leaves a nest that stores only numbers', () => {
    expectDump(
      hoistLoads([loop(loop(reading(), numbers))]),
      `
      %1 = i32[a]
      loop n times
        loop n times
          k = %1
          f64[b] = s`,
    );
  });

  test.each([
    ['a store that may hit it', [reading(), store(b, i, DUMMY)]],
    ['a call', [reading(), fence]],
    ['a change of its address', [reading(), set(a, b)]],
    ['an address that may be wild', [reading({ ...DESCRIPTOR, alwaysValid: false })]],
  ])('it stays for %s', (_, body) => {
    expect(hoistLoads([loop(...body)])).toEqual([loop(...body)]);
  });
});

describe('overwritten sets', () => {
  const [first, second] = [set(i, j), set(i, k)];

  test('one goes if nothing reads it', () => {
    expect(removeOverwrittenSets([first, check(j, k), second])).toEqual([check(j, k), second]);
  });

  test.each([
    ['a read', check(i, k)],
    ['a branch', when(c, [fence])],
    ['an extent', { ...store(a, s), extent: [i, k] }],
  ])('it stays before %s', (_, between) => {
    expect(removeOverwrittenSets([first, between, second])).toEqual([first, between, second]);
  });
});

test('the extent of a section such as A(K-1:K+1) is a constant', () => {
  const ends = [set(i, offset(k, -1)), set(j, offset(k, 1))];
  expect(simplify([...ends, set(c, apply('i32.sub', j, i))])).toEqual([...ends, set(c, int(2))]);
});
