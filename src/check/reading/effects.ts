/** What a list of statements may do, with all that it calls. */

import type { Procedure, Program, Variable } from '../../program/program.js';
import type { Statement } from '../../program/statements.js';
import { calleesOf, eachStatement, evaluatedBy, mayBeShared, usesOf } from './walk.js';

export interface Effects {
  /** The kinds of its statements, and `lock` for the lock routines. */
  kinds: Set<Statement['kind'] | 'lock'>;
  /** Whether it has a FLUSH without a list. */
  flushesAll: boolean;
  /** The variables in its FLUSH lists. */
  flushed: Set<Variable>;
  /** The variables that it writes, of those that may be shared. */
  written: Set<Variable>;
}

const LOCK_ROUTINES: readonly string[] = ['setLock', 'unsetLock', 'testLock'];

interface OwnEffects extends Effects {
  callees: Set<Procedure>;
}

export class EffectFinder {
  private readonly known = new Map<Procedure, OwnEffects>();

  constructor(private readonly program: Program) {}

  /** A nested region is a `parallel` statement, and no more. */
  of(list: readonly Statement[]): Effects {
    const all = this.own(list);
    // The set grows while it is gone through.
    for (const callee of all.callees) {
      const more = this.known.get(callee) ?? this.own(callee.body);
      this.known.set(callee, more);
      for (const kind of more.kinds) all.kinds.add(kind);
      for (const variable of more.flushed) all.flushed.add(variable);
      for (const variable of more.written) all.written.add(variable);
      for (const inner of more.callees) all.callees.add(inner);
      all.flushesAll ||= more.flushesAll;
    }
    return all;
  }

  private own(list: readonly Statement[]): OwnEffects {
    const effects: OwnEffects = {
      kinds: new Set(),
      flushesAll: false,
      flushed: new Set(),
      written: new Set(),
      callees: new Set(),
    };
    eachStatement(list, (node) => {
      effects.kinds.add(node.kind);
      if (node.kind === 'flush') {
        if (node.set === 'thread-visible') effects.flushesAll = true;
        else for (const { start } of node.set) effects.flushed.add(start.variable);
      }
      for (const part of evaluatedBy(node)) {
        if (part.op === 'service' && LOCK_ROUTINES.includes(part.name)) effects.kinds.add('lock');
        if (part.op !== 'call') continue;
        for (const callee of calleesOf(this.program, part)) effects.callees.add(callee);
      }
      if (node.kind === 'reduce') {
        for (const { original } of node.items) effects.written.add(original.start.variable);
      }
      for (const { use, reference } of usesOf(node)) {
        const { variable } = reference;
        if (use === 'write' && mayBeShared(variable)) effects.written.add(variable);
      }
    });
    return effects;
  }
}
