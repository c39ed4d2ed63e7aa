/** Traversals of the syntax tree. */

import type * as ast from '../../ast/ast.js';

export type Node = ast.Statement | ast.Argument | ast.ImpliedDo | ast.DoControl;

/** Visits every node under `root`, parents first, except the children of those that yield false. */
export function visitNodes(root: unknown, visit: (node: Node) => boolean): void {
  if (typeof root !== 'object' || root === null) return;
  if (Array.isArray(root)) {
    for (let i = 0; i < root.length; i++) visitNodes(root[i], visit);
  } else if (!('kind' in root) || visit(root as Node)) {
    const fields = root as Record<string, unknown>;
    for (const key in fields) {
      if (key !== 'at' && typeof fields[key] === 'object') visitNodes(fields[key], visit);
    }
  }
}

/** The statements directly inside `statement`. */
function innerStatements(statement: ast.Statement): readonly ast.Statement[] {
  if ('body' in statement) return statement.body;
  if ('loop' in statement) return [statement.loop];
  if ('statement' in statement) return [statement.statement];
  if ('branches' in statement) return statement.branches.flatMap(({ body }) => body);
  if ('cases' in statement) return statement.cases.flatMap(({ body }) => body);
  if ('sections' in statement) return statement.sections.flatMap(({ body }) => body);
  return [];
}

/** Visits statements in source order, except those inside one that yields false. */
export function visitStatements(
  body: readonly ast.Statement[],
  visit: (statement: ast.Statement) => boolean,
): void {
  for (const statement of body)
    if (visit(statement)) visitStatements(innerStatements(statement), visit);
}

const DECLARATIONS: Record<ast.Declaration['kind'], true> = {
  type: true,
  dimension: true,
  common: true,
  equivalence: true,
  parameter: true,
  implicit: true,
  implicitNone: true,
  save: true,
  external: true,
  intrinsic: true,
  volatile: true,
  intent: true,
  data: true,
  namelist: true,
  useOmpLib: true,
  use: true,
  import: true,
  interface: true,
  procedure: true,
  typeDefinition: true,
  enum: true,
  implicitNoneExternal: true,
  attribute: true,
  bind: true,
  crayPointer: true,
  access: true,
  format: true,
  entry: true,
  threadprivate: true,
  declareTarget: true,
  declareReduction: true,
  declareVariant: true,
};

export function isDeclaration(node: Node): node is ast.Declaration {
  return node.kind in DECLARATIONS;
}

export function isExpression(argument: ast.Argument): argument is ast.Expression {
  const { kind } = argument;
  return kind !== 'range' && kind !== 'keyword' && kind !== 'alternateReturn' && kind !== 'passed';
}

/** The name that a designator starts with. */
export function baseName(node: ast.Argument | ast.Star | ast.Colon): ast.Name | undefined {
  if (node.kind === 'name') return node;
  if (node.kind === 'apply') return node.name;
  return node.kind === 'substring' || node.kind === 'component' ? baseName(node.parent) : undefined;
}

export function isSubstringOfName(
  node: ast.Application,
): node is ast.Application & { arguments: [ast.Range] } {
  return node.arguments.length === 1 && node.arguments[0].kind === 'range';
}
