/**
 * V8's flags belong to the whole process, so they stay as they are unless ompf owns it. Only limits
 * of the JavaScript optimiser are ever changed: V8 reads those afresh at each decision. A flag that
 * picks a compiler is not safe. After `--no-liftoff`, V8 14 aborts on a module that it already has.
 * Workers start more slowly after any change, so each is made as late as it can be.
 */

import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';

const OWNED = 'ompf owns the process';

/** For the `ompf` command, before it starts a worker. Workers inherit it. */
export function claimProcess(): void {
  setEnvironmentData(OWNED, true);
}

export function ownsProcess(): boolean {
  return getEnvironmentData(OWNED) === true;
}

function setLimit(flag: string, value: number): void {
  if (ownsProcess()) process.getBuiltinModule('node:v8').setFlagsFromString(`--${flag}=${value}`);
}

/** What V8 may inline: as it is by default, and so that a private copy takes in a large subtree. */
const INLINING = {
  'max-inlined-bytecode-size-cumulative': { usual: 920, raised: 12_000 },
  'max-inlined-bytecode-size-absolute': { usual: 4600, raised: 24_000 },
  'min-inlining-frequency': { usual: 0.15, raised: 0.001 },
};

let inlining: 'usual' | 'raised' = 'usual';

/** Raised limits make all compiling dear for as long as they hold. */
export function setInlining(level: typeof inlining): void {
  if (level === inlining) return;
  inlining = level;
  for (const [flag, values] of Object.entries(INLINING)) setLimit(flag, values[level]);
}

/**
 * The hot tier's compiler, or many short programs, make much of ompf warm and little of it hot. V8 would
 * spend a third of the time on optimising it, anew in each worker.
 */
export function optimiseLater(): void {
  if (parseInt(process.versions.v8) < 12) setLimit('interrupt-budget', 1_500_000);
  else setLimit('invocation-count-for-turbofan', 20_000);
}
