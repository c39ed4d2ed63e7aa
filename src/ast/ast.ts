/**
 * The syntax tree: what the text says, before any name is resolved.
 *
 * Names and keywords are in upper case. Every node has a place `at`; that of a node which spans
 * lines marks its part on the first line. Nesting is bounded by LIMITS, so passes may recurse.
 */

export type * from './declarations.js';
export type * from './derived-types.js';
export type * from './expressions.js';
export type * from './openmp.js';
export type * from './statements.js';
export type * from './units.js';
