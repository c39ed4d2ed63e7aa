/** One reference to an intrinsic or library procedure, as its lowering sees it. */

import type { Place } from '../../diagnostics/diagnostic.js';
import type { Site } from '../../diagnostics/fault.js';
import { add, convert, int, read, select, service, sign } from '../build/build.js';
import type { Expression, Span } from '../../program/expressions.js';
import type { ServiceName } from '../../program/services.js';
import { isArray } from '../../typed/expressions.js';
import { passedDummy } from '../../typed/procedures.js';
import type * as typed from '../../typed/tree.js';
import { INTEGER, INTEGER8, type Type } from '../../typed/types.js';
import { broadcast, frozen, type ArrayValue } from '../core/arrays.js';
import type { Context } from '../core/context.js';
import { objectOf, type Stored } from '../core/descriptor.js';
import { assignTo, designatedValue, store } from '../core/designated.js';
import { spanOfDesignated, type Designated } from '../core/instances.js';
import { spanOfText } from '../core/text.js';
import {
  asScalar,
  asStructure,
  asText,
  convertNumber,
  integer,
  type Scalar,
  type Text,
  type Value,
} from '../core/values.js';
import { newObject, reinterpreted } from '../core/views.js';

export type FunctionLowering = (call: Invocation) => Value;
export type SubroutineLowering = (call: Invocation) => void;
export type FunctionTable = Record<string, (call: Invocation) => Value | ArrayValue>;
export type SubroutineTable = Record<string, SubroutineLowering>;

export interface ArgumentLowering {
  value(cx: Context, node: typed.Expression): Value;
  array(cx: Context, node: typed.Expression): ArrayValue;
  locate(cx: Context, node: typed.Expression): Designated | undefined;
  storage(cx: Context, node: typed.Expression): Stored;
  isPresent(cx: Context, node: typed.Designator): Expression;
  target(cx: Context, node: typed.Designator): Designated;
}

/** An argument is lowered when it is first asked for. Its signature has checked it. */
export class Invocation {
  readonly name: string;
  readonly at: Place;
  readonly site: Site;
  /** Of a function's result. */
  readonly type: Type;
  private readonly args: typed.IntrinsicCall['args'];
  private readonly values: (Value | undefined)[] = [];

  constructor(
    readonly cx: Context,
    node: typed.IntrinsicCall & { type?: Type },
    private readonly lower: ArgumentLowering,
  ) {
    ({ name: this.name, at: this.at, args: this.args } = node);
    this.type = node.type ?? INTEGER;
    this.site = cx.lowering.site(node.at);
  }

  get count(): number {
    return this.args.length;
  }

  has(i: number): boolean {
    return this.args[i] !== undefined;
  }

  value(i: number): Value {
    return (this.values[i] ??= this.lower.value(this.cx, this.node(i)));
  }

  scalar(i: number): Scalar {
    return asScalar(this.value(i));
  }

  /** All the arguments, which are numbers or logical values. */
  codes(): Expression[] {
    return this.args.map((_, i) => this.scalar(i).code);
  }

  /** An optional number, in the type of what stands for it if it is left out, here or by the caller. */
  optional(i: number, absent: Expression): Expression {
    const given = () => convert(absent.type, this.scalar(i).code);
    const isPresent = this.isPresent(i);
    if (isPresent.op === 'constant') return isPresent.value ? given() : absent;
    return select(isPresent, this.cx.frame.sequence(given), absent);
  }

  /** An i32. With `absent`, it is optional. */
  integer(i: number, absent?: number): Expression {
    return absent === undefined
      ? convert('i32', this.scalar(i).code)
      : this.optional(i, int(absent));
  }

  /** False if it is left out. */
  flag(i: number): Expression {
    return this.integer(i, 0);
  }

  text(i: number): Text {
    return asText(this.value(i));
  }

  span(i: number): Span {
    return spanOfText(this.cx, this.text(i), this.site);
  }

  /** An i32 as the result, which may be of another kind. */
  counted(code: Expression): Scalar {
    return convertNumber(integer(code), this.type);
  }

  /** The result, whose type is that of an intrinsic module and holds one integer. */
  wrapped(code: Expression): Value {
    const result = newObject(this.cx, { type: this.type }, [], this.site);
    store(this.cx, this.integerIn(result), integer(code));
    return designatedValue(result);
  }

  /** The integer that an argument of such a type holds. */
  unwrapped(i: number): Expression {
    return asScalar(designatedValue(this.integerIn(asStructure(this.value(i))))).code;
  }

  /** An argument that may be a whole array, if it is a variable. */
  designated(i: number): Designated | undefined {
    return this.lower.locate(this.cx, this.node(i));
  }

  variable(i: number): Designated {
    return this.designated(i) ?? objectOf(this.stored(i));
  }

  /** An array argument. A scalar one, such as a MASK, is an array with no extents. */
  array(i: number): ArrayValue {
    const node = this.node(i);
    return isArray(node)
      ? this.lower.array(this.cx, node)
      : broadcast(frozen(this.cx, this.value(i), this.site), []);
  }

  /** Any argument in memory. A pointer or an allocatable is its descriptor, and need not be set. */
  stored(i: number): Stored {
    return this.lower.storage(this.cx, this.node(i));
  }

  /** False for an optional dummy argument that is absent. */
  isPresent(i: number): Expression {
    const node = this.args.at(i);
    if (node?.op === 'procedure') return sign('ne', this.scalar(i).code);
    const isOptional = node?.op === 'designator' && passedDummy(node)?.optional;
    return isOptional ? this.lower.isPresent(this.cx, node) : int(Number(node !== undefined));
  }

  /** Emits what `work` emits, for when an optional argument is present. */
  ifPresent(i: number, work: () => void): void {
    if (this.has(i)) this.cx.frame.provided(this.isPresent(i), work);
  }

  /** An argument that the procedure defines. */
  target(i: number): Designated {
    return this.lower.target(this.cx, this.designator(i));
  }

  storage(i: number, target = this.target(i)): Span {
    return spanOfDesignated(this.cx, target, this.node(i).at);
  }

  /** Gives a value to a numeric argument, unless it is left out. */
  define(i: number, value: Scalar): void {
    this.ifPresent(i, () => assignTo(this.cx, this.target(i), value, this.node(i).at));
  }

  /** Gives values to the first elements of an array argument. */
  defineElements(i: number, values: Scalar[]): void {
    const target = this.target(i);
    const first = target.isArray
      ? read(target.reference.variable.dimensions[0].lower)
      : this.once(target.reference.subscripts[0]);
    values.forEach((value, k) => {
      const reference = { ...target.reference, subscripts: [add(first, int(k))] };
      assignTo(this.cx, { ...target, reference, isArray: false }, value, this.node(i).at);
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

  node(i: number): typed.Expression {
    const node = this.args[i];
    if (!node) throw new Error(`${this.name} lacks argument ${i + 1}`);
    return node;
  }

  private integerIn({ type, reference }: Designated): Designated {
    return reinterpreted(this.cx, reference, { type: type.size === 8 ? INTEGER8 : INTEGER });
  }

  private designator(i: number): typed.Designator {
    const node = this.node(i);
    if (node.op !== 'designator')
      throw new Error(`argument ${i + 1} of ${this.name} is no variable`);
    return node;
  }
}
