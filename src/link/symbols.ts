/** The global names by which program units find each other, and those that a unit defines. */

import type * as ast from '../ast/ast.js';
import { baseName, visitNodes } from '../resolve/core/syntax-walk.js';

/** A procedure's or BLOCK DATA's name, `MODULE NAME`, or `/NAME/` for the initial values of a COMMON block. */
export type GlobalName = string;

export const moduleName = (name: string): GlobalName => `MODULE ${name}`;
export const commonName = (name: string): GlobalName => `/${name}/`;

export function definedBy({ kind, name, body }: ast.ProgramUnit): GlobalName[] {
  const entries = body.flatMap((statement) =>
    statement.kind === 'entry' ? [statement.name.name] : [],
  );
  const own =
    name && kind !== 'program' ? [kind === 'module' ? moduleName(name.name) : name.name] : [];
  const blocks = initializedMembers(body).map(({ block }) => block);
  return [...new Set([...own, ...entries, ...blocks])];
}

/** The variables in COMMON that the statements give initial values to. */
export function initializedMembers(
  body: readonly ast.Statement[],
): { block: GlobalName; variable: string }[] {
  const blocks = body.flatMap((statement) => (statement.kind === 'common' ? statement.blocks : []));
  if (blocks.length === 0) return [];
  const initialized = initializedNames(body);
  return blocks
    .flatMap(({ name, entities }) =>
      entities.map((entity) => ({ block: commonName(name.name), variable: entity.name.name })),
    )
    .filter(({ variable }) => initialized.has(variable));
}

function initializedNames(body: readonly ast.Statement[]): Set<string | undefined> {
  const names = new Set<string | undefined>();
  const equivalences: (string | undefined)[][] = [];
  const addObject = (object: ast.ListItem): void =>
    object.kind === 'impliedDo'
      ? object.items.forEach(addObject)
      : void names.add(baseName(object)?.name);
  visitNodes(body, (node) => {
    if (node.kind === 'data') for (const { objects } of node.sets) objects.forEach(addObject);
    if (node.kind === 'equivalence') {
      equivalences.push(...node.sets.map((set) => set.map((member) => baseName(member)?.name)));
    }
    if (node.kind === 'type') {
      for (const { name, initial, data } of node.entities)
        if (initial ?? data) names.add(name.name);
    }
    return false;
  });
  for (let size = 0; size !== names.size;) {
    size = names.size;
    for (const set of equivalences)
      if (set.some((name) => names.has(name))) set.forEach((name) => names.add(name));
  }
  return names;
}
