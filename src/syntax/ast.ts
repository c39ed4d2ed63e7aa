export type * from '../ast/ast.js';
