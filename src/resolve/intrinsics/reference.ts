/** One reference to an intrinsic or library procedure, as its signature sees it. */

import type * as ast from '../../ast/ast.js';
import type { Place } from '../../diagnostics/diagnostic.js';
import { plural } from '../../diagnostics/plural.js';
import { invalid, refuse } from '../../diagnostics/reporter.js';
import { numberOf } from '../../typed/constants.js';
import { isArray } from '../../typed/expressions.js';
import type { Characteristics, Designator, Expression } from '../../typed/tree.js';
import { CHARACTER, typeName, type Base, type Type } from '../../typed/types.js';
import type { Context } from '../core/context.js';
import {
  asText,
  convert,
  describeValue,
  requireKnownSize,
  unify,
  withType,
} from '../core/conversions.js';
import { requireWholeNumber } from '../core/folding.js';
import { typeWithKind } from '../core/kinds.js';
import { isExpression } from '../core/syntax-walk.js';

/**
 * The keywords of the arguments, such as `A KIND?` or `A1 A2 ...`, and a function that checks them.
 * A question mark makes an argument optional, and `A|B` is one that has two keywords.
 */
export type Signature<Result> = readonly [keywords: string, check: (call: Reference) => Result];

/** What the result is like or, where no more is to be done, the result itself. */
export type FunctionSignature = Signature<Type | Characteristics | Expression>;

export type FunctionTable = Record<string, FunctionSignature>;
export type SubroutineTable = Record<string, Signature<unknown>>;

export type CallSyntax = Pick<ast.Application, 'name' | 'arguments' | 'at'>;

export interface ArgumentResolver {
  object(node: ast.Expression): Expression;
  target(node: ast.Expression): Designator;
  /** As an actual argument, which may be a procedure. */
  actual(node: ast.Expression): Expression;
  /** As the target of a procedure pointer. */
  procedure(node: ast.Expression): Expression;
}

export const ORDERED: readonly Base[] = ['integer', 'real'];
export const NUMERIC: readonly Base[] = ['integer', 'real', 'complex'];

function describeBase(base: Base): string {
  return base === 'derived' ? 'of a derived type' : base.toUpperCase();
}

export class Reference {
  readonly name: string;
  readonly at: Place;
  /** The arguments that the signature has asked for, as it has left them. A KIND is not one. */
  readonly args: (Expression | undefined)[] = [];
  private readonly nodes: (ast.Expression | undefined)[] = [];
  /** How many arguments have no keyword. */
  private positional = 0;

  constructor(
    readonly cx: Context,
    keywords: string,
    node: CallSyntax,
    private readonly resolver: ArgumentResolver,
    readonly isElemental: boolean,
  ) {
    this.name = node.name.name;
    this.at = node.at;
    this.associate(keywords, node.arguments);
  }

  get count(): number {
    return this.nodes.length;
  }

  has(i: number): boolean {
    return this.nodes[i] !== undefined;
  }

  /** Takes the arguments without keywords, from `i` on, for those one place later. */
  skip(i: number): void {
    if (i >= this.positional || this.has(this.positional)) return;
    for (const list of [this.nodes, this.args]) {
      for (let to = this.positional; to > i; to--) list[to] = list[to - 1];
      list[i] = undefined;
    }
  }

  actual(i: number): Expression {
    return (this.args[i] = this.resolver.actual(this.node(i)));
  }

  procedure(i: number): Expression {
    return (this.args[i] = this.resolver.procedure(this.node(i)));
  }

  /** An argument of which nothing is demanded. */
  object(i: number): Expression {
    return (this.args[i] ??= this.resolver.object(this.node(i)));
  }

  /** A scalar, unless the procedure is elemental. */
  value(i: number): Expression {
    if (!this.isElemental) this.requireRank(i, 0);
    return requireKnownSize(this.object(i));
  }

  /** A scalar or an array, of one of these types if they are given. */
  anyRank(i: number, bases?: readonly Base[]): Expression {
    const value = (this.args[i] = withType(this.cx, requireKnownSize(this.object(i))));
    if (bases && !bases.includes(value.type.base)) this.wrongBase(i, bases, describeValue(value));
    return value;
  }

  array(i: number, bases?: readonly Base[]): Expression {
    const value = this.anyRank(i, bases);
    return isArray(value) ? value : this.wrongType(i, 'an array', 'a scalar');
  }

  requireRank(i: number, rank: number): void {
    const found = this.object(i).shape.length;
    const describe = (count: number) => (count === 0 ? 'a scalar' : `an array of rank ${count}`);
    if (found !== rank) this.wrongType(i, describe(rank), describe(found));
  }

  /** The value of a DIM argument, if it is constant. */
  dimension(i: number, rank: number): number | undefined {
    const dim = numberOf(this.operand(i, ['integer']));
    if (dim === undefined || (dim >= 1 && dim <= rank)) return dim;
    this.wrongType(i, rank === 1 ? '1' : `a dimension from 1 to ${rank}`, String(dim));
  }

  /** `value`, which is argument `i`, in the type of the first argument. Only the kind may differ. */
  likeFirst(i: number, value: Expression): Expression {
    const { type } = this.object(0);
    if (type.base === 'derived' ? value.type !== type : value.type.base !== type.base)
      this.wrongType(i, typeName(type), describeValue(value));
    return value.type === type ? value : this.convert(i, type);
  }

  /** An argument of one of these types. A typeless one becomes `typeless`, or else an integer. */
  operand(i: number, bases: readonly Base[], typeless?: Type): Expression {
    const value = (this.args[i] = withType(this.cx, this.value(i), typeless));
    return bases.includes(value.type.base) ? value : this.wrongBase(i, bases, describeValue(value));
  }

  /** Converts all the arguments, which have one of these types, to their common type. */
  unified(bases: readonly Base[]): Type {
    const given = [...this.nodes.keys()].filter((i) => this.has(i));
    const operands = given.map((i) => this.operand(i, bases));
    this.args.splice(0, this.count, ...unify(this.cx, operands));
    return this.value(0).type;
  }

  convert(i: number, type: Type): Expression {
    return (this.args[i] = convert(this.cx, this.object(i), type, this.at));
  }

  text(i: number): Expression {
    const value = this.value(i);
    if (value.type !== CHARACTER) this.wrongType(i, 'CHARACTER', describeValue(value));
    return (this.args[i] = asText(value, 'an argument'));
  }

  /** The type that a KIND argument asks for, in place of `plain`. */
  kind(i: number, plain: Type): Type {
    // A REAL result may have its kind from an argument.
    if (!this.has(i)) return plain.base === 'real' ? plain : this.cx.unit.defaultOf(plain);
    const node = this.node(i);
    const kind = requireWholeNumber(this.resolver.object(node), 'a kind');
    return typeWithKind(plain.base, kind, node.at);
  }

  /** An argument that the procedure defines. */
  target(i: number, bases?: readonly Base[]): Designator {
    const target = (this.args[i] = this.resolver.target(this.node(i)));
    const { type } = target;
    return !bases || bases.includes(type.base) ? target : this.wrongBase(i, bases, typeName(type));
  }

  wrongBase(i: number, bases: readonly Base[], found: string): never {
    this.wrongType(i, bases.map(describeBase).join(' or '), found);
  }

  wrongType(i: number, wanted: string, found: string): never {
    const which = this.count === 1 ? 'the argument' : `argument ${i + 1}`;
    const message = `${which} of ${this.name} must be ${wanted}, and this is ${found}`;
    refuse('argument-mismatch', this.node(i).at, message);
  }

  private node(i: number): ast.Expression {
    return this.nodes[i] ?? this.mismatch(`${this.name} needs its argument ${i + 1}`);
  }

  private associate(keywords: string, args: readonly ast.Argument[]): void {
    const { name } = this;
    const words = keywords.split(' ').filter((word) => word !== '' && word !== '...');
    const names = words.map((word) => word.replace('?', ''));
    if (args.length > words.length && !keywords.endsWith('...')) {
      const takes = `${keywords.includes('?') ? 'at most ' : ''}${plural(words.length, 'argument')}`;
      this.mismatch(`${name} takes ${takes}, but is given ${args.length}`);
    }
    args.forEach((argument, position) => {
      if (isExpression(argument)) {
        this.nodes[position] = argument;
        this.positional++;
        return;
      }
      const { at } = argument;
      if (argument.kind !== 'keyword') invalid(at, `an argument of ${name} must be an expression`);
      const keyword = argument.keyword.name;
      const numbered = keywords.endsWith('...') && /^A([1-9]\d?)$/.exec(keyword);
      const index = numbered
        ? Number(numbered[1]) - 1
        : names.findIndex((one) => one.split('|').includes(keyword));
      if (index < 0)
        invalid(at, `${name} has no argument ${keyword}`, `it has ${names.join(', ')}`);
      if (this.has(index)) invalid(at, `the argument ${keyword} of ${name} is given twice`);
      this.nodes[index] = argument.value;
    });
    const missing = words.findIndex((word, i) => !word.endsWith('?') && !this.has(i));
    if (missing >= 0) this.mismatch(`${name} needs its argument ${names[missing]}`);
  }

  private mismatch(message: string): never {
    refuse('argument-mismatch', this.at, message);
  }
}
