/** Reads the options of a Compaq or SGI directive, which are its clauses. */

import { Refusal } from './report.js';
import type { SourceStatement } from './statement.js';

export type Span = readonly [from: number, to: number];

export interface VendorOption {
  /** The name of OpenMP's clause, or CHUNK, MP_SCHEDTYPE, NEST, or a hint: AFFINITY or ONTO. */
  name: string;
  /** The items in its parentheses, or its value. */
  items: Span[];
}

export const SCHEDULES: Record<string, string | undefined> = {
  SIMPLE: 'STATIC',
  STATIC: 'STATIC',
  INTERLEAVED: 'INTERLEAVE',
  INTERLEAVE: 'INTERLEAVE',
  DYNAMIC: 'DYNAMIC',
  GUIDED: 'GUIDED',
  GSS: 'GUIDED',
  RUNTIME: 'RUNTIME',
};

const SYNONYMS: Record<string, string | undefined> = {
  LOCAL: 'PRIVATE',
  SHARE: 'SHARED',
  LASTLOCAL: 'LASTPRIVATE',
  BLOCKED: 'CHUNK',
};

const MODE = `(${Object.keys(SCHEDULES).join('|')})`;
const WITH_LIST =
  '(LOCAL|PRIVATE|SHARED?|LASTLOCAL|(?:FIRST|LAST)PRIVATE|REDUCTION|IF|DEFAULT|COPYIN|CHUNK|BLOCKED|NEST|ONTO|AFFINITY(?:\\([^()]*\\)=(?:DATA|THREAD))?)\\(';
/** Iterations are always handed out in order. */
const OPTION = new RegExp(
  `(?:MP_SCHEDTYPE=)?${MODE}|${WITH_LIST}|(CHUNK=)|(NOWAIT)|\\(ORDERED\\)|,`,
  'y',
);

function optionAt(text: string, offset: number): RegExpExecArray | null {
  OPTION.lastIndex = offset;
  return OPTION.exec(text);
}

/** The first offset from `from` on, outside parentheses, at which `ends` holds or a parenthesis closes. */
export function endOf(text: string, from: number, ends: (offset: number) => boolean): number {
  let offset = from;
  for (let depth = 0; offset < text.length; offset++) {
    if (depth === 0 && (text[offset] === ')' || ends(offset))) break;
    if (text[offset] === '(') depth++;
    if (text[offset] === ')') depth--;
  }
  return offset;
}

/** The items between commas, up to a closing parenthesis or the end. */
export function itemsFrom(text: string, from: number): Span[] {
  const end = () => endOf(text, from, (offset) => text[offset] === ',');
  const items: Span[] = [[from, end()]];
  while (text[(from = items[items.length - 1][1])] === ',') items.push([++from, end()]);
  return items;
}

export function readOptions(source: SourceStatement, from: number): VendorOption[] {
  const { text } = source;
  const options: VendorOption[] = [];
  for (let offset = from; offset < text.length;) {
    const [written, mode, listed, chunk, nowait] = optionAt(text, offset) ?? refuse(source, offset);
    const start = offset;
    offset += written.length;
    if (mode) options.push({ name: 'MP_SCHEDTYPE', items: [[offset - mode.length, offset]] });
    if (nowait) options.push({ name: nowait, items: [] });
    if (chunk) {
      const first = offset;
      const startsOption = (at: number) =>
        at > first &&
        source.hasBlankBefore(at) &&
        /[\w)]/.test(text[at - 1]) &&
        optionAt(text, at) !== null;
      offset = endOf(text, first, (at) => text[at] === ',' || startsOption(at));
      options.push({ name: 'CHUNK', items: [[first, offset]] });
    }
    if (listed) {
      const items = itemsFrom(text, offset);
      offset = items[items.length - 1][1];
      if (text[offset++] !== ')')
        throw new Refusal('syntax', source.place(start), `this ${listed} has no closing )`);
      const isOfNames = source.vendor === 'compaq' && !/^(?:IF|CHUNK|BLOCKED)$/.test(listed);
      options.push({
        name: SYNONYMS[listed] ?? listed.replace(/\(.*/, ''),
        items: isOfNames ? items.flatMap((item) => namesIn(source, item)) : items,
      });
    }
  }
  return options;
}

/** Compaq lets blanks stand for the commas between names. */
function namesIn(source: SourceStatement, [from, to]: Span): Span[] {
  const starts = [from];
  for (let offset = from + 1; offset < to; offset++) {
    if (/^\w[A-Z]/.test(source.text.slice(offset - 1, offset + 1)) && source.hasBlankBefore(offset))
      starts.push(offset);
  }
  return starts.map((start, index) => [start, starts[index + 1] ?? to]);
}

function refuse(source: SourceStatement, offset: number): never {
  const word = source.wordAt(offset);
  const at = source.place(offset, offset + Math.max(1, word.length));
  const expected =
    word === 'MP_SCHEDTYPE'
      ? `MP_SCHEDTYPE= and one of ${Object.keys(SCHEDULES).join(', ')}`
      : 'an option such as LOCAL(...), SHARE(...) or CHUNK=';
  throw new Refusal('syntax', at, `expected ${expected}`);
}
