/** What a program unit needs from outside itself, as far as its syntax tells. */

import type * as ast from '../ast/ast.js';
import { isDeclaration, visitNodes, type Node } from '../resolve/core/syntax-walk.js';
import { findFunction, findSubroutine } from '../resolve/intrinsics/catalogue.js';
import { STANDARD_NAMES } from '../resolve/intrinsics/names.js';
import { commonName, type GlobalName } from './symbols.js';

export interface Reference {
  name: GlobalName;
  /**
   * `used`: it is called or passed. `declared`: EXTERNAL names it, which is how a BLOCK DATA is asked
   * for. `intrinsic`: it is called, but ompf has a procedure of that name too. `common`: the unit has that block.
   */
  how: 'used' | 'declared' | 'intrinsic' | 'common';
}

/** For each name that is declared, the external procedure that it stands for, or else null. */
export type Names = Map<string, string | null>;

/** Yields the names of a module, which is linked for the purpose. */
export type ModuleNames = (module: string) => Names | undefined;

/** The declarations of a BLOCK count as its unit's. */
export function namesOf(unit: ast.ProgramUnit, host: Names, moduleNames: ModuleNames): Names {
  const names: Names = new Map(host);
  const local = ({ name }: ast.Name) => void names.set(name, null);
  const external = ({ name }: ast.Name) => void names.set(name, name);
  visitNodes(unit.body, (node) => {
    if (node.kind === 'use') use(node, moduleNames(node.module.name) ?? new Map(), names);
    else if (node.kind === 'external') node.names.forEach(external);
    else if (node.kind === 'intrinsic') node.names.forEach(local);
    else if (node.kind === 'interface') {
      if (node.name) local(node.name);
      for (const { name } of node.bodies) if (name) (node.abstract ? local : external)(name);
    } else if (node.kind === 'procedure' || node.kind === 'type') {
      const has = (kind: string) => node.attributes.some((attribute) => attribute.kind === kind);
      const isProcedure = node.kind === 'procedure' || has('external');
      for (const { name } of node.entities) {
        if (has('pointer') || has('dimension') || has('intrinsic')) local(name);
        else if (isProcedure) external(name);
      }
    }
    localNamesIn(node).forEach(local);
    return !isDeclaration(node);
  });
  for (const dummy of unit.dummies) if (dummy.kind === 'name') local(dummy);
  for (const { name } of [unit, ...unit.contains]) if (name) local(name);
  return names;
}

function use({ only, items }: ast.UseStatement, offered: Names, names: Names): void {
  const renamed = new Set(items.map(({ original }) => original.name));
  if (!only)
    for (const [name, meaning] of offered) if (!renamed.has(name)) names.set(name, meaning);
  for (const { local, original } of items)
    names.set(local.name, offered.get(original.name) ?? null);
}

/** The names that a statement shows to be no external procedure, although parentheses may follow them. */
function localNamesIn(node: Node): ast.Name[] {
  if (node.kind === 'assignment') return node.target.kind === 'apply' ? [node.target.name] : [];
  if (node.kind === 'entry') return node.dummies.filter((dummy) => dummy.kind === 'name');
  if (node.kind === 'associate') return node.associations.map(({ name }) => name);
  if (node.kind === 'typeDefinition' || node.kind === 'selectType') return [node.name];
  const entities =
    node.kind === 'common'
      ? node.blocks.flatMap((block) => block.entities)
      : 'entities' in node
        ? node.entities
        : [];
  return entities.filter(({ dimensions }) => dimensions).map(({ name }) => name);
}

/** These hold names without using them. */
const ONLY_DECLARING = new Set<Node['kind']>(['use', 'import', 'access']);

export function referencesOf(
  unit: ast.ProgramUnit,
  moduleNames: ModuleNames,
  host: Names = new Map(),
): Reference[] {
  const names = namesOf(unit, host, moduleNames);
  const found = new Map<string, Reference>();
  const add = (name: GlobalName, how: Reference['how']) =>
    void found.set(`${how} ${name}`, { name, how });
  const called = ({ name }: ast.Name, isIntrinsic: boolean) => {
    if (!names.has(name) && !(isIntrinsic && STANDARD_NAMES.has(name)))
      add(name, isIntrinsic ? 'intrinsic' : 'used');
  };
  const visit = (node: Node): boolean => {
    if (node.kind === 'name') {
      const external = names.get(node.name);
      if (external) add(external, 'used');
    } else if (node.kind === 'call' && !node.parent) {
      called(node.name, findSubroutine(node.name.name) !== undefined);
    } else if (node.kind === 'apply' && !node.arguments.some(({ kind }) => kind === 'range')) {
      called(node.name, findFunction(node.name.name) !== undefined);
    } else if (node.kind === 'common') {
      for (const block of node.blocks) add(commonName(block.name.name), 'common');
    } else if (node.kind === 'external') {
      for (const { name } of node.names) add(name, 'declared');
      return false;
    } else if (node.kind === 'interface') {
      // Which procedure a generic name stands for is not known before the types are.
      if (node.name) visitNodes([node.procedures, node.bodies.map(({ name }) => name)], visit);
      for (const body of node.bodies) namesOf(body, new Map(), moduleNames);
      return false;
    } else if (node.kind === 'type' || node.kind === 'procedure') {
      const rest = node.entities.map((entity) => ({ ...entity, name: undefined }));
      visitNodes([node.type, node.attributes, rest], visit);
      return false;
    }
    return !ONLY_DECLARING.has(node.kind);
  };
  visitNodes(unit.body, visit);
  return [
    ...found.values(),
    ...unit.contains.flatMap((inner) => referencesOf(inner, moduleNames, names)),
  ];
}
