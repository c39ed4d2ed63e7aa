/**
 * The typed tree: what a program means, with every name resolved, every expression given its type
 * and shape, and every conversion spelt out. It is plain data, and holds no mistake of the source.
 */

export type * from './derived-types.js';
export type * from './expressions.js';
export type * from './io.js';
export type * from './openmp.js';
export type * from './procedures.js';
export type * from './statements.js';
export type * from './storage-statements.js';
export type * from './variables.js';
