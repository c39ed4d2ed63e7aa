/** One reference to an intrinsic or library procedure, as its lowering sees it. */

import { plural } from '../../diagnostics/plural.js';
import type { Place } from '../../diagnostics/diagnostic.js';
import type { Expression, Span } from '../../program/expressions.js';
import type { Site } from '../../program/program.js';
import type { ServiceName } from '../../program/services.js';
import type * as ast from '../../syntax/ast.js';
import { add, convert, int, read, service } from '../core/build.js';
import type { Context } from '../core/context.js';
import { invalid, refuse } from '../core/reporter.js';
import { isExpression } from '../core/syntax-walk.js';
import { CHARACTER, typeName, typeWithKind, type Base, type Type } from '../core/types.js';
import {
  convertValue,
  describeValue,
  literal,
  naturalType,
  type Scalar,
  type Text,
  type Value,
} from '../core/values.js';
import { constantInteger } from '../expressions/constants.js';
import {
  assignTo,
  designate,
  designateTarget,
  spanOfDesignated,
  type Designated,
} from '../expressions/designators.js';
import { lower } from '../expressions/expressions.js';
import { spanOfText } from '../expressions/text.js';

/**
 * The keywords of the arguments, such as `A KIND?` or `A1 A2 ...`, and the lowering. A question mark
 * makes an argument optional.
 */
export type Intrinsic<Result> = readonly [keywords: string, lower: (call: Invocation) => Result];
export type FunctionTable = Record<string, Intrinsic<Value>>;
export type SubroutineTable = Record<string, Intrinsic<void>>;

export class Invocation {
  readonly site: Site;
  private readonly nodes: (ast.Expression | undefined)[] = [];
  private readonly values: (Value | undefined)[] = [];

  constructor(
    readonly cx: Context,
    readonly name: string,
    readonly at: Place,
    keywords: string,
    args: readonly ast.Argument[],
  ) {
    this.site = cx.compilation.site(at);
    const words = keywords.split(' ').filter((word) => word !== '' && word !== '...');
    const names = words.map((word) => word.replace('?', ''));
    if (args.length > words.length && !keywords.endsWith('...')) {
      this.mismatch(
        `${name} takes ${keywords.includes('?') ? 'at most ' : ''}${plural(words.length, 'argument')}, but is given ${args.length}`,
      );
    }
    args.forEach((argument, position) => {
      if (isExpression(argument)) {
        this.nodes[position] = argument;
      } else if (argument.kind === 'keyword') {
        const index = names.indexOf(argument.keyword.name);
        if (index < 0)
          invalid(
            argument.at,
            `${name} has no argument ${argument.keyword.name}`,
            `it has ${names.join(', ')}`,
          );
        if (this.has(index))
          invalid(argument.at, `the argument ${names[index]} of ${name} is given twice`);
        this.nodes[index] = argument.value;
      } else {
        invalid(argument.at, `an argument of ${name} must be an expression`);
      }
    });
    const missing = words.findIndex((word, i) => !word.endsWith('?') && !this.has(i));
    if (missing >= 0) this.mismatch(`${name} needs its argument ${names[missing]}`);
  }

  get count(): number {
    return this.nodes.length;
  }

  has(i: number): boolean {
    return this.nodes[i] !== undefined;
  }

  node(i: number): ast.Expression {
    return this.nodes[i] ?? this.mismatch(`${this.name} needs its argument ${i + 1}`);
  }

  value(i: number): Value {
    return (this.values[i] ??= lower(this.cx, this.node(i)));
  }

  /** Changes an argument, for a specific name that stands for a generic one. */
  replace(i: number, value: Value): void {
    this.values[i] = value;
  }

  /** An argument of one of these types. A typeless one becomes `typeless`, or else an integer. */
  scalar(i: number, bases: readonly Base[], typeless?: Type): Scalar {
    const given = this.value(i);
    const value =
      given.kind === 'boz' || given.kind === 'hollerith'
        ? convertValue(given, typeless ?? naturalType(given), this.at)
        : given;
    if (value.kind === 'scalar' && bases.includes(value.type.base)) return value;
    this.wrongType(i, bases.join(' or ').toUpperCase(), describeValue(value));
  }

  /** An i32; `absent` stands for an argument that is left out. */
  integer(i: number, absent = 0): Expression {
    return this.has(i) ? convert('i32', this.scalar(i, ['integer']).code) : int(absent);
  }

  /** False if it is left out. */
  flag(i: number): Expression {
    return this.has(i) ? convert('i32', this.scalar(i, ['logical', 'integer']).code) : int(0);
  }

  text(i: number): Text {
    const value = this.value(i);
    if (value.kind === 'hollerith') return literal(value.value);
    return value.kind === 'text' ? value : this.wrongType(i, 'CHARACTER', describeValue(value));
  }

  span(i: number): Span {
    return spanOfText(this.cx, this.text(i), this.site);
  }

  /** The type that a KIND argument asks for, in place of `plain`. */
  kind(i: number, plain: Type): Type {
    if (!this.has(i)) return plain;
    return typeWithKind(
      plain.base,
      constantInteger(this.cx, this.node(i), 'a kind'),
      this.node(i).at,
    );
  }

  /** An argument that may be a whole array, if it is a variable. */
  designated(i: number): Designated | undefined {
    return designate(this.cx, this.node(i));
  }

  /** An argument that the procedure defines. */
  target(i: number, ...bases: Base[]): Designated {
    const target = designateTarget(this.cx, this.node(i));
    const { type } = target.datum;
    return bases.includes(type.base)
      ? target
      : this.wrongType(i, bases.join(' or ').toUpperCase(), typeName(type));
  }

  storage(i: number, target = this.target(i, CHARACTER.base)): Span {
    return spanOfDesignated(this.cx, target, this.node(i).at);
  }

  /** Gives a value to a numeric argument, unless it is left out. */
  define(i: number, value: Scalar | ((type: Type) => Scalar)): void {
    if (!this.has(i)) return;
    const target = this.target(i, 'integer', 'real');
    assignTo(
      this.cx,
      target,
      typeof value === 'function' ? value(target.datum.type) : value,
      this.node(i),
    );
  }

  /** Gives values to the first elements of an array argument. */
  defineElements(i: number, values: Scalar[]): void {
    const target = this.target(i, 'integer', 'real');
    const { dimensions } = target.datum.variable;
    if (dimensions.length !== 1) this.wrongType(i, `an array of ${values.length} elements`, 'not');
    const first = target.isArray
      ? read(dimensions[0].lower)
      : this.cx.frame.once(target.reference.subscripts[0]);
    values.forEach((value, k) => {
      const reference = { ...target.reference, subscripts: [add(first, int(k))] };
      assignTo(this.cx, { ...target, reference, isArray: false }, value, this.node(i));
    });
  }

  once(code: Expression): Expression {
    return this.cx.frame.once(code);
  }

  service(name: ServiceName, ...args: (Expression | Span)[]): Expression {
    return service(name, this.site, ...args);
  }

  emitService(name: ServiceName, ...args: (Expression | Span)[]): void {
    this.cx.frame.emitService(name, this.site, ...args);
  }

  wrongType(i: number, wanted: string, found: string): never {
    const which = this.count === 1 ? 'the argument' : `argument ${i + 1}`;
    refuse(
      'argument-mismatch',
      this.node(i).at,
      `${which} of ${this.name} must be ${wanted}, and this is ${found}`,
    );
  }

  private mismatch(message: string): never {
    refuse('argument-mismatch', this.at, message);
  }
}
