/** From options back to the words of a command line. */

import type { Option } from './option.js';
import { OPTION_ROWS, OPTIONS, type OptionName, type OptionValues } from './table.js';

/** What decides the schedule comes first, where a reader looks for it. */
const FIRST: OptionName[] = ['threads', 'openmp', 'seed', 'memory'];

export function pathWord(path: string): string {
  return path.startsWith('-') ? `./${path}` : path;
}

function wordsOf({ flag, alias, value: kind }: Option, value: unknown): string[] {
  if (value === undefined) return [];
  switch (kind.kind) {
    case 'switch':
      return Boolean(value) === kind.default ? [] : [`--${flag}`];
    case 'count':
    case 'limit':
    case 'choice':
      return [`--${flag}`, String(value)];
    case 'path':
      return [`--${flag}`, pathWord(value as string)];
    case 'paths':
    case 'texts':
      return (value as string[]).flatMap((item) => [
        alias ? `-${alias}` : `--${flag}`,
        kind.kind === 'paths' ? pathWord(item) : item,
      ]);
  }
}

export function flagWords(options: OptionValues): string[] {
  const names = new Set([...FIRST, ...OPTION_ROWS.map(([name]) => name)]);
  return [...names].flatMap((name) => wordsOf(OPTIONS[name], options[name]));
}
