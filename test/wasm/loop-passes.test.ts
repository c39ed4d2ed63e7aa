import { add, apply, constant, int, multiply, offset, set, when } from '../../src/wasm/ir/build.js';
import { removeDeadCode } from '../../src/wasm/optimise/clean-up.js';
import { hoistChecks } from '../../src/wasm/optimise/guards.js';
import { countTrips, findInductions, recognise } from '../../src/wasm/optimise/induction.js';
import { interiorOf } from '../../src/wasm/optimise/interior.js';
import { pinInvariants, withoutInvariants } from '../../src/wasm/optimise/invariants.js';
import { optimiseLoops } from '../../src/wasm/optimise/loops.js';
import { Preheader } from '../../src/wasm/optimise/preheader.js';
import {
  promoteInvariants,
  promoteRecurrences,
} from '../../src/wasm/optimise/scalar-replacement.js';
import { reduceStrength } from '../../src/wasm/optimise/strength-reduction.js';
import { vectorise } from '../../src/wasm/optimise/vectorise.js';
import {
  a,
  b,
  c,
  i,
  j,
  k,
  s,
  t,
  x,
  B,
  DUMMY,
  poll,
  check,
  store,
  real,
  jump,
  loop,
  yields,
  affine,
  plus,
  times,
  inLoop,
  expectDump,
} from './ir.js';

describe('induction variables', () => {
  const withInductions = (body, preheader) =>
    recognise(body, findInductions(body, preheader), preheader);

  test('are those that every iteration moves by an invariant', () => {
    const body = [
      store(add(a, multiply(i, int(8))), j),
      when(c, [set(j, offset(j, 1))]),
      set(i, add(i, k)),
    ];
    expectDump(
      inLoop(body, withInductions),
      `
      %1 = i
      loop n times
        i32[{i32.add(a, i32.mul(%1, 8)), +i32.mul(k, 8)}] = j
        if c
          j = i32.add(j, 1)
        i = {i32.add(%1, k), +k}`,
    );
  });

  test('give the trips of a loop that has no counter', () => {
    const body = [when(apply('i32.ge_s', affine(int(0), 1), k), [jump])];
    const steps = inLoop(body, (_, preheader) => {
      const { last, provided } = countTrips(body, preheader);
      return [yields(last, provided)];
    });
    expectDump(
      steps,
      `
      %1 = select(k, 0, i32.lt_s(0, k))
      loop n times
        return %1, i32.le_s(k, 2147483646)`,
    );
  });

  test('share one local for each step', () => {
    const body = [store(affine(offset(a, 8), 8), plus(real(affine(a, 8)), real(affine(b, 8), B)))];
    expectDump(
      inLoop(body, (_, preheader) => reduceStrength(body, 1, int(0), preheader)),
      `
      %1 = a
      %2 = i32.sub(b, a)
      loop n times
        f64[i32.add(%1, 8)] = f64.add(f64[%1], f64[i32.add(%2, %1)])
        %1 = i32.add(%1, 8)`,
    );
  });
});

test('invariants are hoisted and pinned, and loads stay', () => {
  const steps = withoutInvariants(loop(store(a, times(times(s, t), real(b, B)))));
  expectDump(
    pinInvariants(steps),
    `
      %1 = f64.mul(s, t)
      pin %1
      loop n times
        f64[a] = f64.mul(%1, f64[b])`,
  );
});

test('checks of affine values become one test, unless only some iterations reach them', () => {
  const index = (term) => affine(offset(i, term), 1);
  const body = [
    check(index(0), k),
    check(index(2), k),
    when(apply('i32.gt_s', index(0), int(1)), [check(index(-2), k)]),
  ];
  const hoisted = hoistChecks(body, { last: j }, new Preheader(loop(...body)));
  expectDump(
    [when(hoisted.tests[0], [loop(...hoisted.body)])],
    `
      if i64.lt_u(i64.add(i64.add(i64.extend_u(i), i64.extend_u(j)), 2), i64.extend_u(k))
        loop n times
          if i32.gt_s({i, +1}, 1)
            check {i32.add(i, -2), +1} < k`,
  );
  expect(hoisted.tests).toHaveLength(1);
});

test('the interior of a grid has no tests of its edges', () => {
  const body = [when(apply('i32.eq', affine(int(2), 1), k), [store(a, s)], [store(a, t)])];
  const interior = interiorOf(body, int(7), new Preheader(loop(...body)));
  expectDump(
    [when(interior.tests[0], [loop(...interior.body)])],
    `
      if i32.or(both(i64.lt_s(2, i64.extend_s(k)), i64.lt_s(9, i64.extend_s(k))), both(i64.gt_s(2, i64.extend_s(k)), i64.gt_s(9, i64.extend_s(k))))
        loop n times
          f64[a] = t`,
  );
});

describe('scalar replacement keeps every store', () => {
  test('of a total in memory', () => {
    const body = [store(a, plus(real(a), x))];
    expectDump(
      inLoop(body, (_, preheader) => promoteInvariants(body, new Set(), preheader).body),
      `
      %1 = f64[a]
      loop n times
        %1 = f64.add(%1, x)
        f64[a] = %1`,
    );
  });

  test('of a recurrence', () => {
    const body = [store(affine(offset(a, 8), 8), plus(real(affine(a, 8)), x))];
    expectDump(
      inLoop(body, (_, preheader) => promoteRecurrences(body, new Set(), preheader).body),
      `
      %1 = f64[a]
      loop n times
        %2 = f64.add(%1, x)
        f64[{i32.add(a, 8), +8}] = %2
        %1 = %2`,
    );
  });
});

describe('the vectoriser', () => {
  const element = real(affine(a, 8));
  const square = times(element, element);
  const put = (value, place = B) => store(affine(b, 8), value, place);
  const vectorised = (...body) =>
    inLoop(body, (_, preheader) => {
      const vector = vectorise(body, j, preheader);
      return vector && [when(vector.independent, vector.body)];
    });

  test('tests how far apart arrays are that may overlap', () => {
    expectDump(
      vectorised(put(square, DUMMY)),
      `
      loop n times
        if i32.ge_u(i32.add(i32.sub(b, a), -1), 15)
          v128[{b, +8}] = f64x2.mul(v128[{a, +8}], v128[{a, +8}])`,
    );
  });

  test('adds the terms of a real sum in order', () => {
    expectDump(
      vectorised(set(t, plus(s, square)), set(s, t), put(square)),
      `
      loop n times
        if 1
          %1 = f64x2.mul(v128[{a, +8}], v128[{a, +8}])
          s = f64.add(s, f64x2.extract_lane.0(%1))
          s = f64.add(s, f64x2.extract_lane.1(%1))
          v128[{b, +8}] = f64x2.mul(v128[{a, +8}], v128[{a, +8}])`,
    );
  });

  test('uses the value that a scalar was given last', () => {
    expectDump(
      vectorised(set(t, square), set(t, constant('f64', 2)), put(t)),
      `
      loop n times
        if 1
          %1 = f64x2.mul(v128[{a, +8}], v128[{a, +8}])
          v128[{b, +8}] = f64x2.splat(2)`,
    );
  });

  test.each([
    ['is stored', [set(t, square), set(t, plus(s, t)), set(s, t), put(t)]],
    [
      'is overwritten by another',
      [set(t, plus(t, square)), store(c, t, B), set(t, plus(s, x)), set(s, t), put(square)],
    ],
    ['is read before it is set', [put(plus(t, square)), set(t, square)]],
  ])('refuses a running value that %s', (_, body) => {
    expect(vectorised(...body)).toBeUndefined();
  });
});

test('a loop gets a fast version behind a guard, and keeps the checked one', () => {
  const body = [poll, check(i, k), store(add(a, multiply(i, int(24))), x), set(i, offset(i, 1))];
  expectDump(
    removeDeadCode(optimiseLoops([loop(...body)])),
    `
      block L1
        if i32.gt_u(n, 8)
          %1 = i
          %2 = n
          if i64.lt_u(i64.add(i64.extend_u(%1), i64.extend_u(i32.add(%2, -1))), i64.extend_u(k))
            %3 = i32.add(a, i32.mul(%1, 24))
            %4 = %3
            %5 = i32.add(%1, 1)
            %6 = %5
            loop n times
              f64[%4] = x
              i = %6
              %4 = i32.add(%4, 24)
              %6 = i32.add(%6, 1)
            jump L1
        loop n times
          poll
          check i < k
          f64[i32.add(a, i32.mul(i, 24))] = x
          i = i32.add(i, 1)`,
  );
});
