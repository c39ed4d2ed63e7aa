/** What the identifier of a REDUCTION means for a variable: one of OpenMP's operators, or a declared one. */

import type * as ast from '../../ast/ast.js';
import { invalid, refuse } from '../../diagnostics/reporter.js';
import { didYouMean } from '../../diagnostics/spelling.js';
import type {
  DeclaredReduction,
  ListItem,
  ReductionOperator,
  Sharing,
  Variable,
} from '../../typed/tree.js';
import { typeName, type Base, type Type } from '../../typed/types.js';
import { contextOf, type Context } from '../core/context.js';
import { StatementScope, type Scope, type ScopingUnit } from '../core/scope.js';
import { resolveType } from '../expressions/type-specs.js';
import { NUMERIC, ORDERED } from '../intrinsics/reference.js';
import { resolveBody, type StatementContext } from '../statements/context.js';

const OPERATORS: Record<string, [ReductionOperator, readonly Base[]] | undefined> = {
  '+': ['+', NUMERIC],
  '-': ['-', NUMERIC],
  '*': ['*', NUMERIC],
  MAX: ['max', ORDERED],
  MIN: ['min', ORDERED],
  IAND: ['iand', ['integer']],
  IOR: ['ior', ['integer']],
  IEOR: ['ieor', ['integer']],
  '.AND.': ['and', ['logical']],
  '.OR.': ['or', ['logical']],
  '.EQV.': ['eqv', ['logical']],
  '.NEQV.': ['neqv', ['logical']],
};

export function resolveReduction(
  cx: StatementContext,
  { identifier, at: clause }: ast.ReductionClause & Pick<ast.Clause, 'at'>,
  { variable, at }: ListItem,
): Pick<Sharing, 'operator' | 'declared'> {
  const { name, type } = variable;
  // A module may give an intrinsic function another name.
  const entity = cx.scope.find(identifier);
  const [operator, bases] =
    OPERATORS[entity?.procedure === 'intrinsic' ? entity.name : identifier] ?? [];
  if (bases?.includes(type.base)) return { operator };
  const declared = findDeclared(cx, identifier, variable);
  if (declared) return { declared };
  const names = cx.resolution.reductions.map(({ syntax }) => syntax.identifier);
  if (!bases && !names.includes(identifier)) {
    const help = didYouMean(identifier, [...Object.keys(OPERATORS), ...names]);
    invalid(
      clause,
      `${identifier} is not a reduction operator`,
      help ?? 'declare it with DECLARE REDUCTION',
    );
  }
  const needs = bases ? `needs ${bases.join(' or ').toUpperCase()}` : 'is declared for other types';
  refuse(
    'data-scope',
    at,
    `a REDUCTION with ${identifier} ${needs}, and ${name} is ${typeName(type)}`,
  );
}

/** The innermost declaration in the scopes around the clause, or else that of a module. */
function findDeclared(cx: StatementContext, identifier: string, variable: Variable) {
  const fitting = cx.resolution.reductions.filter(
    ({ syntax, scope }) =>
      syntax.identifier === identifier && typesOf(cx, syntax, scope).includes(variable.type),
  );
  let found: (typeof fitting)[number] | undefined;
  for (let around: Scope | undefined = cx.scope; around && !found; around = around.local.host)
    found = fitting.find(({ scope }) => scope === around?.local);
  found ??= fitting.findLast(({ scope }) => scope.unit.syntax.kind === 'module');
  return found && instantiate(cx, found.syntax, found.scope, variable);
}

function typesOf(
  { resolution }: Context,
  { types }: ast.DeclareReduction,
  scope: ScopingUnit,
): Type[] {
  return types.map((type) => resolveType(contextOf(resolution, scope), type).type);
}

function instantiate(
  outer: StatementContext,
  { combiner, initializer, at }: ast.DeclareReduction,
  home: ScopingUnit,
  { type, length }: Variable,
): DeclaredReduction {
  const scope = new StatementScope(home);
  const [out, orig, own, priv] = ['OMP_OUT', 'OMP_ORIG', 'OMP_IN', 'OMP_PRIV'].map((name) => {
    const variable: Variable = { kind: 'variable', name, type, dimensions: [], at };
    if (length)
      variable.length = typeof length === 'object' && length.op === 'constant' ? length : ':';
    scope.bindVariable(variable);
    return variable;
  });
  const cx = { ...outer, scope, enclosing: undefined };
  return {
    originals: [out, orig],
    copies: [own, priv],
    combiner: resolveBody(cx, [combiner]),
    initializer: resolveBody(cx, initializer ? [initializer] : []),
  };
}
