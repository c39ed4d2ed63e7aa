/** From the words of a file of options to their values. */

import { UsageError } from '../diagnostics/exit-codes.js';
import { requireValue, type Option } from './option.js';
import { OPTION_ROWS, type OptionName, type OptionValues } from './table.js';

/** The option that a word names, and its value if the word holds that too: `--seed=1`, `-Iinc`. */
export function optionNamedBy(word: string): [OptionName, Option, string | undefined] | undefined {
  const [, long, assigned, short, attached] =
    /^(?:--([^=]+)(?:=(.*))?|-(\w)(.+)?)$/s.exec(word) ?? [];
  const row = OPTION_ROWS.find(([, { flag, alias }]) => (short ? alias === short : flag === long));
  return row && [...row, assigned ?? attached];
}

export function optionsOfWords(given: readonly string[]): OptionValues {
  const options: Record<string, unknown> = {};
  const words = [...given];
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const named = optionNamedBy(word);
    if (!named) throw new UsageError(`${word} is not an option`);
    const [name, { value: kind }, attached] = named;
    if (kind.kind === 'switch') {
      options[name] = !kind.default;
      continue;
    }
    const text = attached ?? words.shift();
    if (text === undefined) throw new UsageError(`${word} needs a value`);
    const isNumber = kind.kind === 'limit' || (kind.kind === 'count' && text !== kind.or);
    if (kind.kind === 'paths' || kind.kind === 'texts')
      options[name] = [...((options[name] as string[]) ?? []), text];
    else options[name] = isNumber ? Number(text) : text;
    requireValue(kind, options[name]);
  }
  return options;
}
