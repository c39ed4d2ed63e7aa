import { add, apply, int, offset, set, when } from '../../src/wasm/ir/build.js';
import { removeDeadStores } from '../../src/wasm/optimise/dead-stores.js';
import { hoistChecks } from '../../src/wasm/optimise/guards.js';
import { Preheader } from '../../src/wasm/optimise/preheader.js';
import { versionStrides } from '../../src/wasm/optimise/strides.js';
import { A, B, DUMMY, a, b, c, fence, i, k, loop, real, s, store, t, x } from './ir.js';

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
  const versioned = (body, size) => versionStrides({ body, likelyStrides: new Map([[k, size]]) });

  test('a loop gets a version for the likely one', () => {
    const general = loop(element(k));
    expect(versioned([general], 8)).toMatchObject([
      { condition: apply('i32.eq', k, int(8)), then: [loop(element(int(8)))], else: [general] },
    ]);
  });

  test('not if none is likely, or the loop changes it', () => {
    const [general, changing] = [[loop(element(k))], [loop(element(k), set(k, i))]];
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
