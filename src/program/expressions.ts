/** Typed expressions. Operands are evaluated from left to right, and every conversion is a node. */

import type { MathFunction } from './math.js';
import type { Site, ValueType, Variable } from './program.js';
import type { ServiceName } from './services.js';
import type { Statement } from './statements.js';

/**
 * A place in memory. Subscripts are i32, evaluated and checked one at a time from the left. With no
 * subscripts it is the variable's first byte. Each Reference to a user's variable has its own site.
 */
export interface Reference {
  readonly variable: Variable;
  readonly subscripts: readonly Expression[];
  /** Moves on to character `first`. Unless `last < first`, both must lie in 1..length. */
  readonly substring?: { readonly first: Expression; readonly last: Expression };
  /** An element passed to a dummy array, which checks for itself: `upper + 1` is let through. */
  readonly mayPassEnd?: true;
  readonly at: Site;
}

/** `length` bytes from `start`: a CHARACTER value, a whole array, or an argument of a service. */
export interface Span {
  readonly start: Reference;
  readonly length: Expression;
}

/**
 * Integer results wrap, and f32 results are rounded to single. The result has the operand's type,
 * except for `real` and `imaginary`.
 */
export type UnaryOperator =
  | 'negate'
  | 'abs' // integer, real
  | 'complement' // integer
  | 'extend8' // i32: sign-extends the low bits
  | 'extend16'
  | 'sqrt' // real
  | 'truncate'
  | 'floor'
  | 'ceiling'
  | 'conjugate' // complex
  | 'real'
  | 'imaginary';

/** Both operands and the result have one type, except that `complex` pairs two reals. */
export type BinaryOperator =
  | 'add'
  | 'subtract'
  | 'multiply' // complex: (ac - bd, ad + bc), each operation rounded
  | 'divide' // integer, real. An integer zero divisor is a fault; MIN / -1 wraps.
  | 'remainder' // integer, with the sign of the dividend
  | 'min' // right < left ? right : left
  | 'max' // left < right ? right : left
  | 'and' // integer, bitwise
  | 'or'
  | 'xor'
  | 'shiftLeft' // integer; the count is taken modulo the width
  | 'shiftRight'
  | 'shiftRightUnsigned'
  | 'copySign' // real. A NaN on the right counts as negative, since no engine keeps its sign.
  | 'complex';

export type Comparison = 'eq' | 'ne' | 'lt' | 'le' | 'gt' | 'ge';

export type Expression = Readonly<
  | { op: 'constant'; type: 'i32' | 'f32' | 'f64'; value: number }
  | { op: 'constant'; type: 'i64'; value: bigint }
  | { op: 'load'; type: ValueType; from: Reference }
  /** `lent` marks one that a traversal makes for storage which only the runtime gets to see. */
  | { op: 'address'; type: 'i32'; of: Reference; lent?: true }
  | { op: 'unary'; type: ValueType; operator: UnaryOperator; operand: Expression }
  | Binary
  /** Of two integers or two reals of one type; yields 0 or 1. */
  | { op: 'compare'; type: 'i32'; operator: Comparison; left: Expression; right: Expression }
  /**
   * Between integer and real types, or between the two complex types. A real is truncated to an
   * integer, and gives the most negative one when it is NaN or out of range, as on x86.
   */
  | { op: 'convert'; type: ValueType; operand: Expression }
  /** Evaluates only the operand that it picks. Also stands for .AND. and .OR. */
  | { op: 'select'; type: ValueType; condition: Expression; then: Expression; else: Expression }
  /** A pure function. `mathFunction` defines its bits, and `mathExportName` names it in Wasm. */
  | { op: 'math'; type: ValueType; name: MathFunction; args: readonly Expression[] }
  /** Runs statements that do not jump, then yields `value`. */
  | { op: 'sequence'; type: ValueType; first: readonly Statement[]; value: Expression }
  /** The address of `size` zero bytes, which last until the enclosing `scope` statement is left. */
  | { op: 'allocate'; type: 'i32'; size: Expression; at: Site }
  | Call
  | ServiceCall
>;

export type ExpressionOf<Op extends Expression['op']> = Extract<Expression, { op: Op }>;

export interface Binary {
  readonly op: 'binary';
  readonly type: ValueType;
  readonly operator: BinaryOperator;
  readonly left: Expression;
  readonly right: Expression;
  /** Present on an integer `divide` and `remainder`. */
  readonly at?: Site;
}

/** A call of a procedure without a result has type i32 and yields 0. */
export interface Call {
  readonly op: 'call';
  readonly type: ValueType;
  /**
   * An index into `Program.procedures`, or an expression that yields the index of an adapter. The
   * call is a fault if that adapter has another result type or number of parameters.
   */
  readonly callee: number | Expression;
  /** One i32 for each parameter. */
  readonly args: readonly Expression[];
  readonly at: Site;
}

/** A call of the runtime. One without a result has type i32 and yields 0. */
export interface ServiceCall {
  readonly op: 'service';
  readonly type: ValueType;
  readonly name: ServiceName;
  readonly args: readonly (Expression | Span)[];
  readonly at: Site;
}
