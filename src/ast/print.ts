/**
 * The AST as text, for `--dump ast`. It knows only the shape that all nodes share, so a new node
 * needs nothing here: `kind(field: value, ...)` on one line if it fits, and else a field to a line.
 */

import type { Place } from '../diagnostics/diagnostic.js';
import { printable } from '../diagnostics/render-text.js';
import type { ProgramUnit } from './ast.js';

const WIDTH = 100;
const INDENT = '  ';

/** A value without parts is only its `head`. */
interface Item {
  head: string;
  parts?: Item[];
  brackets?: '()' | '[]';
  /** Whether it is, or holds, a list of statements, which is never put on one line. */
  isBlock?: boolean;
}

function isPlace(value: object): value is Place {
  return 'file' in value && 'line' in value;
}

function isLeftOut(value: unknown): boolean {
  return value === undefined || (Array.isArray(value) && value.length === 0);
}

/** `outer` is the place of the node around it. Only what differs from that is shown. */
function placeText(at: Place, outer: Place | undefined): string {
  if (at.file !== outer?.file) return `@${printable(at.file)}:${at.line}`;
  return at.line === outer.line ? '' : `@${at.line}`;
}

function itemOf(value: unknown, outer: Place | undefined): Item {
  if (typeof value === 'string') {
    return { head: /^[\w$.+*/-]+$/.test(value) ? value : printable(JSON.stringify(value)) };
  }
  if (typeof value !== 'object' || value === null) return { head: String(value) };
  if (Array.isArray(value) || value instanceof Set) {
    return { head: '', brackets: '[]', parts: [...value].map((each) => itemOf(each, outer)) };
  }
  if (isPlace(value)) return { head: `@${value.line}` };

  const { kind = '', at, ...fields } = value as { kind?: string; at?: Place };
  const given = Object.entries(fields).filter(([, field]) => !isLeftOut(field));
  const parts = given.map(([key, field]): Item => {
    const item = itemOf(field, at ?? outer);
    const isObvious = given.length === 1 && kind !== '' && !item.parts;
    const head = isObvious ? item.head : `${key}: ${item.head}`;
    return { ...item, head, isBlock: item.isBlock || key === 'body' };
  });
  const head = kind + (at ? placeText(at, outer) : '');
  return parts.length === 0 && head !== '' ? { head } : { head, brackets: '()', parts };
}

/** Undefined if it needs more than `room` characters. */
function oneLine({ head, parts, brackets, isBlock }: Item, room: number): string | undefined {
  if (isBlock || head.length > room) return undefined;
  if (!parts || !brackets) return head;
  let text = head + brackets[0];
  for (const [index, part] of parts.entries()) {
    if (index > 0) text += ', ';
    const inner = oneLine(part, room - text.length - 1);
    if (inner === undefined) return undefined;
    text += inner;
  }
  return text + brackets[1];
}

function layOut(item: Item, indent: string, lines: string[]): void {
  const line = oneLine(item, WIDTH - indent.length);
  lines.push(`${indent}${line ?? (item.head.trimEnd() || '-')}\n`);
  if (line === undefined) item.parts?.forEach((part) => layOut(part, indent + INDENT, lines));
}

export function printAst(units: readonly ProgramUnit[]): string {
  const lines: string[] = [];
  for (const unit of units) layOut(itemOf(unit, undefined), '', lines);
  return lines.join('');
}
