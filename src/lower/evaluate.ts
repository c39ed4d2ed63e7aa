/** Evaluates an operation on constants by lowering it, since the Program's builders fold those. */

import type { Site } from '../diagnostics/fault.js';
import { pairOf } from './build/build.js';
import type * as typed from '../typed/tree.js';
import { Frame } from './core/frame.js';
import { Lowering, MAIN_PROCEDURE, type LoweringOptions } from './core/lowering.js';
import { lowerValue } from './expressions/expressions.js';

/** What is lowered here is thrown away, so it keeps no places. */
class ScratchLowering extends Lowering {
  override site(): Site {
    return 0;
  }
}

function noVariable({ name }: typed.Variable): never {
  throw new Error(`${name} is an operand of a constant expression`);
}

export function constantEvaluator(options: LoweringOptions) {
  const lowering = new ScratchLowering(options, {
    units: [],
    derivedTypes: [],
    indirectArities: [],
  });
  const environment = { lookup: noVariable, peek: noVariable };
  return (operation: typed.Expression): typed.ConstantValue | undefined => {
    const { at } = operation;
    const unit: typed.ProgramUnit = {
      kind: 'program',
      name: '',
      isPure: true,
      isRecursive: false,
      procedures: [],
      variables: [],
      hostAssociated: [],
      closures: [],
      body: [],
      refusals: [],
      at,
      end: at,
    };
    const frame = new Frame(lowering, MAIN_PROCEDURE, at);
    const value = lowerValue({ lowering, unit, frame, environment }, operation);
    if (value.kind === 'text') return value.form === 'literal' ? value.value : undefined;
    if (value.kind === 'structure') return undefined;
    const { code } = value;
    if (code.op !== 'constant') return pairOf(code);
    return value.type.base === 'real' ? code.value : BigInt(code.value);
  };
}
