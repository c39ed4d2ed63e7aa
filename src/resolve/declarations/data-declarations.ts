/** The specification statements that declare data, its attributes and its types. */

import type * as ast from '../../ast/ast.js';
import { invalid } from '../../diagnostics/reporter.js';
import type { Context } from '../core/context.js';
import { resolveType } from '../expressions/type-specs.js';
import {
  addData,
  addToCommon,
  declaring,
  giveAttribute,
  giveDimensions,
  giveType,
  save,
} from './attributes.js';
import { declareCrayPointers } from './cray-pointers.js';
import { defineType } from './derived-types.js';
import { defineConstant, defineEnum } from './named-constants.js';

type DataDeclaration = Extract<
  ast.Declaration,
  {
    kind:
      | (
          | 'type'
          | 'dimension'
          | 'common'
          | 'equivalence'
          | 'parameter'
          | 'save'
          | 'data'
          | 'namelist'
        )
      | (
          | ast.AttributeStatement['kind']
          | 'intent'
          | 'attribute'
          | 'typeDefinition'
          | 'enum'
          | 'crayPointer'
        );
  }
>;

export function declareData(cx: Context, statement: DataDeclaration): void {
  const { local } = cx.scope;
  switch (statement.kind) {
    case 'type':
      for (const item of statement.entities)
        declaring(cx, local.declare(item.name), () => declareTyped(cx, statement, item));
      return;
    case 'dimension':
      for (const { name, dimensions } of statement.entities)
        declaring(cx, local.declare(name), (entity) => giveDimensions(entity, dimensions, name.at));
      return;
    case 'common':
      for (const { name, entities } of statement.blocks) {
        for (const item of entities)
          declaring(cx, local.declare(item.name), (entity) =>
            addToCommon(cx, name.name, entity, item),
          );
      }
      return;
    case 'equivalence':
      for (const set of statement.sets) cx.unit.equivalences.push(set);
      return;
    case 'parameter':
      for (const { name, value } of statement.definitions)
        declaring(cx, local.declare(name), (entity) => defineConstant(cx, entity, value));
      return;
    case 'save':
      local.savesAll ||= statement.items.length === 0;
      for (const item of statement.items)
        if (item.kind === 'name') save(local.declare(item), item.at);
      return;
    case 'external':
    case 'intrinsic':
    case 'volatile':
    case 'intent':
      for (const name of statement.names) giveAttribute(local.declare(name), statement, name.at);
      return;
    case 'data':
      for (const set of statement.sets) addData(cx, set);
      return;
    case 'namelist':
      for (const { name, members } of statement.groups) {
        const group = local.declare(name);
        group.namelist = (group.namelist ?? []).concat(members);
      }
      return;
    case 'attribute':
      for (const { name, dimensions } of statement.entities) {
        declaring(cx, local.declare(name), (entity) => {
          giveDimensions(entity, dimensions, name.at);
          giveAttribute(entity, statement.attribute, name.at);
        });
      }
      return;
    case 'crayPointer':
      return declareCrayPointers(cx, statement);
    case 'typeDefinition':
      return defineType(cx, statement);
    case 'enum':
      return defineEnum(cx, statement);
  }
}

function declareTyped(
  cx: Context,
  { type, attributes }: ast.TypeStatement,
  item: ast.Entity,
): void {
  const { name, initial, initialTarget, data } = item;
  const entity = cx.scope.local.declare(name);
  const shared = attributes.find((attribute) => attribute.kind === 'dimension');
  giveDimensions(entity, item.dimensions ?? shared?.dimensions, name.at);
  giveType(entity, resolveType(cx, type, item.length), name.at);
  for (const attribute of attributes) giveAttribute(entity, attribute, name.at);
  if (attributes.some(({ kind }) => kind === 'parameter')) {
    defineConstant(
      cx,
      entity,
      initial ?? invalid(name.at, `the named constant ${name.name} needs a value`),
    );
  } else if (initial) {
    save(entity, name.at);
    cx.scope.local.initialValues.push({ name, value: initial });
  } else if (initialTarget) {
    if (entity.indirection !== 'pointer')
      invalid(
        initialTarget.at,
        `${name.name} is not a POINTER, so it cannot start with =>`,
        'write = instead',
      );
    cx.resolution.initialTargets.push({ cx, pointer: name, target: initialTarget });
    save(entity, name.at);
  } else if (data) {
    addData(cx, { objects: [name], values: data });
  }
}
