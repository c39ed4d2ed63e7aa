/** RANDOM_NUMBER: the generator of `runtime/random-xoshiro.ts`, on the same state. */

import type { ServiceCall, Span } from '../../program/expressions.js';
import { ThreadWord } from '../../runtime/layout.js';
import { all, apply, constant, int, intOf, not, offset, set, typed } from '../ir/build.js';
import type { Value } from '../ir/nodes.js';
import type { Activation } from './activation.js';

const long = (value: number): Value => constant('i64', value);
const xor = (a: Value, b: Value): Value => typed('xor', a, b);

/** Emits what may do the service, and then calls `done`. Otherwise control runs off its end. */
export function lowerQuickRandom(
  cx: Activation,
  { args }: ServiceCall,
  [address, length, size]: Value[],
  done: () => void,
): void {
  const { builder } = cx;
  const bytes = intOf(size);
  if (bytes === undefined) return;
  const word = (i: number): number => ThreadWord.randomStream + 2 * i;
  const state = [0, 1, 2, 3].map((i) => builder.copy(builder.readWord(word(i), 'i64')));
  const { variable } = (args[0] as Span).start;
  const { place } = cx.cellOf(variable)?.home ?? cx.locate(variable);
  const at = builder.copy(address);
  const draw = (): void => {
    const [a, b, c, d] = state.map((part) => builder.copy(part));
    const [ac, bd] = [xor(a, c), xor(b, d)];
    const next = [
      xor(a, bd),
      xor(b, ac),
      xor(ac, typed('shl', b, long(17))),
      typed('rotl', bd, long(45)),
    ];
    next.forEach((value, i) => builder.emit(set(state[i], value)));
    const bits = typed('mul', typed('rotl', typed('mul', b, long(5)), long(7)), long(9));
    const [width, digits] = bytes === 8 ? (['f64', 53] as const) : (['f32', 24] as const);
    const top = apply(`${width}.convert_i64`, typed('shr_u', bits, long(64 - digits)));
    const value = typed('mul', top, constant(width, 2 ** -digits));
    builder.change({
      kind: 'store',
      width,
      address: at,
      value,
      place: { ...place, end: Infinity },
    });
    builder.emit(set(at, offset(at, bytes)));
  };
  const counter = builder.copy(apply('i32.div_s', length, size));
  const drawAll = (): void => {
    builder.change({ kind: 'loop', counter, body: builder.collect(draw) });
    state.forEach((part, i) => builder.writeWord(word(i), part));
    done();
  };
  // The state is zero until the runtime has given the thread a stream.
  const hasStream = not(typed('eqz', state[0]));
  builder.when(all([hasStream, apply('i32.gt_s', counter, int(0))]), drawAll, undefined, true);
}
