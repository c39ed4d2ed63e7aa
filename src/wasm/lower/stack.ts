/** The thread's stack, which holds automatic data and the frames of recursive procedures. */

import type { Site } from '../../program/program.js';
import { ThreadWord } from '../../runtime/layout.js';
import { symbolOf } from '../imports/symbols.js';
import { add, all, apply, int, multiply, offset, set } from '../ir/build.js';
import type { Local, Step, Value } from '../ir/nodes.js';
import { ANY_DATA } from '../ir/places.js';
import type { Activation } from './activation.js';
import type { FunctionBuilder } from './builder.js';

/** Up to this many bytes are cleared by stores in line. */
const SMALL_FRAME = 512;

/** Up to this many bytes are cleared by a loop in line. */
const SMALL_DATA = 4096;

/** Clears 16 bytes. */
function clearing(address: Value): Step {
  const value = apply('i32x4.splat', int(0));
  return { kind: 'store', width: 'v128', address, value, place: ANY_DATA };
}

function push(builder: FunctionBuilder, size: Value): Value {
  return builder.call(symbolOf(['pushFrame']), [size], ['i32'])[0];
}

/** Notes the state of the stack, and yields what emits a return to it. */
export function markStack(builder: FunctionBuilder): () => void {
  const words = [ThreadWord.stackTop, ThreadWord.stackLimit];
  const marks = words.map((word) => builder.copy(builder.readWord(word)));
  return () => words.forEach((word, i) => builder.writeWord(word, marks[i]));
}

export function allocate(cx: Activation, size: Value, at: Site): Value {
  const { builder } = cx;
  const [bytes, start] = [builder.copy(size), builder.copy(builder.readWord(ThreadWord.stackTop))];
  const slowly = (): void => {
    builder.recordSite(at);
    builder.emit(
      set(
        start,
        cx.recordingCalls(() => push(builder, bytes)),
      ),
    );
  };
  const counter = builder.copy(apply('i32.shr_u', offset(bytes, 15), int(4)));
  const top = builder.copy(add(start, multiply(counter, int(16))));
  const quickly = (): void => {
    builder.writeWord(ThreadWord.stackTop, top);
    const body = [set(top, offset(top, -16)), clearing(top)];
    builder.change({ kind: 'loop', counter, body });
  };
  const isSmall = apply('i32.lt_u', offset(bytes, -1), int(SMALL_DATA));
  const fits = apply('i32.le_u', top, builder.readWord(ThreadWord.stackLimit));
  builder.when(all([isSmall, fits]), quickly, slowly, true);
  return start;
}

/** Takes a frame from the stack. One that holds only cells is written before it is read. */
export function pushFrame(
  builder: FunctionBuilder,
  frame: Local,
  size: number,
  cleared: boolean,
): void {
  const slowly = (): void => builder.emit(set(frame, push(builder, int(size))));
  if (cleared && size > SMALL_FRAME) return slowly();
  builder.emit(set(frame, builder.readWord(ThreadWord.stackTop)));
  const top = offset(frame, size);
  const quickly = (): void => {
    builder.writeWord(ThreadWord.stackTop, top);
    for (let at = 0; cleared && at < size; at += 16) builder.emit(clearing(offset(frame, at)));
  };
  builder.when(
    apply('i32.gt_u', top, builder.readWord(ThreadWord.stackLimit)),
    slowly,
    quickly,
    false,
  );
}
