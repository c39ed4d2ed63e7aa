/** Defines derived types, and lays them out as gfortran does. */

import type * as ast from '../../ast/ast.js';
import type { Place } from '../../diagnostics/diagnostic.js';
import { invalid } from '../../diagnostics/reporter.js';
import { MAX_DATA_BYTES, refuseSize } from '../../typed/limits.js';
import type { Component, Declaration, DerivedType } from '../../typed/tree.js';
import { PROCEDURE, typeName } from '../../typed/types.js';
import { extentOf } from '../../typed/variables.js';
import { findComponent, type TypeDefinition } from '../core/components.js';
import type { Context } from '../core/context.js';
import { describeEntity, type Entity } from '../core/entities.js';
import { INTRINSIC_DERIVED_TYPES } from '../core/intrinsic-types.js';
import {
  constantFor,
  requireNull,
  resolveConstant,
  storedBytes,
} from '../expressions/assigned-values.js';
import { constantInteger } from '../expressions/expressions.js';
import { defaultProcedure } from '../expressions/procedure-pointers.js';
import { announceType, derivedTypeNamed, resolveType } from '../expressions/type-specs.js';
import { componentDeclaration, elementBytes } from '../expressions/variables.js';
import { giveAttribute, giveDimensions } from './attributes.js';
import { declareBindings } from './bindings.js';

export function defineType(cx: Context, syntax: ast.TypeDefinition): void {
  const { derivedTypes } = cx.resolution;
  const { name, at } = syntax.name;
  const entity = cx.scope.local.declare(syntax.name);
  const type = announceType(cx, syntax.name);
  if (derivedTypes.has(type)) invalid(at, `the type ${name} is defined twice`);
  type.at = entity.at = at;
  if (entity.declared ?? entity.dummy)
    invalid(at, `${name} is ${describeEntity({ ...entity, derivedType: undefined })}, not a type`);
  if (syntax.access) entity.access = syntax.access;
  const definition: TypeDefinition = {
    syntax,
    cx,
    procedureComponents: new Map(),
    initialized: new Set(),
    hidden: new Set(),
  };
  const layout = new Layout(type, definition);
  layout.attempt(() => layout.extend());
  layout.addFields(syntax.components);
  if (!layout.isSound) entity.broken = true;
  layout.finish();
  const twin = [...derivedTypes].find((other) => isSameType([type, definition], other));
  if (twin) entity.derivedType = twin[0];
  derivedTypes.set(type, definition);
  declareBindings(cx, type, syntax);
}

function alignmentOf({ type, indirection }: Pick<Declaration, 'type' | 'indirection'>): number {
  if (indirection) return 4;
  if (type.base !== 'derived') return type.kind;
  return type.components.reduce((most, part) => Math.max(most, alignmentOf(part)), 1);
}

function roundUp(offset: number, alignment: number): number {
  return Math.ceil(offset / alignment) * alignment;
}

/** Adds the components to a type, one at a time. */
class Layout {
  isSound = true;
  private readonly cx: Context;
  private readonly defaults: { offset: number; bytes: Uint8Array }[] = [];

  constructor(
    private readonly type: DerivedType,
    private readonly definition: TypeDefinition,
  ) {
    this.cx = definition.cx;
  }

  attempt(work: () => void): void {
    if (!this.cx.resolution.reporter.guard(() => (work(), true))) this.isSound = false;
  }

  addFields(fields: readonly ast.Field[]): void {
    for (const field of fields) {
      if (field.kind === 'union') this.addUnion(field);
      else for (const item of field.entities) this.attempt(() => this.add(field, item));
    }
  }

  /** Each map is laid out from 0, and then moved to where the strictest of them may start. */
  private addUnion({ maps }: ast.Union): void {
    const { type, defaults } = this;
    const [before, firstComponent, firstDefault] = [
      type.size,
      type.components.length,
      defaults.length,
    ];
    let size = 0;
    for (const map of maps) {
      type.size = 0;
      this.addFields(map);
      size = Math.max(size, type.size);
    }
    const components = type.components.slice(firstComponent);
    const alignment = alignmentOf({ type: { ...type, components } });
    const start = roundUp(before, alignment);
    for (const part of [...components, ...defaults.slice(firstDefault)]) part.offset += start;
    type.size = start + roundUp(size, alignment);
    type.hasUnion = true;
  }

  extend(): void {
    const name = this.definition.syntax.extends;
    if (!name) return;
    const parent = derivedTypeNamed(this.cx, name);
    const { sequence, bind } = this.definitionOf(parent, name.at).syntax;
    if (sequence || bind)
      invalid(
        name.at,
        `${name.name} is ${bind ? 'BIND(C)' : 'a SEQUENCE type'}, so nothing extends it`,
      );
    Object.assign(this.type, {
      parent,
      parentName: name.name,
      size: parent.size,
      components: [...parent.components],
    });
    if (parent.defaults) this.defaults.push({ offset: 0, bytes: parent.defaults });
    this.inheritProcedures(parent, 0, parent.size);
  }

  private add(statement: ast.TypeStatement | ast.ProcedureStatement, item: ast.Entity): void {
    const { type, definition } = this;
    const { name, at } = item.name;
    if (name !== '%FILL' && findComponent(type, name))
      invalid(at, `${type.name} already has a component ${name}`);
    const declaration =
      statement.kind === 'type'
        ? this.declare(statement, item)
        : { name, type: PROCEDURE, dimensions: [], size: PROCEDURE.size };
    const offset = roundUp(type.size, alignmentOf(declaration));
    const component: Component = { ...declaration, offset };
    type.components.push(component);
    type.size = offset + component.size;
    if (type.size > MAX_DATA_BYTES) refuseSize(at, typeName(type), type.size);
    if (statement.kind === 'procedure') definition.procedureComponents.set(component, statement);
    const has = (wanted: ast.Access) => statement.attributes.some(({ kind }) => kind === wanted);
    if (has('private') || (definition.syntax.privateComponents && !has('public')))
      definition.hidden.add(component);
    const bytes = this.defaultOf(component, item);
    if (!bytes) return;
    definition.initialized.add(component);
    this.defaults.push({ offset, bytes });
  }

  finish(): void {
    const { type, defaults } = this;
    type.size = roundUp(type.size, alignmentOf({ type }));
    if (defaults.length === 0) return;
    type.defaults = new Uint8Array(type.size);
    for (const { offset, bytes } of defaults) type.defaults.set(bytes, offset);
  }

  /** For the objects of a type that lie in so many bytes from `start`. */
  private inheritProcedures(part: DerivedType, start: number, size: number): void {
    for (const { offset, target } of part.defaultProcedures ?? []) {
      for (let at = start; at < start + size; at += part.size)
        (this.type.defaultProcedures ??= []).push({ offset: at + offset, target });
    }
  }

  private definitionOf(type: DerivedType, at: Place): TypeDefinition {
    const help = 'define it first, or make this component a POINTER or ALLOCATABLE';
    return (
      this.cx.resolution.derivedTypes.get(type) ??
      invalid(at, `the definition of ${type.name} is not complete here`, help)
    );
  }

  private declare({ type, attributes }: ast.TypeStatement, item: ast.Entity) {
    const { name, at } = item.name;
    const entity: Entity = { name, at, owner: this.cx.scope.local };
    entity.declared = resolveType(this.cx, type, item.length);
    const shared = attributes.find((attribute) => attribute.kind === 'dimension');
    giveDimensions(entity, item.dimensions ?? shared?.dimensions, at);
    for (const attribute of attributes) {
      if (!COMPONENT_ATTRIBUTES.includes(attribute.kind))
        invalid(attribute.at, `a component cannot be ${attribute.kind.toUpperCase()}`);
      giveAttribute(entity, attribute, at);
    }
    const declaration = componentDeclaration(this.cx, entity);
    const { type: own, indirection } = declaration;
    if (own.base === 'derived' && !indirection && !INTRINSIC_DERIVED_TYPES.includes(own))
      this.definitionOf(own, type.at);
    return declaration;
  }

  /** Those between slashes, as in DATA. */
  private listedValues(component: Component, values: ast.DataValue[], at: Place): Uint8Array {
    const { cx } = this;
    const { name, indirection } = component;
    if (indirection)
      invalid(at, `${name} is ${indirection.toUpperCase()}, and cannot have a default value`);
    const what = `the default value of ${name}`;
    const element = { ...component, dimensions: [], size: elementBytes(component) ?? 0 };
    const bytes = new Uint8Array(component.size);
    let offset = 0;
    for (const { repeat, value } of values) {
      const stored = storedBytes(
        element,
        constantFor(cx, element, resolveConstant(cx, value, what), what),
      );
      const end =
        offset + (repeat ? constantInteger(cx, repeat, 'a repeat count') : 1) * element.size;
      if (end > bytes.length)
        invalid(value.at, `${name} has fewer elements than it is given values`);
      for (; offset < end; offset += element.size) bytes.set(stored, offset);
    }
    return bytes;
  }

  private defaultOf(component: Component, item: ast.Entity): Uint8Array | undefined {
    const { name, type, indirection, offset, size } = component;
    const { initial, initialTarget, data } = item;
    if (data) return this.listedValues(component, data, item.at);
    if (initialTarget) {
      if (type === PROCEDURE && initialTarget.kind === 'name') {
        const target = defaultProcedure(this.cx, initialTarget);
        (this.type.defaultProcedures ??= []).push({ offset, target });
      } else requireNull(this.cx, component, initialTarget);
      return new Uint8Array(size);
    }
    if (initial) {
      if (indirection)
        invalid(
          initial.at,
          `${name} is ${indirection.toUpperCase()}, and cannot have a default value`,
        );
      const what = `the default value of ${name}`;
      const value = resolveConstant(this.cx, initial, what);
      return storedBytes(component, constantFor(this.cx, component, value, what));
    }
    if (indirection || type.base !== 'derived' || !type.defaults) return undefined;
    this.inheritProcedures(type, offset, size);
    return storedBytes(component, {
      op: 'constant',
      type,
      shape: [],
      value: type.defaults,
      at: item.at,
    });
  }
}

const COMPONENT_ATTRIBUTES = 'dimension allocatable pointer contiguous public private'.split(' ');

/** SEQUENCE and BIND(C) types are the same wherever they are defined alike. */
function isSameType(...both: [DerivedType, TypeDefinition][]): boolean {
  const [[a], [b]] = both;
  if (a.name !== b.name || a.components.length !== b.components.length) return false;
  if (!both.every(([, { syntax, hidden }]) => (syntax.sequence || syntax.bind) && !hidden.size))
    return false;
  const spell = (owner: DerivedType) =>
    owner.components.map((component) => {
      const { name, type, indirection, dimensions, offset } = component;
      return [
        name,
        offset,
        typeName(type),
        indirection,
        elementBytes(component),
        dimensions.map(extentOf),
      ];
    });
  const [left, right] = [a, b].map((type) => JSON.stringify([spell(type), type.defaults?.join()]));
  return left === right;
}
