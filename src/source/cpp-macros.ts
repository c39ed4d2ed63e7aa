/** The preprocessor's macros, and how they are defined. */

import type { Place } from '../diagnostics/diagnostic.js';
import { asBytes } from './decode.js';
import type { SourceOptions } from './options.js';
import { Refusal } from './report.js';

export interface Macro {
  /** Absent from a macro that takes no parentheses. */
  parameters?: string[];
  /** Text, and the indexes of parameters. */
  body: (string | number)[];
}

export type Macros = Map<string, Macro>;

const OPENMP_VERSION = '201811';

/** gfortran's own are among them, since ompf has the extensions that programs test them for. */
const PREDEFINED = [
  ...['__OMPF__', '__GFORTRAN__', '_LANGUAGE_FORTRAN', '__GNUC__=12', '__GNUC_MINOR__=2'],
  ...['__GNUC_PATCHLEVEL__=0', '__VERSION__="12.2.0"', '__SIZEOF_POINTER__=8', '__LP64__'],
  ...['__GFC_INT_1__', '__GFC_INT_2__', '__GFC_INT_8__'],
  // A program is the same whenever it is read.
  ...['__DATE__="??? ?? ????"', '__TIME__="??:??:??"'],
  // The expansion gives these two their values.
  ...['__FILE__', '__LINE__'],
];

const HEADING = /^[ \t]*([A-Z_a-z]\w*)(\([^)]*\)?)?/;
const PARAMETERS = /^\(\s*(?:[A-Z_a-z]\w*\s*(?:,\s*[A-Z_a-z]\w*\s*)*)?\)$/;
/** A comment leaves this in a directive: it divides two names, but is no blank. */
export const COMMENT_MARK = '\u0100';

/** `text` is what follows `#define`. As in traditional C, parameters count inside quotes too. */
export function define(macros: Macros, text: string, at: Place): void {
  const [heading, name, list] = HEADING.exec(text) ?? [];
  if (heading === undefined) throw new Refusal('syntax', at, 'expected the name of a macro');
  if (list !== undefined && !PARAMETERS.test(list)) {
    const message = `the parameters of ${name} must be names between commas, in parentheses`;
    throw new Refusal('syntax', at, message);
  }
  const parameters = list === undefined ? undefined : [...(list.match(/\w+/g) ?? [])];
  const body = text
    .slice(heading.length)
    .replace(/^[ \t\u0100]+|(?<![ \t\u0100])[ \t\u0100]+$/g, '')
    .split(/([A-Z_a-z]\w*)/)
    .map((piece) =>
      parameters?.includes(piece) ? parameters.indexOf(piece) : piece.replaceAll(COMMENT_MARK, ''),
    );
  macros.set(name, { parameters, body });
}

export function initialMacros(options: SourceOptions, at: Place): Macros {
  const { openmp = true, defines = [], undefines = [] } = options;
  const macros: Macros = new Map();
  const own = openmp ? [...PREDEFINED, `_OPENMP=${OPENMP_VERSION}`] : PREDEFINED;
  for (const given of [...own, ...defines.map(asBytes)]) {
    define(macros, given.includes('=') ? given.replace('=', ' ') : `${given} 1`, at);
  }
  for (const name of undefines) macros.delete(name);
  return macros;
}
