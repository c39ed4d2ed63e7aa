/** Names, labels, constants and expressions. */

import type { Place } from '../diagnostics/diagnostic.js';
import type { TypeSpec } from './declarations.js';

export interface Name {
  kind: 'name';
  name: string;
  at: Place;
}

/** A statement label, where it is defined or where it is used. */
export interface Label {
  value: number;
  at: Place;
}

/** The `8` or `DP` of `1_8` and `1.0_DP`. */
export type KindSuffix = IntegerConstant | Name;

export interface IntegerConstant {
  kind: 'integer';
  /** Unsigned, and of any length. */
  digits: string;
  suffix?: KindSuffix;
  at: Place;
}

export interface RealConstant {
  kind: 'real';
  /** Unsigned, with `E` for any exponent letter, so that `Number` reads it. */
  text: string;
  /** The exponent letter as written. */
  exponent?: 'E' | 'D' | 'Q';
  suffix?: KindSuffix;
  at: Place;
}

/** `(real, imaginary)`. The parts are any expressions; they ought to be constants. */
export interface ComplexConstant {
  kind: 'complex';
  real: Expression;
  imaginary: Expression;
  at: Place;
}

export interface LogicalConstant {
  kind: 'logical';
  value: boolean;
  suffix?: KindSuffix;
  at: Place;
}

/** `value` has one character for each byte of the file; doubled quotes are undone. */
export interface CharacterConstant {
  kind: 'character';
  value: string;
  /** The `1` of `1_'ABC'`. */
  prefix?: KindSuffix;
  at: Place;
}

export interface HollerithConstant {
  kind: 'hollerith';
  value: string;
  at: Place;
}

/** `Z'FF'`, `X'FF'`, `'FF'X` and their like. The digits are valid for the radix. */
export interface BozConstant {
  kind: 'boz';
  radix: 2 | 8 | 16;
  digits: string;
  at: Place;
}

export type Constant =
  | IntegerConstant
  | RealConstant
  | ComplexConstant
  | LogicalConstant
  | CharacterConstant
  | HollerithConstant
  | BozConstant;

/**
 * `NAME(arguments)`: an array element or section, a function reference, a structure constructor or,
 * with one range, a substring.
 */
export interface Application {
  kind: 'apply';
  name: Name;
  arguments: Argument[];
  at: Place;
}

/**
 * `parent%NAME` or `parent%NAME(arguments)`, so `A(I)%B(:,2)%C` nests to the left. The name is that
 * of a component, a binding or an inquiry such as `RE` or `KIND`; the arguments are as for Application.
 */
export interface Component {
  kind: 'component';
  parent: Name | Application | Component;
  name: Name;
  /** Absent without parentheses. */
  arguments?: Argument[];
  at: Place;
}

/** `A(I)(2:3)`, `A%B(I)(2:3)` or `'ABC'(2:3)`. `A(2:3)` is an Application, and `A%B(2:3)` a Component. */
export interface Substring {
  kind: 'substring';
  parent: Application | Component | CharacterConstant;
  /** It has no stride. */
  range: Range;
  at: Place;
}

/** Signs bind as the standard says: `-A*B` is `-(A*B)`, and `-A**B` is `-(A**B)`. */
export interface Unary {
  kind: 'unary';
  operator: '+' | '-' | 'not';
  operand: Expression;
  at: Place;
}

/** `==` is `eq`, and so on; `.XOR.` is `neqv`. */
export type BinaryOperator =
  | ('+' | '-' | '*' | '/' | '**' | '//')
  | ('eq' | 'ne' | 'lt' | 'le' | 'gt' | 'ge')
  | ('and' | 'or' | 'eqv' | 'neqv');

export interface Binary {
  kind: 'binary';
  operator: BinaryOperator;
  left: Expression;
  right: Expression;
  at: Place;
}

/** `.NAME. A`, which binds tightest of all, or `A .NAME. B`, which binds loosest. */
export interface DefinedOperation {
  kind: 'definedOperation';
  /** With its points, as in `.CROSS.` */
  operator: string;
  operands: [Expression] | [Expression, Expression];
  at: Place;
}

/** `[type :: items]` or `(/ items /)`. Only one with a type may be empty. */
export interface ArrayConstructor {
  kind: 'arrayConstructor';
  type?: TypeSpec;
  items: ListItem[];
  at: Place;
}

export interface Parenthesized {
  kind: 'parentheses';
  operand: Expression;
  at: Place;
}

/** What may name storage. */
export type Designator = Name | Application | Component | Substring;

export type Expression =
  Constant | Designator | Unary | Binary | DefinedOperation | ArrayConstructor | Parenthesized;

/** `low:high:stride` */
export interface Range {
  kind: 'range';
  low?: Expression;
  high?: Expression;
  stride?: Expression;
  at: Place;
}

/** `KIND=8` */
export interface KeywordArgument {
  kind: 'keyword';
  keyword: Name;
  value: Expression;
  at: Place;
}

/** `*10` or `&10`, in a CALL only. */
export interface AlternateReturn {
  kind: 'alternateReturn';
  label: Label;
  at: Place;
}

/** `%VAL(X)` or `%REF(X)`. `%LOC(X)` is an Application of the name `%LOC`. */
export interface PassedArgument {
  kind: 'passed';
  by: 'VAL' | 'REF';
  value: Expression;
  at: Place;
}

export type Argument = Expression | Range | KeywordArgument | AlternateReturn | PassedArgument;

/** A `*` that stands for a length, a bound, a unit, a format or an alternate return. */
export interface Star {
  kind: 'star';
  at: Place;
}

/** A `:` that stands for a deferred length, or for the upper bound of a deferred or assumed shape. */
export interface Colon {
  kind: 'colon';
  at: Place;
}

/** `I = start, end, step`, or `I = start:end:step` in FORALL and DO CONCURRENT. */
export interface LoopControl {
  variable: Name;
  start: Expression;
  end: Expression;
  step?: Expression;
}

/** `(items, I = 1, N)`, in an I/O list, a DATA statement or an array constructor. */
export interface ImpliedDo extends LoopControl {
  kind: 'impliedDo';
  items: ListItem[];
  at: Place;
}

export type ListItem = Expression | ImpliedDo;
