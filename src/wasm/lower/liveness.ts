/**
 * Which of a procedure's cells hold a value that may still be read. Locals keep their values from
 * one call to the next, so those that are live at the start are live at the end too.
 */

import type { Expression, Reference } from '../../program/expressions.js';
import type { Procedure, Variable } from '../../program/program.js';
import type { Label, Statement } from '../../program/statements.js';
import { boundsOf, expressionsOf, subexpressions, targetsOf } from '../../program/tree.js';

/** A set of cells, with one bit for each. */
export type Live = bigint;

export class Liveness {
  /** The cells that carry a value from one call to the next. */
  lasting: Live = 0n;
  /** The cells that may be read before they are assigned. */
  atStart: Live = 0n;
  private readonly bits = new Map<number | undefined, Live>();
  /** At labels, and at the point in each loop where it decides whether to go on. */
  private readonly heads = new Map<Label | Statement, Live>();
  private readonly ends = new Map<Statement, Live>();
  private changed = true;

  constructor(procedure: Procedure, cells: Map<number, Variable>) {
    for (const block of cells.keys()) this.bits.set(block, 1n << BigInt(this.bits.size));
    const parameters = procedure.parameters.reduce(
      (live, variable) => live | this.bit(variable),
      0n,
    );
    while (this.changed) {
      this.changed = false;
      const atStart = (this.atStart = this.list(procedure.body, this.lasting) & ~parameters);
      if (procedure.recursive || procedure.kind === 'main' || atStart === this.lasting) continue;
      this.lasting = atStart;
      this.changed = true;
    }
  }

  includes(live: Live, variable: Variable): boolean {
    return (live & this.bit(variable)) !== 0n;
  }

  at(point: Label | Statement): Live {
    return this.heads.get(point) ?? 0n;
  }

  after(node: Statement): Live {
    return this.ends.get(node) ?? 0n;
  }

  private bit(variable: Variable): Live {
    return this.bits.get(variable.block) ?? 0n;
  }

  private widen(point: Label | Statement, live: Live): Live {
    const before = this.at(point);
    if ((live | before) !== before) {
      this.heads.set(point, live | before);
      this.changed = true;
    }
    return live | before;
  }

  private list(statements: readonly Statement[], after: Live): Live {
    let live = after;
    for (let i = statements.length - 1; i >= 0; i--) {
      this.ends.set(statements[i], live);
      live = this.statement(statements[i], live);
    }
    return live;
  }

  private statement(node: Statement, after: Live): Live {
    let live = after;
    switch (node.kind) {
      case 'label':
        return this.widen(node.label, after);
      case 'goto':
        return this.at(node.label);
      case 'switch':
        for (const { label } of node.cases) live |= this.at(label);
        break;
      case 'return':
        live = this.lasting;
        break;
      case 'if':
        live = this.list(node.then, after) | this.list(node.else, after);
        break;
      case 'while':
        return this.widen(
          node,
          this.expression(node.condition, after | this.list(node.body, this.at(node))),
        );
      case 'do':
        live = this.widen(
          node,
          after | this.list(node.body, this.use(node.variable, this.at(node))),
        );
        break;
      case 'workshare': {
        const inside = this.define(node.index, this.list(node.body, this.at(node)));
        return this.expressions(expressionsOf(node), this.widen(node, after | inside));
      }
      case 'atomic':
        return this.expressions(expressionsOf(node), after) & ~this.bit(node.old);
      case 'master':
        return after | this.list(node.body, after);
      case 'scope':
      case 'critical':
      case 'ordered':
        return this.list(node.body, after);
      case 'assign':
      case 'evaluate':
      case 'fail':
      case 'undefine':
      case 'parallel':
      case 'task':
      case 'reduce':
      case 'barrier':
      case 'flush':
        break;
    }
    for (const target of targetsOf(node)) live = this.define(target, live);
    return this.expressions(expressionsOf(node), live);
  }

  private define(target: Reference, after: Live): Live {
    return this.locate(target, after & ~this.bit(target.variable));
  }

  private use(source: Reference, after: Live): Live {
    return this.locate(source, after | this.bit(source.variable));
  }

  private locate(reference: Reference, after: Live): Live {
    let live = after;
    for (const bound of boundsOf(reference)) live |= this.bit(bound);
    return live;
  }

  private expressions(nodes: readonly Expression[], after: Live): Live {
    let live = after;
    for (let i = nodes.length - 1; i >= 0; i--) live = this.expression(nodes[i], live);
    return live;
  }

  private expression(node: Expression, after: Live): Live {
    switch (node.op) {
      case 'load':
        return this.expressions(subexpressions(node), this.use(node.from, after));
      case 'address':
        return this.expressions(subexpressions(node), this.use(node.of, after));
      case 'select':
        return this.expression(
          node.condition,
          this.expression(node.then, after) | this.expression(node.else, after),
        );
      case 'sequence':
        return this.list(node.first, this.expression(node.value, after));
      case 'constant':
      case 'unary':
      case 'binary':
      case 'compare':
      case 'convert':
      case 'math':
      case 'call':
      case 'service':
      case 'allocate':
        return this.expressions(subexpressions(node), after);
    }
  }
}
