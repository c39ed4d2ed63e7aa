/** The actions for headers, attributes and definitions. */

import type * as Ast from '../src/ast/ast.js';
import { ASSIGNMENT_NAME, operatorName } from '../src/ast/generic-names.js';
import type { Bindings, Header, Line, TypeHead } from '../src/ast/lines.js';
import type { Place } from '../src/diagnostics/diagnostic.js';
import { Refusal } from '../src/source/report.js';
import { oneOf, operator, type Specifier } from './actions.js';
import type { Token } from './lexer.js';
import { refuseTypeParameters } from './type-actions.js';

// Program units

export function header(
  parts: Pick<Ast.UnitHeader, 'kind' | 'at'> & Partial<Ast.UnitHeader>,
  prefixes: (Token | Ast.TypeSpec)[] = [],
  length?: Ast.Length,
): Header {
  const { at, dummies = [] } = parts;
  const types = prefixes.filter((prefix) => 'base' in prefix);
  if (types.length > (parts.kind === 'function' ? 1 : 0)) {
    throw new Refusal('syntax', at, 'only a FUNCTION has a type, and only one');
  }
  if (length && (types.length === 0 || 'name' in types[0])) {
    throw new Refusal('syntax', length.at, 'a length needs an intrinsic type before FUNCTION');
  }
  const type = length ? { ...types[0], length } : types.at(0);
  const has = (word: string) =>
    prefixes.some((prefix) => 'text' in prefix && prefix.text === word) || undefined;
  const [pure, impure, elemental] = ['PURE', 'IMPURE', 'ELEMENTAL'].map(has);
  if (pure && impure) throw new Refusal('syntax', at, 'a procedure cannot be both PURE and IMPURE');
  const recursive = !!has('RECURSIVE');
  return {
    kind: 'header',
    header: { ...parts, dummies, type, recursive, pure, impure, elemental },
    at,
  };
}

export function genericOperator(token: Token, at: Place): Ast.GenericName {
  const name = operatorName(token.type === 'definedOperator' ? token.text : operator(token));
  return { kind: 'name', name, at };
}

export function genericAssignment(_: unknown[], at: Place): Ast.GenericName {
  return { kind: 'name', name: ASSIGNMENT_NAME, at };
}

// IMPLICIT

export function letterRange([from, to = from]: Token[], at: Place) {
  const [first, last] = [from.text, to.text];
  if (first.length > 1 || last.length > 1 || first > last) {
    throw new Refusal('syntax', at, 'expected a letter, or two in alphabetical order as in A-H');
  }
  return { first, last, at };
}

export function implicitNone(words: Token[], at: Place): Line {
  const types: Ast.ImplicitNone = { kind: 'implicitNone', at };
  const external: Ast.ImplicitNoneExternal = { kind: 'implicitNoneExternal', at };
  if (words.every(({ text }) => text === 'TYPE')) return types;
  if (words.every(({ text }) => text === 'EXTERNAL')) return external;
  return { kind: 'several', statements: [types, external], at };
}

// Attributes

const KEYWORD_ATTRIBUTES = [
  ...(['parameter', 'save', 'external', 'intrinsic', 'volatile', 'public', 'private'] as const),
  ...(['allocatable', 'pointer', 'target', 'contiguous', 'optional', 'value'] as const),
  ...(['protected', 'asynchronous', 'automatic', 'pass', 'nopass'] as const),
];

const PROCEDURE_ATTRIBUTES = new Set<string>([
  ...(['public', 'private', 'protected', 'bind', 'intent', 'optional'] as const),
  ...(['pointer', 'save', 'pass', 'nopass'] as const),
]);

export const BINDING_ATTRIBUTES = [
  'public',
  'private',
  'pass',
  'nopass',
  'deferred',
  'non_overridable',
] as const;

export function keywordAttribute<Word extends string>(what: string, words: readonly Word[]) {
  const wordOf = oneOf(what, words);
  return (tokens: Token[], at: Place) => ({ kind: wordOf(tokens, at), at });
}

export function attribute(tokens: Token[], at: Place): Ast.Attribute {
  const [{ text }] = tokens;
  if (text === 'KIND' || text === 'LEN') refuseTypeParameters(at);
  if (text === 'STATIC') return { kind: 'save', at };
  return { kind: oneOf('an attribute', KEYWORD_ATTRIBUTES)(tokens, at), at };
}

export function bind(
  language: Ast.Name,
  specifier: Specifier | undefined,
  at: Place,
): Ast.BindAttribute {
  if (language.name !== 'C') {
    throw new Refusal('syntax', language.at, `expected C, but found ${language.name}`);
  }
  if (!specifier) return { kind: 'bind', at };
  const { keyword, value } = specifier;
  if (keyword === 'NAME' && value.kind !== 'star') return { kind: 'bind', name: value, at };
  throw new Refusal('syntax', specifier.at, "expected NAME='name'");
}

interface AnyAttribute {
  kind: string;
  at: Place;
}

const OPPOSITES: Record<string, string | undefined> = { public: 'private', pass: 'nopass' };

/** Refuses an attribute that is given twice or with its opposite, or that `what` cannot have. */
function checkAttributes(
  list: AnyAttribute[],
  what: string,
  isAllowed = (_: string) => true,
): void {
  const seen = new Set<string>();
  for (const { kind, at } of list) {
    const word = kind.toUpperCase();
    if (!isAllowed(kind)) throw new Refusal('syntax', at, `${what} cannot be ${word}`);
    if (seen.has(kind)) throw new Refusal('syntax', at, `${word} is given twice`);
    const opposite = [...seen].find(
      (other) => OPPOSITES[other] === kind || OPPOSITES[kind] === other,
    );
    if (opposite) {
      throw new Refusal(
        'syntax',
        at,
        `${what} cannot be both ${opposite.toUpperCase()} and ${word}`,
      );
    }
    seen.add(kind);
  }
}

const has = (list: AnyAttribute[], kind: string) => list.some((item) => item.kind === kind);

function accessIn(list: AnyAttribute[]): Ast.Access | undefined {
  return has(list, 'public') ? 'public' : has(list, 'private') ? 'private' : undefined;
}

export function typeStatement(
  type: Ast.TypeSpec,
  attributes: Ast.Attribute[],
  entities: Ast.Entity[],
  at: Place,
): Ast.TypeStatement {
  checkAttributes(attributes, 'a variable', (kind) => kind !== 'pass' && kind !== 'nopass');
  return { kind: 'type', type, attributes, entities, at };
}

export function procedure(
  model: Ast.TypeSpec | undefined,
  attributes: Ast.Attribute[],
  entities: Ast.Entity[],
  at: Place,
): Ast.ProcedureStatement {
  checkAttributes(attributes, 'a procedure', (kind) => PROCEDURE_ATTRIBUTES.has(kind));
  // In `PROCEDURE(F)` the name is all of the type, as it is not in `PROCEDURE(TYPE(T))`.
  const name = model && 'name' in model ? model.name : undefined;
  return name?.kind === 'name' && name.at.column === model?.at.column
    ? { kind: 'procedure', interface: name, attributes, entities, at }
    : { kind: 'procedure', type: model, attributes, entities, at };
}

// Derived types

export function typeHead(
  name: Ast.Name,
  attributes: (AnyAttribute & { parent?: Ast.Name })[],
  at: Place,
): TypeHead {
  checkAttributes(attributes, 'a type');
  const parts = {
    name,
    access: accessIn(attributes),
    extends: attributes.find(({ parent }) => parent)?.parent,
    abstract: has(attributes, 'abstract'),
    bind: has(attributes, 'bind'),
  };
  return { kind: 'typeHead', parts, at };
}

export function specificBindings(
  model: Ast.Name | undefined,
  attributes: AnyAttribute[],
  procedures: [Ast.Name, Ast.Name?][],
  at: Place,
): Bindings {
  checkAttributes(attributes, 'a binding');
  const deferred = has(attributes, 'deferred');
  if (deferred !== !!model || (deferred && procedures.some(([, target]) => target))) {
    throw new Refusal('syntax', at, 'a DEFERRED binding, and no other, names an interface', {
      help: 'write PROCEDURE(interface), DEFERRED :: name, or else PROCEDURE :: name => procedure',
    });
  }
  const pass = attributes.find((item): item is Ast.PassAttribute =>
    /^(?:no)?pass$/.test(item.kind),
  );
  const bindings = procedures.map(([name, target]): Ast.Binding => ({
    kind: 'specificBinding',
    name,
    procedure: model ?? target ?? name,
    deferred,
    nonOverridable: has(attributes, 'non_overridable'),
    pass,
    access: accessIn(attributes),
    at: name.at,
  }));
  return { kind: 'bindings', bindings, at };
}

export function genericBinding(
  attributes: AnyAttribute[],
  name: Ast.GenericName,
  bindings: Ast.Name[],
  at: Place,
): Bindings {
  checkAttributes(
    attributes,
    'a GENERIC binding',
    (kind) => kind === 'public' || kind === 'private',
  );
  const access = accessIn(attributes);
  return {
    kind: 'bindings',
    bindings: [{ kind: 'genericBinding', name, bindings, access, at }],
    at,
  };
}

export function finalBindings(procedures: Ast.Name[], at: Place): Bindings {
  const bindings = procedures.map((procedure): Ast.Binding => ({
    kind: 'finalBinding',
    procedure,
    at: procedure.at,
  }));
  return { kind: 'bindings', bindings, at };
}
