/** RANDOM_NUMBER of a scalar: the generator of `runtime/random-xoshiro.ts`, on the same state. */

import type { ServiceCall, Span } from '../../program/expressions.js';
import { ThreadWord } from '../../runtime/layout.js';
import { apply, constant, intOf, not, typed } from '../ir/build.js';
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
  if (bytes === undefined || intOf(length) !== bytes) return;
  const word = (i: number): number => ThreadWord.randomStream + 2 * i;
  const [a, b, c, d] = [0, 1, 2, 3].map((i) => builder.copy(builder.readWord(word(i), 'i64')));
  const draw = (): void => {
    const [ac, bd] = [xor(a, c), xor(b, d)];
    const next = [
      xor(a, bd),
      xor(b, ac),
      xor(ac, typed('shl', b, long(17))),
      typed('rotl', bd, long(45)),
    ];
    next.forEach((value, i) => builder.writeWord(word(i), value));
    const bits = typed('mul', typed('rotl', typed('mul', b, long(5)), long(7)), long(9));
    const [width, digits] = bytes === 8 ? (['f64', 53] as const) : (['f32', 24] as const);
    const top = apply(`${width}.convert_i64`, typed('shr_u', bits, long(64 - digits)));
    const { variable } = (args[0] as Span).start;
    const { place } = cx.cellOf(variable)?.home ?? cx.locate(variable);
    const value = typed('mul', top, constant(width, 2 ** -digits));
    builder.change({ kind: 'store', width, address, value, place });
    done();
  };
  // The state is zero until the runtime has given the thread a stream.
  builder.when(not(typed('eqz', a)), draw, undefined, true);
}
