/** Types a reference to an intrinsic or library procedure by its signature. */

import type * as ast from '../../ast/ast.js';
import { invalid } from '../../diagnostics/reporter.js';
import { SCALAR, valueOf } from '../../typed/expressions.js';
import type { Expression, IntrinsicCall, PassedIntrinsic, Shape } from '../../typed/tree.js';
import { CHARACTER, typeName, type Type } from '../../typed/types.js';
import type { Context } from '../core/context.js';
import { asValue, convert } from '../core/conversions.js';
import { StatementScope } from '../core/scope.js';
import { commonShape } from '../core/shapes.js';
import { foldedIntrinsic } from '../intrinsics/array-folding.js';
import {
  findFunction,
  findSubroutine,
  genericName,
  isElemental,
  passedArgumentTypes,
  variantName,
} from '../intrinsics/catalogue.js';
import { SPECIFICS } from '../intrinsics/names.js';
import { OMP_FUNCTIONS } from '../intrinsics/omp-lib.js';
import { Reference, type ArgumentResolver, type CallSyntax } from '../intrinsics/reference.js';
import { resolveTarget } from './designators.js';
import { resolveObject } from './expressions.js';
import { refuseUnknown } from './procedure-names.js';
import { resolveProcedureTarget } from './procedure-pointers.js';

function referenceTo(cx: Context, keywords: string, node: CallSyntax): Reference {
  const resolver: ArgumentResolver = {
    object: (argument) => resolveObject(cx, argument),
    target: (argument) => resolveTarget(cx, argument),
    actual: (argument) =>
      argument.kind === 'name' && cx.scope.lookup(argument).procedure
        ? resolveProcedureTarget(cx, argument)
        : resolveObject(cx, argument),
    procedure: (argument) => resolveProcedureTarget(cx, argument),
  };
  return new Reference(
    cx,
    keywords,
    node,
    resolver,
    isElemental(variantName(node.name.name, node.arguments.length)),
  );
}

/** What it means for an elemental procedure that some of its arguments are arrays. */
function elementwise(call: Reference): { shape: Shape; elemental: true } | undefined {
  if (!call.isElemental) return undefined;
  const shape = commonShape(call.args, `the arguments of ${call.name}`, call.at);
  return shape.length > 0 ? { shape, elemental: true } : undefined;
}

export function resolveIntrinsicFunction(cx: Context, node: CallSyntax): Expression {
  const name = variantName(node.name.name, node.arguments.length);
  const { at } = node;
  const [keywords, check] = findFunction(name) ?? refuseUnknown(cx, node.name, 'function');
  const call = referenceTo(cx, keywords, node);
  const specific = SPECIFICS.get(name);
  for (let i = 0; specific && i < call.count; i++) {
    const { argument } = specific;
    // gfortran lets a wider argument keep its precision, as in AMAX1 of two doubles.
    if (call.operand(i, [argument.base], argument).type.kind < argument.kind)
      call.convert(i, argument);
  }
  const result = check(call);
  const value =
    'op' in result
      ? result.op === 'null'
        ? result
        : asValue(result, at)
      : foldedIntrinsic(cx, {
          op: 'intrinsic',
          name: genericName(name),
          args: Array.from(call.args),
          ...('base' in result ? { type: result, shape: SCALAR } : result),
          ...elementwise(call),
          at,
        });
  if (name in OMP_FUNCTIONS) return asDeclared(cx, node.name, value);
  if (specific?.result) return convert(cx, value, cx.unit.defaultOf(specific.result));
  return keywords.includes('KIND?') ? value : inDefaultKind(cx, value, call);
}

/** A count or a truth has the default kind, unless it has its kind from an argument. */
function inDefaultKind(cx: Context, value: Expression, { args }: Reference): Expression {
  const type = cx.unit.defaultOf(value.type);
  const isWidened = type !== value.type && (type.base === 'integer' || type.base === 'logical');
  return isWidened && !args.some((argument) => argument?.type === value.type)
    ? convert(cx, value, type)
    : value;
}

export function resolveIntrinsicSubroutine(cx: Context, node: CallSyntax): IntrinsicCall {
  const { name } = node.name;
  const [keywords, check] = findSubroutine(name) ?? refuseUnknown(cx, node.name, 'subroutine');
  const call = referenceTo(cx, keywords, node);
  check(call);
  return {
    name,
    args: Array.from(call.args),
    ...(elementwise(call) && { elemental: true }),
    at: node.at,
  };
}

export function passedIntrinsic(cx: Context, node: ast.Name): PassedIntrinsic {
  const { name, at } = node;
  if (!findFunction(name) && !findSubroutine(name)) refuseUnknown(cx, node, 'argument');
  const refusal = `the intrinsic procedure ${name} cannot be passed as an argument`;
  const help = 'write a procedure that calls it, and pass that';
  const types = passedArgumentTypes(name) ?? invalid(at, refusal, help);
  const dummies = types.map((type, i) => ({
    name: `%${i}`,
    type: cx.unit.defaultOf(type),
    shape: SCALAR,
  }));
  const scope = new StatementScope(cx.scope);
  const args = dummies.map((dummy): ast.Name => {
    scope.bind({ name: dummy.name, at }, valueOf(dummy, at));
    return { kind: 'name', name: dummy.name, at };
  });
  const value = resolveIntrinsicFunction({ ...cx, scope }, { name: node, arguments: args, at });
  if (value.type === CHARACTER) invalid(at, refusal, help);
  return { kind: 'intrinsic', name, dummies, value, at };
}

/** An OMP_ function has its true type, whatever the unit says; if that differs, the user is told. */
function asDeclared(cx: Context, name: ast.Name, value: Expression): Expression {
  const { unit } = cx;
  const { type } = value;
  const entity = cx.scope.lookup(name);
  const assumed = unit.knownType(entity)?.type;
  if (assumed === type || entity.owner.unit.isIntrinsicModule) return value;
  const isWhole = ({ base }: Type) => base === 'integer' || base === 'logical';
  if (assumed && entity.declared && isWhole(assumed) && isWhole(type))
    return convert(cx, value, assumed);
  const how = entity.declared ? 'it is declared' : 'implicit typing would make it';
  const problem = assumed ? `${how} ${typeName(assumed)}` : 'it is not declared';
  const message = `${name.name} is ${typeName(type)}, but ${problem}`;
  cx.resolution.reporter.report('undeclared-omp-function', name.at, message, {
    label: `taken as ${typeName(type)}; a compiler would not`,
    help: entity.declared
      ? `declare it ${typeName(type)}`
      : `add INCLUDE 'omp_lib.h' to ${unit.name}`,
  });
  entity.declared = { type };
  return value;
}
