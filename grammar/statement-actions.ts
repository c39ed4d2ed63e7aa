/** The actions for statements that take a designator apart: CALL, ALLOCATE and pointer assignment. */

import type * as Ast from '../src/ast/ast.js';
import type { SelectTypeHead } from '../src/ast/lines.js';
import { alternatives } from '../src/diagnostics/alternatives.js';
import type { Place } from '../src/diagnostics/diagnostic.js';
import { didYouMean } from '../src/diagnostics/spelling.js';
import { Refusal } from '../src/source/report.js';

type Whole = Ast.Name | Ast.Component;

export function call(callee: Whole, actuals: Ast.Argument[], at: Place): Ast.Call {
  return callee.kind === 'name'
    ? { kind: 'call', name: callee, arguments: actuals, at }
    : { kind: 'call', parent: callee.parent, name: callee.name, arguments: actuals, at };
}

/** Divides `X%A(1:N)` into `X%A` and what is in its parentheses. */
function withoutArguments(node: Ast.Argument): [Whole, Ast.Argument[]?] {
  if (node.kind === 'name') return [node];
  if (node.kind === 'apply') return [node.name, node.arguments];
  if (node.kind === 'component') return [{ ...node, arguments: undefined }, node.arguments];
  throw new Refusal('syntax', node.at, 'expected a variable or a component here');
}

function wholeObject(node: Ast.Argument, statement: string): Whole {
  const [object, list] = withoutArguments(node);
  if (!list) return object;
  const help = 'leave out the parentheses after its name';
  throw new Refusal('syntax', node.at, `${statement} takes all of an object, without bounds`, {
    help,
  });
}

function allocation(node: Ast.Argument): Ast.Allocation {
  const [object, list] = withoutArguments(node);
  const refuse = (at: Place) => new Refusal('syntax', at, 'expected bounds, as in A(N) or A(0:N)');
  if (list?.length === 0) throw refuse(node.at);
  const bounds = list?.map((bound) => {
    const { kind } = bound;
    if (kind === 'keyword' || kind === 'passed' || kind === 'alternateReturn')
      throw refuse(bound.at);
    if (kind !== 'range') return { upper: bound };
    if (!bound.low || !bound.high || bound.stride) throw refuse(bound.at);
    return { lower: bound.low, upper: bound.high };
  });
  return { object, bounds, at: node.at };
}

/** Divides the list of ALLOCATE or DEALLOCATE into its objects and its options. */
function withOptions<Option extends string>(list: Ast.Argument[], names: readonly Option[]) {
  const objects = list.filter(({ kind }) => kind !== 'keyword');
  const options: Partial<Record<Option, Ast.Expression>> = {};
  for (const { keyword, value } of list.filter((item) => item.kind === 'keyword')) {
    const option = names.find((name) => name === keyword.name.toLowerCase());
    if (!option) {
      const capitals = names.map((name) => name.toUpperCase());
      const message = `expected ${alternatives(capitals)}, but found ${keyword.name}`;
      throw new Refusal('syntax', keyword.at, message, {
        help: didYouMean(keyword.name, capitals),
      });
    }
    if (options[option]) throw new Refusal('syntax', keyword.at, `${keyword.name} is given twice`);
    options[option] = value;
  }
  return { objects, options };
}

export function allocate(
  type: Ast.TypeSpec | undefined,
  list: Ast.Argument[],
  at: Place,
): Ast.Allocate {
  const { objects, options } = withOptions(list, ['stat', 'errmsg', 'source', 'mold']);
  if ([type, options.source, options.mold].filter(Boolean).length > 1) {
    throw new Refusal('syntax', at, 'ALLOCATE takes only one of a type, SOURCE and MOLD');
  }
  return { kind: 'allocate', type, allocations: objects.map(allocation), ...options, at };
}

export function deallocate(list: Ast.Argument[], at: Place): Ast.Deallocate {
  const { objects, options } = withOptions(list, ['stat', 'errmsg']);
  const wholes = objects.map((node) => wholeObject(node, 'DEALLOCATE'));
  return { kind: 'deallocate', objects: wholes, ...options, at };
}

export function nullify(list: Ast.Argument[], at: Place): Ast.Nullify {
  return { kind: 'nullify', objects: list.map((node) => wholeObject(node, 'NULLIFY')), at };
}

export function pointerAssignment(
  left: Ast.Designator,
  target: Ast.Expression,
  at: Place,
): Ast.PointerAssignment {
  const [pointer, list] = withoutArguments(left);
  const refusal = (at: Place) =>
    new Refusal('syntax', at, 'expected the bounds of the pointer, as in P(0:) or P(1:M,1:N)', {
      help: 'for an array of pointers, make an array of a type with a POINTER component',
    });
  const bounds = list?.map((bound) => {
    if (bound.kind !== 'range' || !bound.low || bound.stride) throw refusal(bound.at);
    return { lower: bound.low, upper: bound.high };
  });
  if (bounds && new Set(bounds.map(({ upper }) => !upper)).size !== 1) throw refusal(left.at);
  return { kind: 'pointerAssignment', pointer, bounds, target, at };
}

export function selectType(
  name: Ast.Name | undefined,
  associateName: Ast.Name | undefined,
  selector: Ast.Expression,
  at: Place,
): SelectTypeHead {
  associateName ??= selector.kind === 'name' ? selector : undefined;
  if (associateName)
    return { kind: 'selectTypeHead', name, association: { name: associateName, selector }, at };
  throw new Refusal('syntax', selector.at, 'a selector that is not a name needs one', {
    help: 'write SELECT TYPE (name => selector)',
  });
}
