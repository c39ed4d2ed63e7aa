/** Stands for dist/index.js in the tests: see environment.js. */

export const { check, explain, explore, run, test, UsageError } = globalThis.outside.library;
