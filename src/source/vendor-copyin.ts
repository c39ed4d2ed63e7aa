/** On SGI the linker gave each thread its own COMMON blocks, so only C$COPYIN shows which they are. */

import type { SourceStatement } from './statement.js';
import { itemsFrom, type Span } from './vendor-options.js';

export const UNIT_END = /^(?:CONTAINS|END(?:(?:PROGRAM|SUBROUTINE|FUNCTION|MODULE)[\w$]*)?)$/;

export function copiedItems(text: string): Span[] {
  return itemsFrom(text, 'COPYIN'.length + Number(text.startsWith('COPYIN(')));
}

/** Each named block of a COMMON statement, as `/NAME/`, and then its variables. */
function blocksOf({ text, directive }: SourceStatement): string[][] {
  if (directive || !text.startsWith('COMMON')) return [];
  let bare = text;
  while (/\([^()]*\)/.test(bare)) bare = bare.replace(/\([^()]*\)/g, '');
  return [...bare.matchAll(/(\/[\w$]*\/)([^/]*)/g)]
    .filter(([, block]) => block !== '//')
    .map(([, block, variables]) => [block, ...variables.split(',')]);
}

/** Adds a THREADPRIVATE after each COMMON statement of the file whose block some C$COPYIN copies to. */
export function withCopiedBlocksPrivate(statements: readonly SourceStatement[]): SourceStatement[] {
  const copied = new Set<string>();
  let declared: string[][] = [];
  for (const source of statements) {
    const { text, vendor, directive } = source;
    if (!directive && UNIT_END.test(text) && text !== 'CONTAINS') declared = [];
    declared.push(...blocksOf(source));
    if (vendor !== 'sgi' || !text.startsWith('COPYIN')) continue;
    for (const item of copiedItems(text)) {
      const [name] = text.slice(...item).split('(');
      const block = declared.findLast((names) => names.includes(name));
      if (block) copied.add(block[0]);
    }
  }
  return statements.flatMap((source) => [
    source,
    ...blocksOf(source)
      .filter(([block]) => copied.has(block))
      .map(([block]) => source.rewritten([`THREADPRIVATE(${block})`])),
  ]);
}
