/** The signatures of the CHARACTER functions. */

import { constant, textConstant } from '../../typed/constants.js';
import { characteristicsOf, SCALAR } from '../../typed/expressions.js';
import { CHARACTER, INTEGER, LOGICAL } from '../../typed/types.js';
import type { FunctionSignature, FunctionTable, Reference } from './reference.js';
import { each, flag, integer, kind, text, yielding } from './rules.js';

function length(call: Reference) {
  const given = call.object(0);
  const { length } = given.type === CHARACTER ? given : call.anyRank(0, ['character']);
  const type = call.kind(1, INTEGER);
  return length === undefined ? type : constant(type, BigInt(length), call.at);
}

function counting(keyword: string): FunctionSignature {
  return yielding((call) => call.kind(1, INTEGER), { [keyword]: text, 'KIND?': kind });
}

function search(keyword: string): FunctionSignature {
  const rules = { STRING: text, [keyword]: text, 'BACK?': flag, 'KIND?': kind };
  return yielding((call) => call.kind(3, INTEGER), rules);
}

/** Those that are not elemental. */
export const STRING_FUNCTIONS: FunctionTable = {
  LEN: ['STRING KIND?', length],
  TRIM: yielding(CHARACTER, { STRING: text }),
  REPEAT: yielding(CHARACTER, { STRING: text, NCOPIES: integer }),
  COMPILER_VERSION: ['', (call) => textConstant('ompf', call.at)],
  COMPILER_OPTIONS: ['', (call) => textConstant('', call.at)],
  NEW_LINE: ['A', (call) => textConstant('\n', call.at)],
};

export const CHARACTER_FUNCTIONS: FunctionTable = {
  CHAR: yielding((call) => ({ type: call.kind(1, CHARACTER), shape: SCALAR, length: 1 }), {
    I: integer,
    'KIND?': kind,
  }),
  ICHAR: counting('C'),
  LEN_TRIM: counting('STRING'),
  INDEX: search('SUBSTRING'),
  ...each('SCAN VERIFY', search('SET')),
  ...each(
    'ADJUSTL ADJUSTR',
    yielding((call) => characteristicsOf(call.value(0)), { STRING: text }),
  ),
  ...each('LGE LGT LLE LLT', yielding(LOGICAL, { STRING_A: text, STRING_B: text })),
};
