/** How a service is called, and the JavaScript function type that follows from that. */

/**
 * A value, or a Span, which arrives as two numbers: its address and its length in bytes. A service
 * only reads an `in` span. It may write an `out` span, and may read it too.
 */
export type Parameter = 'i32' | 'i64' | 'f64' | 'in' | 'out';

export interface Signature {
  parameters: readonly Parameter[];
  result?: 'i32' | 'i64' | 'f64';
}

type Arguments<P extends readonly Parameter[]> = P extends readonly [
  infer First,
  ...infer Rest extends readonly Parameter[],
]
  ? First extends 'in' | 'out'
    ? [number, number, ...Arguments<Rest>]
    : [First extends 'i64' ? bigint : number, ...Arguments<Rest>]
  : [];

type Result<S> = S extends { result: 'i64' }
  ? bigint
  : S extends { result: string }
    ? number
    : void;

/** The functions that implement a table of signatures. They do not use `this`. */
export type Implementation<Table extends Record<string, Signature>> = {
  [Name in keyof Table]: (...args: Arguments<Table[Name]['parameters']>) => Result<Table[Name]>;
};
