/** From the files that were found and their settings to the cases, as plain data. */

import path from 'node:path';
import { UsageError } from '../diagnostics/exit-codes.js';
import { suggestion } from '../options/suggestion.js';
import { OPTION_ROWS } from '../options/table.js';
import { SOURCE_SUFFIX } from '../source/forms.js';
import type { CaseOptions } from './api.js';
import { optionsInFile } from './args-file.js';
import { CONFIG_NAME, type CaseConfig, type CaseSettings } from './config.js';
import { wasAskedFor, type Suite } from './discover.js';
import { kindOf, withSlashes } from '../host/node/folders.js';
import { isInside, shown } from './disk.js';
import type { Globs } from '../host/node/globs.js';
import { includedFiles } from './includes.js';
import { DEFAULT_LIMITS, type TestCase } from './test-case.js';

/** `overrides` come from the command line: above the defaults, and below a case's own entries. */
export function casesOf(
  suites: readonly Suite[],
  overrides: CaseOptions,
  globs: Globs,
  cwd: string,
): TestCase[] {
  const cases = suites.flatMap((suite) => new SuiteReader(suite, overrides, globs, cwd).cases());
  const included = includedFiles(
    cases.map(({ sources, options }) => ({ sources, includeDirs: options.includeDirs })),
  );
  for (const testCase of cases) testCase.includer = included.get(testCase.path);
  // Shards rely on this order, so it must not depend on the locale or on the system.
  const key = (testCase: TestCase) =>
    `${withSlashes(testCase.path)}\0${withSlashes(testCase.input ?? '')}`;
  return cases.sort((a, b) => (key(a) < key(b) ? -1 : 1));
}

/** A case as the globs of `ompf.json` see it: by paths from the suite's root. */
interface CaseName {
  file: string;
  name: string;
  definition?: CaseConfig;
}

type Settings = Omit<CaseSettings, keyof CaseOptions> & CaseOptions;

/** `input` is the path of one of several inputs, without its suffix. */
function filled(template: string, name: string, input = name): string {
  const values: Record<string, string> = { name, input, dir: path.posix.dirname(name) };
  return template.replace(/\{(name|dir|input)\}/g, (_, key: string) => values[key]);
}

class SuiteReader {
  private readonly root: string;
  private readonly entries: CaseConfig[];
  private readonly links = new Map<string, readonly string[]>();

  constructor(
    private readonly suite: Suite,
    private readonly overrides: CaseOptions,
    private readonly globs: Globs,
    private readonly cwd: string,
  ) {
    this.root = suite.root;
    this.entries = suite.config.cases ?? [];
  }

  cases(): TestCase[] {
    const { suite } = this;
    const defined = this.entries.flatMap((definition): CaseName[] => {
      const name = definition.name && path.posix.normalize(definition.name);
      return name ? [{ file: name, name, definition }] : [];
    });
    const found = [...suite.sources].map((source): CaseName => {
      const file = withSlashes(path.relative(this.root, source));
      return { file, name: file.replace(SOURCE_SUFFIX, '') };
    });
    this.checkEntries(defined, found);

    const definedCases = defined.flatMap((caseName) => this.casesOf(caseName));
    const taken = new Set(definedCases.flatMap(({ sources }) => sources));
    const isWanted = ({ path, sources }: TestCase) =>
      wasAskedFor(suite, path) || sources.some((source) => suite.sources.has(source));
    return [
      ...definedCases.filter(isWanted),
      ...found
        .filter((caseName) => !this.selects(suite.config.exclude, caseName))
        .flatMap((caseName) => this.casesOf(caseName))
        .filter(({ path }) => !taken.has(path)),
    ];
  }

  private selects(patterns: readonly string[] | undefined, { file, name }: CaseName): boolean {
    return patterns?.some((pattern) => this.globs.selects(pattern, file, name)) ?? false;
  }

  /** An entry that applies to nothing is a slip, which would otherwise go unseen. */
  private checkEntries(defined: CaseName[], found: CaseName[]): void {
    const all = [...defined, ...found];
    const seesAll = wasAskedFor(this.suite, this.root);
    const config = shown(this.cwd, path.join(this.root, CONFIG_NAME));
    this.entries.forEach((entry, index) => {
      const refusal = (text: string) => new UsageError(`${config}: cases[${index}].${text}`);
      const own = defined.find(({ definition }) => definition === entry);
      if (own && own !== defined.find(({ name }) => name === own.name)) {
        throw refusal(`name "${own.name}" is also the name of an earlier case`);
      }
      const idle = entry.match?.find((pattern) => !all.some((one) => this.selects([pattern], one)));
      if (seesAll && idle !== undefined) {
        const names = all.flatMap(({ file, name }) => [name, file]);
        throw refusal(`match "${idle}" matches no program${suggestion(idle, names)}`);
      }
    });
  }

  private settingsOf(caseName: CaseName): Settings {
    const own = this.entries.filter(
      (entry) => entry === caseName.definition || this.selects(entry.match, caseName),
    );
    const { defaults } = this.suite.config;
    // The folders and libraries of the command line are added to these, and do not replace them.
    const kept = { includeDirs: defaults?.includeDirs, link: defaults?.link };
    const settings = Object.assign({}, defaults, this.overrides, kept, ...own);
    // Whoever needs the sandbox does not let the programs choose their options.
    if (settings.sandbox || this.overrides.sandbox) return settings;
    const file = path.join(this.root, `${caseName.name}.args`);
    const needed = optionsInFile(file, shown(this.cwd, file));
    return {
      ...needed,
      ...settings,
      includeDirs: settings.includeDirs ?? needed.includeDirs,
      link: settings.link ?? needed.link,
    };
  }

  private linkOf(libraries: string[], list: () => string[]): readonly string[] {
    const key = libraries.join('\0');
    if (!this.links.has(key)) this.links.set(key, [...new Set(list())]);
    return this.links.get(key) as readonly string[];
  }

  /** One case, or one for each of its inputs. */
  private casesOf(caseName: CaseName): TestCase[] {
    const settings = this.settingsOf(caseName);
    const { inputs = [] } = settings;
    const found = inputs.map((template) =>
      this.globs
        .files(this.root, filled(template, caseName.name))
        .filter((file) => !/\.out$/i.test(file)),
    );
    const lacking = inputs.filter(
      (template, index) =>
        found[index].length === 0 && filled(template, caseName.name) === template,
    );
    const each = [...new Set(found.flat())];
    const cases = (each.length > 0 ? each : [undefined]).map((input) =>
      this.caseOf(caseName, settings, input),
    );
    for (const { missing } of cases)
      missing.push(...lacking.map((template) => path.resolve(this.root, template)));
    return cases;
  }

  private caseOf(caseName: CaseName, settings: Settings, oneInput: string | undefined): TestCase {
    const { root, overrides } = this;
    const { definition, name } = caseName;
    const { skip, input, output } = settings;
    const own = path.join(root, caseName.file);
    const missing: string[] = [];

    const stem = oneInput && withSlashes(path.relative(root, oneInput)).replace(/\.[^./]*$/, '');
    const fill = (template: string) => filled(template, name, stem);
    const locate = (template: string) => path.resolve(root, fill(template));
    /** A template serves many cases, of which some may have no such file. */
    const expand = (template: string) => {
      const files = this.globs.files(root, fill(template));
      if (files.length === 0 && fill(template) === template) missing.push(locate(template));
      return files;
    };
    const sourcesOf = (templates: string[] = []) =>
      templates.flatMap((template) =>
        expand(template).filter((file) => SOURCE_SUFFIX.test(file) || file === locate(template)),
      );
    /** Old suites have their suffixes in capitals. */
    const beside = (suffix: string) =>
      [suffix, suffix.toUpperCase()].map((each) => locate(`{input}${each}`)).find(kindOf);
    const placeOf = (from: string) =>
      isInside(path.dirname(own), from)
        ? path.relative(path.dirname(own), from)
        : path.basename(from);

    const sources = definition ? [...new Set(sourcesOf(definition.sources))] : [own];
    if (sources.length === 0) missing.push(...(definition?.sources ?? []).map(locate));
    const libraries = [
      ...(overrides.link ?? []).map(
        (library) => withSlashes(path.relative(root, path.resolve(this.cwd, library))) || '.',
      ),
      ...(settings.link ?? []).filter((template) => expand(template).length > 0).map(fill),
    ];
    const stdout = output ? locate(output) : (beside('.out') ?? locate('{input}.out'));
    return {
      name:
        shown(this.cwd, own) + (oneInput ? ` < ${withSlashes(path.relative(root, oneInput))}` : ''),
      path: own,
      isDefined: definition !== undefined,
      isOneOfInputs: oneInput !== undefined,
      version: this.suite.config.version,
      root,
      sources,
      link: this.linkOf(libraries, () => sourcesOf(libraries)),
      input:
        oneInput ??
        (input === undefined ? beside('.in') : input === null ? undefined : expand(input)[0]),
      data: (settings.data ?? []).flatMap((item) =>
        typeof item === 'string'
          ? expand(item).map((from) => ({ from, to: placeOf(from) }))
          : expand(item.from).map((from) => ({ from, to: item.to })),
      ),
      args: settings.args ?? [],
      env: settings.env ?? {},
      options: {
        ...DEFAULT_LIMITS,
        ...caseOptionsOf(settings),
        includeDirs: [
          ...(overrides.includeDirs ?? []).map((folder) => path.resolve(this.cwd, folder)),
          ...(settings.includeDirs ?? []).map(locate),
        ],
        link: libraries.map(locate),
        // No entry can take a case out of the sandbox that the command line asks for.
        sandbox: overrides.sandbox || settings.sandbox,
      },
      products: [
        ...(output === null ? [] : [{ baseline: stdout }]),
        ...(settings.outputFiles ?? []).map((item) =>
          typeof item === 'string'
            ? { file: item, baseline: locate(`{input}.${item.replace(/[\\/]/g, '.')}.out`) }
            : { file: item.file, baseline: locate(item.baseline) },
        ),
      ],
      exitCode: settings.exitCode,
      error: settings.error ?? undefined,
      check: settings.check ?? undefined,
      requires: settings.requires ?? [],
      forbids: settings.forbids ?? [],
      rules: {
        tolerance: settings.tolerance ?? undefined,
        ignoreLines: settings.ignoreLines,
        anyOrder: settings.anyOrder,
      },
      skip: skip === true ? `${CONFIG_NAME} says so` : skip || undefined,
      missing,
    };
  }
}

const OPTION_KEYS: (keyof CaseOptions)[] = [...OPTION_ROWS.map(([name]) => name), 'seeds'];

/** Only the options that are given, so that spreading them hides no default. */
export function caseOptionsOf(source: CaseOptions): CaseOptions {
  const given = OPTION_KEYS.filter((key) => source[key] !== undefined);
  return Object.fromEntries(given.map((key) => [key, source[key]]));
}
