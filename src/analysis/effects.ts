/** What a list of statements may do. */

import type { Call, Expression } from '../program/expressions.js';
import type { Procedure, Program, Variable } from '../program/program.js';
import { signatureOf } from '../program/services.js';
import type { ServiceEffects } from '../program/signature.js';
import type { Statement } from '../program/statements.js';
import { isSpan, targetsOf, walk } from '../program/tree.js';
import { mayBeShared, outlastsCall } from './alias.js';
import { calleesOf } from './calls.js';
import { sideTable } from './side-table.js';
import { usesOf } from './uses.js';

export interface Effects {
  /** The kinds of its statements. */
  kinds: Set<Statement['kind']>;
  /** What its services read or change. */
  states: Set<ServiceEffects['state']>;
  /** Whether it sets, tests or unsets a lock. */
  synchronizes: boolean;
  /** Whether it has a FLUSH without a list. */
  flushesAll: boolean;
  /** The variables in its FLUSH lists. */
  flushed: Set<Variable>;
  /** The variables that it writes, of those that may be shared. */
  written: Set<Variable>;
}

interface OwnEffects extends Effects {
  calls: Call[];
}

/** Those of the procedure's own statements, without what they call. */
export const ownEffectsOf = sideTable(({ body }: Procedure) => ownEffectsIn(body));

/** With all that the statements call. A nested region is a `parallel` statement, and no more. */
export function effectsOf(program: Program, list: readonly Statement[]): Effects {
  const { calls, ...all } = ownEffectsIn(list);
  const callees = new Set(calls.flatMap((call) => calleesOf(program, call)));
  // The set grows while it is gone through.
  for (const callee of callees) {
    const more = ownEffectsOf(callee);
    for (const kind of more.kinds) all.kinds.add(kind);
    for (const state of more.states) all.states.add(state);
    for (const variable of more.flushed) all.flushed.add(variable);
    for (const variable of more.written) all.written.add(variable);
    for (const call of more.calls) for (const inner of calleesOf(program, call)) callees.add(inner);
    all.synchronizes ||= more.synchronizes;
    all.flushesAll ||= more.flushesAll;
  }
  return all;
}

function ownEffectsIn(list: readonly Statement[]): OwnEffects {
  const effects: OwnEffects = {
    kinds: new Set(),
    states: new Set(),
    synchronizes: false,
    flushesAll: false,
    flushed: new Set(),
    written: new Set(),
    calls: [],
  };
  walk(list, {
    statement(node) {
      effects.kinds.add(node.kind);
      if (node.kind === 'flush') {
        if (node.set === 'thread-visible') effects.flushesAll = true;
        else for (const { start } of node.set) effects.flushed.add(start.variable);
      }
      if (node.kind === 'reduce') {
        for (const { original } of node.items) effects.written.add(original.start.variable);
      }
      for (const { use, reference } of usesOf(node)) {
        const { variable } = reference;
        if (use === 'write' && mayBeShared(variable)) effects.written.add(variable);
      }
    },
    expression(node) {
      if (node.op === 'call') effects.calls.push(node);
      if (node.op !== 'service') return;
      const { state, action } = signatureOf(node);
      effects.states.add(state);
      effects.synchronizes ||= action === 'synchronizes';
    },
  });
  return effects;
}

/**
 * Whether it would be noticed, once their procedure had returned, if the statements were left out.
 * `isNoticed` answers for the procedures that they call.
 */
export function hasSideEffects(
  list: readonly Statement[],
  isNoticed: (callee: number | Expression) => boolean,
): boolean {
  let found = false;
  walk(list, {
    statement(node) {
      found ||= targetsOf(node).some(({ variable }) => outlastsCall(variable));
    },
    expression(node) {
      if (node.op === 'call') found ||= isNoticed(node.callee);
      if (node.op !== 'service') return;
      const { parameters, action } = signatureOf(node);
      found ||=
        action === 'advances' ||
        node.args.some(
          (arg, i) => parameters[i] === 'out' && isSpan(arg) && outlastsCall(arg.start.variable),
        );
    },
  });
  return found;
}
