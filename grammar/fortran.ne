# The grammar of one statement or directive. There is no single start rule: src/syntax/classify.ts
# picks one by the leading keyword. An action takes the values of its symbols and their place.

@lexer lexer

@{%
import type * as Ast from '../../src/ast/ast.js';
import type * as Line from '../../src/ast/lines.js';
import * as make from '../actions.js';
import * as declared from '../declaration-actions.js';
import * as directed from '../directive-actions.js';
import * as types from '../type-actions.js';
import * as executed from '../statement-actions.js';
import { append, first, second } from '../actions.js';
%}

@include "expressions.ne"
@include "units.ne"
@include "declarations.ne"
@include "derived-types.ne"
@include "statements.ne"
@include "vendors.ne"
@include "directives.ne"
