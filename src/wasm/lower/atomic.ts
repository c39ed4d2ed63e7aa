/** ATOMIC, with the tree walker's choice: compare-and-swap if the target is aligned, else a mutex. */

import { SIZE_OF } from '../../program/program.js';
import type { Atomic } from '../../program/statements.js';
import { apply, int, set, typed } from '../ir/build.js';
import type { Value } from '../ir/nodes.js';
import { type Activation, loadFrom, type Location, storeTo } from './activation.js';
import { lowerParts, lowerValue } from './expressions.js';
import { locate } from './references.js';
import { callRuntime } from './services.js';

const INSTRUCTIONS = {
  1: ['i32.atomic.load8', 'i32.atomic.cmpxchg8'],
  2: ['i32.atomic.load16', 'i32.atomic.cmpxchg16'],
  4: ['i32.atomic.load', 'i32.atomic.cmpxchg'],
  8: ['i64.atomic.load', 'i64.atomic.cmpxchg'],
} as const;

function swap(cx: Activation, { old, value }: Atomic, { type, address }: Location): void {
  const { builder } = cx;
  const [read, exchange] = INSTRUCTIONS[SIZE_OF[type] as keyof typeof INSTRUCTIONS];
  const bits = SIZE_OF[type] === 8 ? 'i64' : 'i32';
  const real = type === 'f32' || type === 'f64' ? type : undefined;
  const seen = builder.instruction(read, [address], bits);
  const see = (): void => cx.write(old, [real ? apply(`${real}.reinterpret`, seen) : seen]);
  if (!value) return see();
  builder.enclose((leave) => {
    const body = builder.collect(() => {
      see();
      const updated = lowerValue(cx, value);
      const found = builder.instruction(
        exchange,
        [address, seen, real ? apply(`${bits}.reinterpret`, updated) : updated],
        bits,
      );
      builder.when(typed('eq', found, seen), leave, undefined, true);
      builder.emit(set(seen, found));
    });
    builder.emit({ kind: 'loop', body });
  });
}

function guarded(cx: Activation, { old, value }: Atomic, target: Location): void {
  callRuntime(cx, ['lockAtomics']);
  cx.write(old, loadFrom(target));
  if (value) storeTo(cx.builder, target, lowerParts(cx, value));
  callRuntime(cx, ['unlockAtomics']);
}

export function lowerAtomic(cx: Activation, node: Atomic): void {
  const { builder } = cx;
  const located = locate(cx, node.target);
  const address: Value = builder.snapshot(located.address);
  const target = { ...located, address };
  const length = SIZE_OF[target.type];
  const tell = (kind: 'atomic-begin' | 'atomic-end'): void => {
    if (builder.environment.observed) callRuntime(cx, ['tellAtomic', node, kind], [address]);
  };
  tell('atomic-begin');
  if (target.type === 'c32' || target.type === 'c64') guarded(cx, node, target);
  else
    builder.when(
      apply('i32.and', address, int(length - 1)),
      () => guarded(cx, node, target),
      () => swap(cx, node, target),
      false,
    );
  tell('atomic-end');
}
