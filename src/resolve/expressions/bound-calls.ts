/** References to type-bound procedures, and to the components that are procedure pointers. */

import type * as ast from '../../ast/ast.js';
import { invalid } from '../../diagnostics/reporter.js';
import { closestName } from '../../diagnostics/spelling.js';
import { isArray, SCALAR } from '../../typed/expressions.js';
import type { Call, Component, Expression, IndirectCallee } from '../../typed/tree.js';
import { PROCEDURE, type Type } from '../../typed/types.js';
import { describeType } from '../core/characteristics.js';
import { isWithin } from '../core/components.js';
import type { Context, TypeProcedure, TypeProcedures } from '../core/context.js';
import type { Mention } from '../core/scope.js';
import { resolveActuals, type Actual } from './actual-arguments.js';
import { implicitCall, implicitFunction } from './calls.js';
import {
  chooseSpecific,
  explicitFunction,
  explicitSubroutine,
  refuseNoSpecific,
  type Candidate,
  type Kind,
} from './explicit-calls.js';
import { resolveObject } from './expressions.js';

export function proceduresOf({ resolution }: Context, type: Type): TypeProcedures | undefined {
  return type.base === 'derived' ? resolution.typeProcedures.get(type) : undefined;
}

/** `object%name(arguments)`. Yields undefined if the name is no binding and no procedure component. */
export function resolveBoundFunction(
  cx: Context,
  object: Expression,
  node: ast.Component,
): Expression | undefined {
  const { name, at } = node;
  const procedures = proceduresOf(cx, object.type);
  const specific = procedures?.specific.get(name.name);
  if (!node.arguments || (!specific && !procedures?.generic.has(name.name))) return undefined;
  if (specific?.component && !specific.entity.interface) {
    const { entity, component } = specific;
    return implicitFunction(
      cx,
      node,
      pointerIn(object, component),
      entity,
      cx.unit.typeOf(entity, name.at),
    );
  }
  return explicitFunction(
    cx,
    choose(cx, object, name, resolveActuals(cx, node), 'function'),
    name,
    at,
  );
}

export function resolveBoundSubroutine(cx: Context, parent: ast.Expression, node: ast.Call): Call {
  const { name, at } = node;
  const object = resolveObject(cx, parent);
  const specific = proceduresOf(cx, object.type)?.specific.get(name.name);
  if (specific?.component && !specific.entity.interface)
    return implicitCall(cx, node, pointerIn(object, specific.component), undefined);
  return explicitSubroutine(
    cx,
    choose(cx, object, name, resolveActuals(cx, node), 'subroutine'),
    name,
    at,
  );
}

function choose(
  cx: Context,
  object: Expression,
  { name, at }: Mention,
  actuals: Actual[],
  kind: Kind,
): Candidate {
  const { specific = new Map<string, TypeProcedure>(), generic = new Map<string, string[]>() } =
    proceduresOf(cx, object.type) ?? {};
  const candidate = (member: string): Candidate => {
    const binding = specific.get(member)!;
    if (binding.entity.broken) cx.resolution.reporter.doubt();
    const entry = binding.entity.interface ?? invalid(at, `${member} has no interface`);
    const callee = () => calleeOfBinding(object, member, binding);
    return { entry, actuals: withPassedObject(object, binding, actuals), callee };
  };
  const members = generic.get(name);
  if (members) {
    const candidates = members.map(candidate);
    return (
      chooseSpecific(candidates, kind) ??
      refuseNoSpecific(
        { name, at },
        candidates.map(({ entry }) => entry),
        candidates[0].actuals,
        kind,
      )
    );
  }
  const binding = specific.get(name);
  if (!binding) {
    const meant = closestName(name, [...specific.keys(), ...generic.keys()]);
    invalid(
      at,
      `${describeType(object)} has no procedure ${name}`,
      meant && `did you mean ${meant}?`,
    );
  }
  const { privateTo } = binding;
  if (privateTo && !isWithin(cx.unit, privateTo))
    invalid(at, `the binding ${name} is PRIVATE to the module ${privateTo.name}`);
  return candidate(name);
}

/** The position of the dummy argument that the object is passed to, unless the binding is NOPASS. */
export function passedPosition({ pass, entity }: TypeProcedure): number | undefined {
  if (pass?.kind === 'nopass' || !entity.interface) return undefined;
  const { name, dummies, at } = entity.interface.procedure;
  const position = pass?.dummy ? dummies.findIndex((dummy) => dummy.name === pass.dummy!.name) : 0;
  if (position >= 0 && dummies.length > 0) return position;
  invalid(
    pass?.at ?? at,
    `${name} has no argument ${pass?.dummy?.name ?? 'for the object that it is bound to'}`,
    'if it needs none, declare the binding NOPASS',
  );
}

function withPassedObject(value: Expression, binding: TypeProcedure, actuals: Actual[]): Actual[] {
  const position = passedPosition(binding);
  if (position === undefined) return actuals;
  if (position <= actuals.filter(({ keyword }) => !keyword).length)
    return actuals.toSpliced(position, 0, { value });
  const { name } = binding.entity.interface!.procedure.dummies[position];
  return [...actuals, { keyword: { kind: 'name', name, at: value.at }, value }];
}

export function calleeOfBinding(
  object: Expression,
  name: string,
  { entity, component }: TypeProcedure,
): Call['callee'] {
  const explicit = entity.interface!.describe();
  if (component) return { ...pointerIn(object, component), interface: explicit };
  if (object.polymorphic) return { kind: 'bound', object, binding: name, interface: explicit };
  const procedure = object.type.base === 'derived' ? object.type.bindings.get(name) : undefined;
  return (
    procedure ??
    invalid(
      object.at,
      `the binding ${name} of ${describeType(object)} is deferred, and cannot be called`,
    )
  );
}

function pointerIn(object: Expression, component: Component): IndirectCallee {
  if (object.op !== 'designator' || isArray(object))
    invalid(object.at, `the procedure pointer ${component.name} must be that of one variable`);
  const { variable, path, at } = object;
  const step = { kind: 'component', component } as const;
  return {
    kind: 'indirect',
    value: {
      op: 'designator',
      variable,
      path: [...path, step],
      type: PROCEDURE,
      shape: SCALAR,
      at,
    },
  };
}
