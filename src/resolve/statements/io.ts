/** Resolves an input or output statement. */

import type * as ast from '../../ast/ast.js';
import { invalid } from '../../diagnostics/reporter.js';
import type { InquireLength, IoItem, IoStatement } from '../../typed/tree.js';
import { isTypeless, requireKnownSize, withType } from '../core/conversions.js';
import { resolveTarget } from '../expressions/designators.js';
import { resolveOperand } from '../expressions/expressions.js';
import { guardLoopVariable, jumpTo, type StatementContext } from './context.js';
import {
  checkSpecifiers,
  definedVariable,
  labelIn,
  requireEditable,
  requireTransferable,
  resolveFormatExpressions,
  resolveSpecifier,
} from './io-specifiers.js';
import { resolveLoopControl } from './loop-control.js';
import { withoutVendorSpecifiers } from './vendor-specifiers.js';

const CONDITIONS: Record<string, IoStatement['handlers'][number]['condition'] | undefined> = {
  ERR: 'error',
  END: 'end',
  EOR: 'endOfRecord',
};

export function resolveIo(
  cx: StatementContext,
  written: ast.IoStatement,
): IoStatement | InquireLength {
  const node = withoutVendorSpecifiers(cx, written);
  const { at } = node;
  // No transfer is ever pending, so WAIT is an INQUIRE that asks nothing.
  const verb = node.verb === 'wait' ? 'inquire' : node.verb;
  if (node.verb === 'inquire' && node.specifiers[0].keyword === 'IOLENGTH')
    return resolveInquireLength(cx, node);
  checkSpecifiers(cx, node);
  const iostat = node.specifiers.find(({ keyword }) => keyword === 'IOSTAT');
  const specifiers = node.specifiers
    .filter((specifier) => specifier !== iostat && !CONDITIONS[specifier.keyword])
    .flatMap((specifier) => resolveSpecifier(cx, node, specifier) ?? [])
    .concat(resolveFormatExpressions(cx, node));
  const items = resolveItems(cx, node.items, verb === 'read');
  if (node.specifiers.some(({ keyword }) => keyword === 'FMT')) items.forEach(requireEditableItem);
  const status = iostat && definedVariable(cx, iostat, 'integer');
  const handlers = node.specifiers.flatMap((specifier) => {
    const { keyword, at } = specifier;
    const condition = CONDITIONS[keyword];
    return condition ? { condition, ...jumpTo(cx, labelIn(specifier), at, `${keyword}=`) } : [];
  });
  return { kind: 'io', verb, specifiers, items, status, handlers, at };
}

function requireEditableItem(item: IoItem): void {
  if (item.op === 'impliedDo') item.items.forEach(requireEditableItem);
  else requireEditable(item.type, item.at);
}

function resolveInquireLength(cx: StatementContext, node: ast.IoStatement): InquireLength {
  const [length, other] = node.specifiers;
  if (node.specifiers.length > 1)
    invalid(other.at, 'an INQUIRE with IOLENGTH= has no other specifier');
  const items = resolveItems(cx, node.items, false);
  const variable = definedVariable(cx, length, 'integer');
  return { kind: 'inquireLength', variable, items, at: node.at };
}

function resolveItems(cx: StatementContext, items: ast.ListItem[], reads: boolean): IoItem[] {
  return items.map((item): IoItem => {
    if (item.kind === 'impliedDo') {
      const control = resolveLoopControl(cx, item, item.at);
      return { op: 'impliedDo', control, items: resolveItems(cx, item.items, reads) };
    }
    if (reads) guardLoopVariable(cx, item);
    const value = reads ? requireKnownSize(resolveTarget(cx, item)) : resolveOperand(cx, item);
    requireTransferable(value, value.at);
    return isTypeless(value) && value.typeless === 'boz' ? withType(cx, value) : value;
  });
}
