/** Resolves WHERE, FORALL and DO CONCURRENT. */

import type * as ast from '../../ast/ast.js';
import type { Place } from '../../diagnostics/diagnostic.js';
import { invalid } from '../../diagnostics/reporter.js';
import { isArray } from '../../typed/expressions.js';
import type {
  Block,
  Designator,
  Expression,
  Forall,
  LoopControl,
  MaskedStatement,
  Shape,
  Statement,
  Variable,
  Where,
} from '../../typed/tree.js';
import type { Type } from '../../typed/types.js';
import { nameOf } from '../core/association-rules.js';
import { describeValue } from '../core/conversions.js';
import { StatementScope } from '../core/scope.js';
import { commonShape } from '../core/shapes.js';
import { wholeVariable } from '../expressions/designators.js';
import { resolveCondition, resolveOperand } from '../expressions/expressions.js';
import { indexType, resolveType } from '../expressions/type-specs.js';
import { resolveAssignment, resolvePointerAssignment } from './assignments.js';
import { guarded, type StatementContext } from './context.js';
import { withBounds } from './loop-control.js';

/** `outer` is the shape of the masks around it. */
export function resolveWhere(cx: StatementContext, node: ast.Where, outer: Shape = []): Where {
  let shape = outer;
  const branches = node.branches.map(({ mask: syntax, body, at }) => {
    const mask = syntax && resolveMask(cx, syntax);
    shape = commonShape([{ shape }, mask], 'the masks of this WHERE', mask?.at ?? at);
    const inner = body.flatMap((line) => guarded(cx, () => masked(cx, line, shape)) ?? []);
    return { mask, body: inner, at };
  });
  return { kind: 'where', branches };
}

function resolveMask(cx: StatementContext, node: ast.Expression): Expression {
  const mask = resolveOperand(cx, node);
  if (mask.type.base !== 'logical')
    invalid(node.at, `a mask must be LOGICAL, and this is ${describeValue(mask)}`);
  if (!isArray(mask)) invalid(node.at, 'the mask of WHERE must be an array', 'use IF');
  return mask;
}

function masked(
  cx: StatementContext,
  node: ast.Assignment | ast.Where,
  shape: Shape,
): MaskedStatement {
  if (node.kind === 'where') return resolveWhere(cx, node, shape);
  const statement = resolveAssignment(cx, node);
  const target =
    statement.kind === 'assignment' ? statement.target : (statement.call.args[0] as Designator);
  const name = nameOf(target);
  if (!isArray(target)) invalid(target.at, `${name} is a scalar, and WHERE assigns only to arrays`);
  commonShape([target, { shape }], `${name} and the mask`, target.at);
  return statement;
}

function newVariable(name: string, type: Type, at: Place): Variable {
  const { size } = type;
  const placement = {
    block: { size, lifetime: 'call' as const, initialValues: [], at },
    offset: 0,
  };
  return { kind: 'variable', name, type, dimensions: [], size, placement, at };
}

/** Gives each index a variable of its own, which is added to `block`. */
function resolveHeader(cx: StatementContext, header: ast.ConcurrentHeader, block: Block) {
  const declared = header.type && resolveType(cx, header.type).type;
  const scope = new StatementScope(cx.scope);
  const loops = header.indices.map((control, i): LoopControl => {
    const { name, at } = control.variable;
    if (header.indices.slice(0, i).some(({ variable }) => variable.name === name))
      invalid(at, `the index ${name} is named twice`);
    const variable = newVariable(name, indexType(cx, control.variable, declared), at);
    block.variables.push(variable);
    scope.bindVariable(variable);
    return withBounds(cx, wholeVariable(variable, at), control, block.at);
  });
  const inside = { ...cx, scope };
  return { loops, mask: header.mask && resolveCondition(inside, header.mask), inside };
}

function newBlock(at: Place): Block {
  return { kind: 'block', associations: [], variables: [], body: [], at };
}

export function resolveForall(cx: StatementContext, node: ast.Forall): Block {
  const block = newBlock(node.at);
  block.body.push(forallIn(cx, node, block));
  return block;
}

function forallIn(cx: StatementContext, node: ast.Forall, block: Block): Forall {
  const { loops, mask, inside } = resolveHeader(cx, node, block);
  const resolve = (line: ast.Forall['body'][number]): Forall['body'][number] => {
    switch (line.kind) {
      case 'assignment': {
        const { target } = line;
        if (
          target.kind === 'name' &&
          loops.some(({ variable }) => variable.variable.name === target.name)
        )
          invalid(
            target.at,
            `${target.name} is an index of this FORALL, and cannot be given a value`,
          );
        return resolveAssignment(inside, line);
      }
      case 'pointerAssignment':
        return resolvePointerAssignment(inside, line);
      case 'where':
        return resolveWhere(inside, line);
      case 'forall':
        return forallIn(inside, line, block);
    }
  };
  const body = node.body.flatMap((line) => guarded(cx, () => resolve(line)) ?? []);
  return { kind: 'forall', loops, mask, body, at: node.at };
}

/** Nested DO loops. As in gfortran, the first index varies fastest. */
export function resolveConcurrent(
  cx: StatementContext,
  header: ast.ConcurrentHeader,
  at: Place,
  resolveBody: (inside: StatementContext) => Statement[],
): Block {
  const block = newBlock(at);
  const { loops, mask, inside } = guarded(cx, () => resolveHeader(cx, header, block)) ?? {
    loops: [],
    inside: cx,
  };
  /** The body may change what the bounds of an inner loop were computed from. */
  const settled = (value: Expression): Expression => {
    if (value.op === 'constant' || loops.length === 1) return value;
    const target = wholeVariable(newVariable('a bound', value.type, at), at);
    block.variables.push(target.variable);
    block.body.push({ kind: 'assignment', target, value, at });
    return target;
  };
  let body = resolveBody(inside);
  if (mask) body = [{ kind: 'if', branches: [{ condition: mask, body, at }] }];
  for (const loop of loops) {
    const [start, end, step] = [loop.start, loop.end, loop.step].map(settled);
    body = [{ kind: 'do', control: { ...loop, start, end, step }, body }];
  }
  block.body.push(...body);
  return block;
}
