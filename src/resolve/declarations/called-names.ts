/** What the executable statements say about names before they are resolved. */

import type * as ast from '../../ast/ast.js';
import type { Context } from '../core/context.js';
import { mayBeProcedure } from '../core/entities.js';
import { isDeclaration, isSubstringOfName, visitNodes, type Node } from '../core/syntax-walk.js';
import { entryPointOf } from '../expressions/procedure-names.js';

/**
 * A name that is called anywhere in the unit is a procedure everywhere in it. And any name that a
 * host uses is its own, so that its internal procedures share it.
 */
export function findCalledNames(cx: Context): void {
  const { unit } = cx;
  const isHost = unit.syntax.contains.length > 0;
  /** The names that the constructs around a node have for themselves. */
  const hidden: string[] = [];

  function entityOf(name: ast.Name) {
    if (hidden.includes(name.name)) return undefined;
    return unit.find(name.name) ?? unit.lookup(name);
  }

  function visitInside(names: ast.Name[], nodes: unknown): false {
    hidden.push(...names.map(({ name }) => name));
    visitNodes(nodes, visit);
    hidden.length -= names.length;
    return false;
  }

  function visit(node: Node): boolean {
    if (isDeclaration(node)) return false;
    if (node.kind === 'name') return isHost && entityOf(node) !== undefined;
    if (node.kind === 'keyword') return visitInside([], node.value);
    if (node.kind === 'component' || (node.kind === 'call' && node.parent))
      return visitInside([], [node.parent, node.arguments]);
    if (node.kind === 'assignment' && node.target.kind === 'apply')
      return visitInside([], [node.target.arguments, node.value]);
    if (node.kind === 'block') return visitInside(node.body.flatMap(declaredBy), node.body);
    if (node.kind === 'associate') {
      visitNodes(
        node.associations.map(({ selector }) => selector),
        visit,
      );
      return visitInside(
        node.associations.map(({ name }) => name),
        node.body,
      );
    }
    if (node.kind === 'selectType') {
      visitNodes(node.selector, visit);
      return visitInside(
        [node.name],
        node.cases.map(({ body }) => body),
      );
    }
    if (node.kind !== 'call' && (node.kind !== 'apply' || isSubstringOfName(node))) return true;
    const entity = entityOf(node.name);
    if (!entity || entity.isResult || !mayBeProcedure(entity)) return true;
    const usage = node.kind === 'call' ? 'subroutine' : 'function';
    if (entity.dummy ?? entryPointOf(cx, entity, usage)) entity.procedure ??= 'called';
    return true;
  }
  visitNodes(unit.syntax.body, visit);
}

function declaredBy(statement: ast.Statement): ast.Name[] {
  return 'entities' in statement ? statement.entities.map(({ name }) => name) : [];
}
