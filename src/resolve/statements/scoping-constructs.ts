/** Resolves the constructs that have names of their own: BLOCK, ASSOCIATE and SELECT TYPE. */

import type * as ast from '../../ast/ast.js';
import { related } from '../../diagnostics/diagnostic.js';
import { invalid, refuse, SourceError } from '../../diagnostics/reporter.js';
import { integerConstant } from '../../typed/constants.js';
import { extendsType, needsDestruction } from '../../typed/derived-types.js';
import { SCALAR } from '../../typed/expressions.js';
import type {
  Association,
  Characteristics,
  Expression,
  IfBranch,
  Statement,
  TypeTest,
  Variable,
} from '../../typed/tree.js';
import { CHARACTER, LOGICAL, PROCEDURE, typeName, type Type } from '../../typed/types.js';
import { isTargetLike } from '../core/association-rules.js';
import type { Context } from '../core/context.js';
import { describeValue, withType } from '../core/conversions.js';
import { isVariable } from '../core/entities.js';
import { BlockScope, StatementScope, type Mention } from '../core/scope.js';
import { resolveType } from '../expressions/type-specs.js';
import { resolveInitialValues } from '../declarations/initial-values.js';
import { readSpecificationPart } from '../declarations/specifications.js';
import { wholeVariable, withBoundsKept } from '../expressions/designators.js';
import { resolveOperand } from '../expressions/expressions.js';
import { variableOf } from '../expressions/variables.js';
import { resolveBlock } from './choices.js';
import { guarded, labelOf, resolveBody, type StatementContext } from './context.js';

export function resolveBlockConstruct(
  outer: StatementContext,
  node: ast.BlockConstruct,
): Statement[] {
  return resolveBlock(outer, node, (around) => {
    const scope = new BlockScope(around.scope);
    const cx = { ...around, scope };
    const misplaced = node.body.find(({ kind }) => NOT_IN_BLOCK.includes(kind));
    if (misplaced) guarded(cx, () => invalid(misplaced.at, 'this statement cannot be in a BLOCK'));
    readSpecificationPart(cx, node.body);
    resolveInitialValues(cx);
    const body = resolveBody(cx, node.body);
    declareUnused(cx);
    return [{ kind: 'block', associations: [], variables: scope.variables, body, at: node.at }];
  });
}

const NOT_IN_BLOCK: ast.Statement['kind'][] = ['common', 'equivalence', 'implicit', 'intent'];

/** Makes the symbols of the variables on which INTENT(OUT) or FINAL acts though no statement names them. */
export function declareUnused(cx: Context): void {
  for (const entity of cx.scope.local.entities.values()) {
    const type = entity.declared?.type;
    if (!isVariable(entity) || entity.broken || entity.variable) continue;
    const isActedOn = entity.dummy
      ? entity.intent === 'OUT' &&
        (entity.indirection === 'allocatable' || type?.base === 'derived')
      : type && needsDestruction(type);
    if (isActedOn) guarded(cx, () => variableOf(cx, entity, entity.at));
  }
}

export function resolveAssociate(outer: StatementContext, node: ast.Associate): Statement[] {
  return resolveBlock(outer, node, (cx) => {
    const scope = new StatementScope(cx.scope);
    const associations = node.associations.flatMap(({ name, selector }) => {
      const association = guarded(cx, () => associate(name, resolveSelector(cx, selector)));
      bind(scope, name, association);
      return association ?? [];
    });
    const body = resolveBody({ ...cx, scope }, node.body);
    return [{ kind: 'block', associations, variables: [], body, at: node.at }];
  });
}

function resolveSelector(cx: Context, node: ast.Expression): Expression {
  const selector = withType(cx, withBoundsKept(resolveOperand(cx, node)));
  if (selector.type === PROCEDURE || selector.op === 'null')
    invalid(node.at, 'a selector must be data');
  return selector;
}

/** In SELECT TYPE, `as` is what the guard says of the selector. */
export function associate(
  { name, at }: Mention,
  selector: Expression,
  { type, polymorphic }: Pick<Characteristics, 'type' | 'polymorphic'> = selector,
): Association {
  const dimensions = selector.shape.map(() => ({
    lower: integerConstant(1, at),
    upper: ':' as const,
  }));
  const variable: Variable = { kind: 'variable', name, type, dimensions, at };
  if (polymorphic) variable.polymorphic = true;
  if (type === CHARACTER)
    variable.length = selector.length === undefined ? ':' : integerConstant(selector.length, at);
  if (isTargetLike(selector)) variable.target = true;
  if (selector.op === 'designator' && selector.variable.volatile) variable.volatile = true;
  return { variable, selector };
}

/** Without an association, after a mistake, the uses of the name cause no more. */
function bind(
  scope: StatementScope,
  { name, at }: Mention,
  association: Association | undefined,
): void {
  if (association) scope.bindVariable(association.variable);
  else scope.alias(name, { name, at, owner: scope.local, broken: true });
}

/** It becomes an IF whose tests go from the most exact guard to the least. */
export function resolveSelectType(outer: StatementContext, node: ast.SelectType): Statement[] {
  return resolveBlock(outer, node, (cx) => {
    const whole = guarded(cx, () => associate(node.name, resolvePolymorphic(cx, node.selector)));
    const object = whole && wholeVariable(whole.variable, node.at);
    const tests: TypeTest[] = [];
    const branches = node.cases
      .filter(({ type }) => !type || !isLacking(cx, type))
      .map((guard): IfBranch & { condition?: TypeTest } => {
        const { type: spec, at } = guard;
        const condition =
          object && spec && guarded(cx, () => resolveGuard(cx, object, spec, tests));
        if (condition) tests.push(condition);
        const known = condition && {
          type: condition.tested,
          polymorphic: condition.exactly ? undefined : (true as const),
        };
        const association =
          object && (known || !spec) ? associate(node.name, object, known) : undefined;
        const scope = new StatementScope(cx.scope);
        bind(scope, node.name, association);
        const body = labelOf(cx, guard).concat(resolveBody({ ...cx, scope }, guard.body));
        const associations = association ? [association] : [];
        return { condition, body: [{ kind: 'block', associations, variables: [], body, at }], at };
      });
    branches.sort((a, b) => precedence(b.condition) - precedence(a.condition));
    const body: Statement[] = branches.length > 0 ? [{ kind: 'if', branches }] : [];
    return whole
      ? [{ kind: 'block', associations: [whole], variables: [], body, at: node.at }]
      : [];
  });
}

/** No object has a kind that ompf lacks, so the guard for one never holds. */
function isLacking(cx: Context, spec: ast.TypeSpec): boolean {
  if ('name' in spec) return false;
  try {
    resolveType(cx, spec);
    return false;
  } catch (error) {
    if (error instanceof SourceError) return error.diagnostic.code === 'unsupported';
    throw error;
  }
}

function resolvePolymorphic(cx: Context, node: ast.Expression): Expression {
  const selector = resolveSelector(cx, node);
  if (selector.polymorphic) return selector;
  invalid(
    node.at,
    `SELECT TYPE needs a polymorphic selector, and this is ${describeValue(selector)}`,
    'declare it with CLASS',
  );
}

function resolveGuard(
  cx: Context,
  object: Expression,
  spec: ast.TypeSpec,
  earlier: TypeTest[],
): TypeTest {
  const { at } = spec;
  const { type: tested } = resolveType(cx, spec);
  const exactly = spec.base !== 'class';
  if (!extendsType(tested, object.type))
    invalid(
      at,
      `${typeName(tested)} does not extend ${typeName(object.type)}, the type of the selector`,
    );
  const same = earlier.find((test) => test.tested === tested && test.exactly === exactly);
  if (same)
    refuse('syntax', at, 'this guard is there twice', { related: [related(same.at, 'the first')] });
  return { op: 'typeTest', object, tested, exactly, type: LOGICAL, shape: SCALAR, at };
}

function precedence(test: TypeTest | undefined): number {
  if (!test) return -1;
  return test.exactly ? Number.MAX_SAFE_INTEGER : depthOf(test.tested);
}

function depthOf(type: Type): number {
  return type.base === 'derived' && type.parent ? 1 + depthOf(type.parent) : 0;
}
