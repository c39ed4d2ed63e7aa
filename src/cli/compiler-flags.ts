/** What is typed out of habit: a compiler's options, and a file with no command before it. */

import { UsageError } from '../diagnostics/exit-codes.js';
import { SOURCE_SUFFIX } from '../source/forms.js';

/** Each with ompf's own word, as a replacement pattern. */
const SYNONYMS: [RegExp, string][] = [
  [/^-D(?!=)(.+)/s, '--define=$1'],
  [/^-U(?!=)(.+)/s, '--undefine=$1'],
  [/^-I(?!=)(.+)/s, '--include=$1'],
  [/^-(cpp|mp)$/, '--$1'],
  [/^-f(no-openmp|no-sign-zero|default-real-8|default-integer-8)$/, '--$1'],
  [/^-f(free|fixed)-form$/, '--form=$1'],
  [/^-ffixed-line-length-(?:0|none)$/, '--line-length=none'],
  [/^-ffixed-line-length-(\d+)$/, '--line-length=$1'],
  [/^-fd-lines-as-code$/, '--d-lines'],
  [/^-r8$/, '--default-real-8'],
  [/^-i8$/, '--default-integer-8'],
];

/** These ask for what ompf does anyway, or for what changes no correct program's results. */
const WITHOUT_EFFECT = [
  /^-(?:O(?:\d?|s|g|fast)|g\d?|ggdb\d?|w|W[a-z][\w=-]+|pedantic(?:-errors)?|std=\w+)$/,
  /^-(?:m(?:arch|tune|cmodel)=.+|m64|static|pipe|pthread|l(?:m|gomp|pthread|gfortran))$/,
  /^-[fq]?openmp$/,
  /^-f(?:check=.+|bounds-check|backtrace|allow-argument-mismatch|max-errors=\d+)$/,
  /^-f(?:unroll(?:-all)?-loops|fast-math|tree-vectorize|lto|pic|PIC|omit-frame-pointer)$/,
  /^-f(?:no-automatic|recursive|init-local-zero|(?:no-)?(?:second-underscore|underscoring))$/,
  /^-f(?:dec|dec-structure|cray-pointer|dollar-ok|d-lines-as-comments)$/,
  /^-f(?:free-line-length-\w+|default-double-8)$/,
];

const ANSWERS: [RegExp, string][] = [
  [/^-(?:o.*|c|S|J.*)$/, 'ompf makes no object, module or executable file, so leave it out'],
  [/^-[lL]./, 'ompf links no compiled library: name its Fortran source with --library PATH'],
  [/^-(?:f..|E$)/, 'ompf has no such option; ompf run --help lists those that it has'],
];

function ownWords(word: string): string[] {
  const synonym = SYNONYMS.find(([pattern]) => pattern.test(word));
  if (synonym) return [word.replace(...synonym)];
  if (WITHOUT_EFFECT.some((pattern) => pattern.test(word))) return [];
  const answer = ANSWERS.find(([pattern]) => pattern.test(word));
  if (answer) throw new UsageError(`${word} is for a compiler: ${answer[1]}`);
  return [word];
}

/** The words after `--` are the program's own. */
export function withOwnFlags(args: readonly string[]): string[] {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  const words = [...args.slice(0, end).flatMap(ownWords), ...args.slice(end)];
  const first = words.find((word) => !word.startsWith('-')) ?? '';
  const hasCommand = words.some((word) => /^(?:run|check|explore|test)$/.test(word));
  if (SOURCE_SUFFIX.test(first) && !hasCommand) {
    throw new UsageError(`name a command first, as in: ompf run ${args.join(' ')}`);
  }
  return words;
}
