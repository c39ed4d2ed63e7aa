import { add, apply, int, offset, set, when } from '../../src/wasm/ir/build.js';
import { removeDeadCode, removeJumps } from '../../src/wasm/optimise/clean-up.js';
import { convertIfs } from '../../src/wasm/optimise/if-conversion.js';
import { simplify } from '../../src/wasm/optimise/simplify.js';
import {
  a,
  b,
  c,
  i,
  j,
  k,
  n,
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
  block,
  loop,
  yields,
  fence,
  expectDump,
} from './ir.js';

describe('cleaning up', () => {
  test('a jump to the end of a block becomes a conditional', () => {
    expectDump(
      removeJumps([block(when(c, [jump]), set(i, j))]),
      `
      if i32.eqz(c)
        i = j`,
    );
  });

  test('what nothing reads is removed, even if it feeds itself', () => {
    const steps = [set(i, j), loop(set(k, add(k, i)), when(c, [set(j, k)])), yields(c)];
    expectDump(
      removeDeadCode(steps),
      `
      loop n times
      return c`,
    );
  });
});

describe('simplifying', () => {
  test('a store is forwarded to a load, but not past a store that may overlap, or a fence', () => {
    const steps = [
      store(a, x),
      store(b, t, B),
      set(s, real(a)),
      store(c, t, DUMMY),
      store(b, real(a), B),
      fence,
      yields(real(b, B)),
    ];
    expectDump(
      simplify(steps),
      `
      f64[a] = x
      f64[b] = t
      s = x
      f64[c] = t
      %1 = f64[a]
      f64[b] = %1
      call import()
      return f64[b]`,
    );
  });

  test('a check goes if a range or an earlier check implies it', () => {
    const assume = { kind: 'assume', local: i, low: int(1), high: int(10) };
    const steps = [
      assume,
      check(offset(i, -1), int(10)),
      check(i, int(10)),
      check(j, n),
      check(j, n),
    ];
    expectDump(
      simplify(steps),
      `
      check i < 10
      check j < n`,
    );
  });

  test('what a branch or a loop assigns is unknown after it', () => {
    const steps = [
      set(i, int(1)),
      set(j, int(2)),
      set(k, int(3)),
      when(c, [set(i, int(4))]),
      loop(store(a, j), set(j, c)),
      yields(i, k),
    ];
    expectDump(
      simplify(steps),
      `
      i = 1
      j = 2
      k = 3
      if c
        i = 4
      loop n times
        i32[a] = j
        j = c
      return i, 3`,
    );
  });

  test('a loop of a few known trips is unrolled', () => {
    expectDump(
      simplify([
        set(n, int(2)),
        set(i, int(5)),
        loop(poll, store(add(a, i), x), set(i, offset(i, 8))),
      ]),
      `
      n = 2
      i = 5
      f64[i32.add(a, 5)] = x
      i = 13
      f64[i32.add(a, 13)] = x
      i = 21`,
    );
  });
});

test('if-conversion makes choices of cheap values, and never loads early', () => {
  const steps = [
    when(apply('f64.gt', x, s), [set(s, x)]),
    when(c, [store(a, s)], [store(a, t)]),
    when(c, [set(t, real(a))]),
    when(c, [store(a, s)]),
  ];
  expectDump(
    convertIfs(steps),
    `
      s = f64.pmax(s, x)
      f64[a] = select(s, t, c)
      if c
        t = f64[a]
      if c
        f64[a] = s`,
  );
});
