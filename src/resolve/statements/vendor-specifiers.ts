/** DEC's specifiers of OPEN and CLOSE. Most have a standard twin, or only tune a file system. */

import type * as ast from '../../ast/ast.js';
import { invalid, unsupported } from '../../diagnostics/reporter.js';
import { textOf } from '../../typed/constants.js';
import type { Context } from '../core/context.js';
import { resolveInteger, resolveText } from '../expressions/expressions.js';

const TWINS: Record<string, string | undefined> = {
  TYPE: 'STATUS',
  RECORDSIZE: 'RECL',
  DISP: 'DISPOSE',
};

const FLAG_HINTS = new Set(['SHARED', 'NOSHARED', 'NOSPANBLOCKS']);
const INTEGER_HINTS = new Set(['BLOCKSIZE', 'BUFFERCOUNT', 'INITIALSIZE', 'EXTENDSIZE', 'MAXREC']);
const TEXT_HINTS = new Set(['BUFFERED', 'SHARE']);
const LAYOUTS = new Set(['ORGANIZATION', 'RECORDTYPE']);
const LACKING = new Set(['ASSOCIATEVARIABLE', 'DEFAULTFILE', 'KEY', 'USEROPEN']);

function constantWord(cx: Context, specifier: ast.IoSpecifier | undefined): string | undefined {
  if (!specifier || specifier.value.kind === 'star') return undefined;
  return textOf(resolveText(cx, specifier.value, `${specifier.keyword}=`))
    ?.trim()
    .toUpperCase();
}

/** The values of ORGANIZATION and RECORDTYPE that describe the file as ompf writes it anyway. */
function layoutsOf(
  cx: Context,
  keyword: string,
  { specifiers }: ast.IoStatement,
): string[] | undefined {
  if (!LAYOUTS.has(keyword)) return undefined;
  if (keyword === 'ORGANIZATION') return ['SEQUENTIAL', 'RELATIVE'];
  const access = constantWord(
    cx,
    specifiers.find((other) => other.keyword === 'ACCESS'),
  );
  if (access === 'DIRECT') return ['FIXED'];
  return access === 'STREAM' ? ['STREAM', 'STREAM_LF'] : ['VARIABLE', 'SEGMENTED', 'STREAM_LF'];
}

/** Undefined for one that changes nothing here. */
function ofOpen(
  cx: Context,
  specifier: ast.IoSpecifier,
  statement: ast.IoStatement,
): ast.IoSpecifier | undefined {
  const { keyword, value, at } = specifier;
  if (LACKING.has(keyword)) unsupported(at, `${keyword}= in OPEN`);
  if (keyword === 'READONLY') {
    const action = statement.specifiers.find((other) => other.keyword === 'ACTION');
    if (action && (constantWord(cx, action) ?? 'READ') !== 'READ')
      invalid(at, "READONLY needs ACTION='READ', or no ACTION=");
    return { ...specifier, value: { kind: 'character', value: 'YES', at } };
  }
  if (FLAG_HINTS.has(keyword)) return undefined;
  if (value.kind === 'star') return specifier;
  const layouts = layoutsOf(cx, keyword, statement);
  if (layouts && !layouts.includes(constantWord(cx, specifier) ?? ''))
    unsupported(
      at,
      `this ${keyword}=`,
      `with this access, ompf's files are ${layouts.join(' or ')}`,
    );
  if (INTEGER_HINTS.has(keyword)) resolveInteger(cx, value, `${keyword}=`);
  else if (TEXT_HINTS.has(keyword)) resolveText(cx, value, `${keyword}=`);
  else if (!layouts) return { ...specifier, keyword: TWINS[keyword] ?? keyword };
  return undefined;
}

/** The statement with only those of DEC's specifiers that the runtime acts on. */
export function withoutVendorSpecifiers(cx: Context, statement: ast.IoStatement): ast.IoStatement {
  const { verb } = statement;
  for (const { keyword, at } of verb === 'inquire' ? statement.specifiers : []) {
    const isVendors = [INTEGER_HINTS, TEXT_HINTS, LACKING, LAYOUTS].some((names) =>
      names.has(keyword),
    );
    if (isVendors) unsupported(at, `${keyword}= in INQUIRE`);
  }
  if (verb !== 'open' && verb !== 'close') return statement;
  const specifiers = statement.specifiers.flatMap((specifier) => {
    if (verb === 'open') return ofOpen(cx, specifier, statement) ?? [];
    return specifier.keyword === 'DISP' ? { ...specifier, keyword: 'DISPOSE' } : specifier;
  });
  return { ...statement, specifiers };
}
