/** Refuses by name, before anything is resolved, the syntax that the resolver gives no meaning. */

import type * as ast from '../ast/ast.js';
import type { Place } from '../diagnostics/diagnostic.js';
import { unsupported, type Reporter } from '../diagnostics/reporter.js';
import { visitNodes } from './core/syntax-walk.js';

/** The kind of a node, or `kind.field` for one that has that field, and what a message calls it. */
const UNRESOLVED: Record<string, string | undefined> = {
  // Modules and procedures

  module: 'a MODULE',
  use: 'USE of a module other than OMP_LIB',
  contains: 'CONTAINS',
  interface: 'an INTERFACE block',
  import: 'IMPORT',
  access: 'a PUBLIC or PRIVATE statement',
  public: 'the PUBLIC attribute',
  private: 'the PRIVATE attribute',
  protected: 'the PROTECTED attribute',
  optional: 'the OPTIONAL attribute',
  value: 'the VALUE attribute',
  asynchronous: 'the ASYNCHRONOUS attribute',
  bind: 'BIND',
  'function.elemental': 'an ELEMENTAL procedure',
  'subroutine.elemental': 'an ELEMENTAL procedure',
  definedOperation: 'a defined operator',
  implicitNoneExternal: 'IMPLICIT NONE (EXTERNAL)',
  block: 'the BLOCK construct',
  associate: 'the ASSOCIATE construct',

  // Procedure pointers and type extension

  procedure: 'the PROCEDURE statement',
  'call.parent': 'a call of a type-bound procedure',
  specificBinding: 'a type-bound procedure',
  genericBinding: 'a GENERIC binding',
  finalBinding: 'FINAL',
  selectType: 'SELECT TYPE',
};

const FIELDS = Object.keys(UNRESOLVED).flatMap((key) =>
  key.includes('.') ? [key.split('.')] : [],
);

function featureOf(node: { kind: string }): string | undefined {
  const { kind } = node;
  const fields = node as Record<string, unknown>;
  // An OpenMP clause has the same kind as the attribute.
  if (kind === 'private' && 'items' in node) return undefined;
  if (kind === 'use' && /^OMP_LIB(_KINDS)?$/.test((node as ast.UseStatement).module.name)) {
    const { items } = node as ast.UseStatement;
    if (items.every(({ local, original }) => local.name === original.name)) return undefined;
  }
  const field = FIELDS.find(([owner, name]) => owner === kind && fields[name]);
  return UNRESOLVED[kind] ?? (field && UNRESOLVED[field.join('.')]);
}

/** Yields whether anything was refused. */
export function refuseUnresolved(units: readonly ast.ProgramUnit[], reporter: Reporter): boolean {
  let refused = false;
  const refuse = (at: Place, feature: string | undefined): void => {
    if (!feature) return;
    refused = true;
    reporter.guard(() => unsupported(at, feature));
  };
  for (const unit of units) {
    if (unit.contains.length > 0) refuse(unit.contains[0].at, UNRESOLVED.contains);
    let { at } = unit;
    visitNodes(unit, (node) => {
      if ('at' in node) at = node.at;
      const feature = featureOf(node);
      refuse(at, feature);
      return !feature;
    });
  }
  return refused;
}
