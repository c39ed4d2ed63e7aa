/** How a service is called, what it does, and the JavaScript function type that follows. */

/**
 * A value, or a Span, which arrives as two numbers: its address and its length in bytes. A service
 * only reads an `in` span. It may write an `out` span, and may read it too.
 */
export type Parameter = 'i32' | 'i64' | 'f64' | 'in' | 'out';

/** What a service does beyond its spans. Every analysis asks these, and none lists services. */
export interface ServiceEffects {
  /**
   * What it reads or changes. `team` is the thread's place in its teams and their control variables,
   * `lock` is the lock in its first argument, `generator` is that of random numbers, and `tasks` may run any task.
   */
  state: 'none' | 'team' | 'tasks' | 'lock' | 'generator' | 'heap' | 'clock' | 'units' | 'process';
  /**
   * It `advances` a generator or a unit to its next item, `synchronizes` with other threads and so
   * implies a flush, or `ends` the run.
   */
  action: 'reads' | 'changes' | 'advances' | 'synchronizes' | 'ends';
  /** Whether compiled code must have stored all data before it, and load it anew afterwards. */
  fences: boolean;
  /** Whether it keeps an address, to use it after it has returned. */
  retains: boolean;
  /**
   * Which waiting loops may call it: see `analysis/loops.ts`. A `local` service may be in any, and
   * no other thread can tell when it is called, so it is not even a step of the scheduler. A seed's
   * output depends on this, so it stays as it is once a service is released.
   */
  waiting: 'local' | 'any' | 'spinning' | 'polling' | 'none';
}

/** Effects to start from: a function of its arguments, a question, and an order. */
export const PURE = {
  state: 'none',
  action: 'reads',
  fences: false,
  retains: false,
  waiting: 'none',
} as const satisfies ServiceEffects;

export function reads<State extends ServiceEffects['state']>(state: State) {
  // A loop may watch the clock or the outside world while it waits for a flag.
  return { ...PURE, state, fences: state === 'clock' || state === 'process' };
}

export function changes<State extends ServiceEffects['state']>(state: State) {
  return { ...PURE, state, action: 'changes', fences: true } as const;
}

export interface Signature extends ServiceEffects {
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
