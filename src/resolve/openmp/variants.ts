/** DECLARE VARIANT: redirects each call to the variant whose context selector fits it best. */

import type * as ast from '../../ast/ast.js';
import { invalid } from '../../diagnostics/reporter.js';
import type { Call, Procedure, Statement } from '../../typed/tree.js';
import { bodiesOf, expressionsOf, visitExpression } from '../../typed/walk.js';
import { contextOf, type Context, type Resolution } from '../core/context.js';
import type { UnitScope } from '../core/scope.js';
import { constantInteger, constantValue } from '../expressions/expressions.js';
import { entryPointOf } from '../expressions/procedure-names.js';

interface Variant {
  procedure: Procedure;
  /** The constructs that must be around a call, outermost first. */
  constructs: string[];
  /** Whether it names the kind of device, and the sum of its explicit scores. */
  namesDevice: boolean;
  score: number;
}

const HOST_KINDS = ['HOST', 'CPU', 'ANY'];

export function chooseVariants(resolution: Resolution, units: readonly UnitScope[]): void {
  const variants = new Map<Call['callee'], Variant[]>();
  for (const { syntax, scope } of resolution.variants) {
    resolution.reporter.guard(() => {
      const cx = contextOf(resolution, scope);
      const { unit } = scope;
      // An interface body speaks for the external procedure of its name.
      const own = units.includes(unit)
        ? unit.entryPoints.at(0)
        : resolution.entryPoints.get(unit.name);
      const base = syntax.base ? procedureNamed(cx, syntax.base) : own?.procedure;
      const variant = variantOf(cx, syntax);
      if (base && variant) variants.set(base, [...(variants.get(base) ?? []), variant]);
    });
  }
  if (variants.size === 0) return;

  const visit = (body: readonly Statement[], around: readonly string[]): void => {
    const redirect = (call: Call) => {
      call.callee = bestOf(variants.get(call.callee) ?? [], around) ?? call.callee;
    };
    for (const statement of body) {
      if (statement.kind === 'call') redirect(statement.call);
      for (const root of expressionsOf(statement))
        visitExpression(root, (part) => part.op === 'function' && redirect(part.call));
      for (const inner of bodiesOf(statement)) visit(inner, constructsInside(statement, around));
    }
  };
  for (const { tree } of units) visit(tree.body, []);
}

function procedureNamed(cx: Context, name: ast.Name): Procedure {
  const entity = cx.scope.lookup(name);
  const entry = entryPointOf(cx, entity, 'argument');
  return entry?.procedure ?? invalid(name.at, `${name.name} is not a procedure of this program`);
}

/** Undefined if it asks for what no call on the host has. */
function variantOf(cx: Context, { variant, traits }: ast.DeclareVariant): Variant | undefined {
  const found: Variant = {
    procedure: procedureNamed(cx, variant),
    constructs: [],
    namesDevice: false,
    score: 0,
  };
  for (const { set, name, score, properties } of traits) {
    const isHost = (kind: ast.Expression) => kind.kind === 'name' && HOST_KINDS.includes(kind.name);
    const holds = (condition: ast.Expression) =>
      constantValue(cx, condition, 'a CONDITION').value !== 0n;
    if (set === 'CONSTRUCT') found.constructs.push(name);
    else if (set === 'DEVICE' && name === 'KIND' && properties.every(isHost))
      found.namesDevice = true;
    else if (set !== 'USER' || !properties.every(holds)) return undefined;
    if (score) found.score += constantInteger(cx, score, 'a SCORE');
  }
  return found;
}

function constructsInside(statement: Statement, around: readonly string[]): readonly string[] {
  if (statement.kind === 'parallel')
    return statement.league === 'target'
      ? ['TARGET']
      : [...around, statement.league ? 'TEAMS' : 'PARALLEL'];
  if (statement.kind !== 'sharedLoop') return around;
  const isDo = !statement.isAlone && around.at(-1) !== 'TEAMS';
  return [
    ...around,
    ...(isDo ? ['DO'] : []),
    ...(statement.concurrent?.construct === 'simd' ? ['SIMD'] : []),
  ];
}

/** A construct counts for more the further in it is, and the kind of device for more than all of them. */
function bestOf(variants: readonly Variant[], around: readonly string[]): Procedure | undefined {
  let best: { procedure: Procedure; total: number } | undefined;
  for (const { procedure, constructs, namesDevice, score } of variants) {
    let total = score + (namesDevice ? 2 ** around.length : 0);
    let position = around.length;
    const fits = constructs.toReversed().every((name) => {
      position = around.slice(0, position).lastIndexOf(name);
      total += 2 ** position;
      return position >= 0;
    });
    if (fits && total > (best?.total ?? -1)) best = { procedure, total };
  }
  return best?.procedure;
}
