/**
 * Reads and validates `ompf.json`. It is stored data: within a version, keys may be added, and none
 * may go or change its meaning.
 */

import type * as Valibot from 'valibot';
import { CODES, severityOf, type Code } from '../diagnostics/codes.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { UsageError } from '../diagnostics/exit-codes.js';
import type { ValueKind } from '../options/option.js';
import { OPTION_ROWS, OPTIONS, type OptionName, type OptionValues } from '../options/table.js';
import { suggestion } from '../options/suggestion.js';
import { alternatives } from '../diagnostics/alternatives.js';
import { CONSTRUCTS } from './constructs.js';
import { withoutMark } from './disk.js';

export const CONFIG_NAME = 'ompf.json';

/** The versions differ only in `isCounted`. */
const VERSIONS = [1, 2] as const;
const VERSION = 2;

const WARNINGS_OF_VERSION_1: readonly Code[] = [
  ...(['ignored-directive', 'line-truncated', 'undeclared-omp-function', 'repeated-data'] as const),
  ...(['shadowed-procedure', 'unused-ordered', 'threads-set-in-region'] as const),
  ...(['private-value-lost', 'unordered-lock-test'] as const),
];

/** Whether a finding fails a `check` list that lacks its code. A suite of version 1 knew fewer warnings. */
export function isCounted(
  { code, severity }: Pick<Diagnostic, 'code' | 'severity'>,
  version: number,
): boolean {
  return version > 1 || severity === 'error' || WARNINGS_OF_VERSION_1.includes(code);
}

export type Config = Valibot.InferOutput<ReturnType<typeof configSchema>>;
export type CaseConfig = NonNullable<Config['cases']>[number];
export type CaseSettings = NonNullable<Config['defaults']>;

type OptionSchemas = {
  [Name in OptionName]: Valibot.GenericSchema<unknown, NonNullable<OptionValues[Name]>>;
};

function isPattern(source: string): boolean {
  try {
    return Boolean(new RegExp(source));
  } catch {
    return false;
  }
}

/** The kinds of value, each with the words for a wrong one. */
function valueSchemas(v: typeof Valibot) {
  const mustBe =
    (what: string) =>
    ({ input }: { input: unknown }) =>
      `must be ${what}, not ${JSON.stringify(input).slice(0, 60)}`;
  const satisfying = <T>(what: string, holds: (value: T) => boolean) =>
    v.custom<T>((value) => holds(value as T), mustBe(what));
  const text = (what: string, holds: (value: string) => boolean = (value) => value !== '') =>
    satisfying<string>(what, (value) => typeof value === 'string' && holds(value));
  const number = (what: string, holds: (value: number) => boolean) =>
    satisfying<number>(what, (value) => typeof value === 'number' && holds(value));
  const whole = (least: number, most = Infinity, word?: string) =>
    satisfying<number>(
      (most === Infinity
        ? `a whole number, ${least} or more`
        : `a whole number from ${least} to ${most}`) + (word === undefined ? '' : `, or "${word}"`),
      (value) =>
        (word !== undefined && Object.is(value, word)) ||
        (Number.isInteger(value) && value >= least && value <= most),
    );

  const choice = <const Choice extends string>(choices: readonly Choice[], what?: string) =>
    v.picklist(choices, (issue) => {
      const quoted = alternatives(choices.map((name) => `"${name}"`));
      return mustBe(what ?? quoted)(issue) + suggestion(String(issue.input), choices);
    });

  /** A single item stands for a list of one. */
  const list = <Item extends Valibot.GenericSchema>(item: Item) =>
    v.lazy((input) =>
      Array.isArray(input)
        ? v.array(item)
        : v.pipe(
            item,
            v.transform((one) => [one]),
          ),
    );

  // The library would take a list for an object.
  const anyObject = <T>(keys: string[] = []) =>
    satisfying<T>(
      keys.length === 2 ? `an object with the keys ${keys.join(' and ')}` : 'an object',
      (input) => typeof input === 'object' && input !== null && !Array.isArray(input),
    );
  const object = <const Entries extends Valibot.ObjectEntries>(entries: Entries) => {
    const keys = Object.keys(entries);
    const schema = v.strictObject(entries, (issue) => {
      if (issue.expected !== 'never') return 'is missing';
      const known = `; the keys here are ${keys.join(', ')}`;
      return `is an unknown key${suggestion(String(issue.input), keys) || known}`;
    });
    return v.pipe(anyObject<Valibot.InferInput<typeof schema>>(keys), schema);
  };

  const flag = v.boolean(mustBe('true or false'));
  return { mustBe, text, number, whole, choice, list, anyObject, object, flag };
}

function configSchema(v: typeof Valibot) {
  const { mustBe, text, number, whole, choice, list, anyObject, object, flag } = valueSchemas(v);
  const optional = <const Entries extends Valibot.ObjectEntries>(entries: Entries) =>
    v.partial(v.object(entries)).entries;
  const anyText = text('a string', () => true);
  const path = text(
    'a path, in which only {name}, {dir} and {input} are replaced',
    (value) => value !== '' && !/\{(?!(?:name|dir|input)\})\w+\}/.test(value),
  );
  const inScratch = text(
    'a path inside the folder that the case runs in',
    (value) => value !== '' && !/^([\\/]|\w:)|(^|[\\/])\.\.([\\/]|$)/.test(value),
  );
  const orObject = <Long extends Valibot.GenericSchema>(short: typeof path, long: Long) =>
    v.lazy((input) => (typeof input === 'object' ? long : short));
  const margin = number('a number, 0 or more', (value) => value >= 0);
  const errors = CODES.filter((code) => severityOf(code) === 'error');

  function schemaOf(kind: ValueKind): Valibot.GenericSchema {
    switch (kind.kind) {
      case 'switch':
        return flag;
      case 'count':
        return whole(kind.least, kind.most, kind.or);
      case 'limit':
        return number('a number above 0', (value) => value > 0);
      case 'choice':
        return choice(kind.choices);
      case 'path':
        return path;
      case 'paths':
        return list(path);
      case 'texts':
        return list(text(kind.noun, (value) => kind.pattern.test(value)));
    }
  }
  const { threads, seed, memory, engine, ...otherOptions } = Object.fromEntries(
    OPTION_ROWS.map(([name, { value }]) => [name, schemaOf(value)]),
  ) as OptionSchemas;

  const settings = optional({
    comment: anyText,
    skip: v.union([flag, anyText], mustBe('true, false or a reason')),

    input: v.nullable(path),
    inputs: list(path),
    data: list(orObject(path, object({ from: path, to: inScratch }))),
    args: list(anyText),
    env: v.pipe(anyObject<Record<string, string>>(), v.record(v.string(), anyText)),

    output: v.nullable(path),
    outputFiles: list(orObject(inScratch, object({ file: inScratch, baseline: path }))),
    exitCode: whole(0, 255),
    error: v.nullable(choice(errors, 'the code of an error')),
    check: v.nullable(list(choice(CODES, 'a diagnostic code'))),
    requires: list(choice(CONSTRUCTS)),
    forbids: list(choice(CONSTRUCTS)),

    tolerance: v.nullable(
      object(optional({ absolute: margin, relative: margin, integers: whole(0) })),
    ),
    ignoreLines: list(text('a regular expression', (value) => value !== '' && isPattern(value))),
    anyOrder: flag,

    threads: v.pipe(list(threads), v.minLength(1, 'must not be empty')),
    seeds: whole(0, OPTIONS.seed.value.most),
    seed,
    memory,
    engine,
    ...otherOptions,
    sandbox: flag,
  });

  const entry = v.pipe(
    object({
      ...optional({ match: list(path), name: inScratch, sources: list(path) }),
      ...settings,
    }),
    v.check(
      ({ match, name, sources }) => (match ? !name && !sources : Boolean(name && sources?.length)),
      'needs either "match", to adjust the programs found, or "name" and "sources", to define a case',
    ),
  );

  return object({
    version: v.picklist(VERSIONS, mustBe('1 or 2')),
    ...optional({
      comment: anyText,
      exclude: list(path),
      defaults: object(settings),
      cases: v.array(entry, mustBe('a list')),
    }),
  });
}

function parseJson(text: string, name: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = / at position (\d+).*/.exec(message);
    const before = text.slice(0, Number(position?.[1])).split('\n');
    const place = position ? `:${before.length}:${before[before.length - 1].length + 1}` : '';
    const cause = message.replace(position?.[0] ?? '', '').replace(/\s+/g, ' ');
    throw new UsageError(`${name}${place}: this is not valid JSON: ${cause}`);
  }
}

/** `name` is how messages call the file. */
export async function parseConfig(bytes: Uint8Array, name: string): Promise<Config> {
  const json = parseJson(new TextDecoder().decode(withoutMark(bytes)), name);
  const { version } = Object(json) as { version?: unknown };
  if (typeof version === 'number' && version > VERSION) {
    throw new UsageError(
      `${name} is of version ${version}, and this ompf reads only up to version ${VERSION}: install a newer ompf`,
    );
  }
  const v = await import('valibot');
  const result = v.safeParse(configSchema(v), json);
  if (result.success) return result.output;
  const lines = result.issues.map(({ path = [], message }) => {
    const steps = path.map(({ key }) => (typeof key === 'number' ? `[${key}]` : `.${key}`));
    const where = steps.join('').slice(1) || 'the file';
    const hint = where === 'version' && version === undefined ? `; add "version": ${VERSION}` : '';
    return `${name}: ${where} ${message}${hint}`;
  });
  throw new UsageError(lines.join('\n'));
}
