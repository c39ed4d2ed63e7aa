/** Reads source files and those that they INCLUDE, as one series of statements each. */

import type { Place, SourceLines } from '../diagnostics/diagnostic.js';
import { FileError, type Files } from '../host/host.js';
import { hasDirectives, Preprocessor } from './cpp.js';
import { displayText, splitLines } from './decode.js';
import {
  formOf,
  isBuiltInHeader,
  isForPreprocessor,
  otherLanguage,
  type SourceForm,
} from './forms.js';
import { LIMITS, showLimit } from './limits.js';
import type { SourceFile, SourceOptions } from './options.js';
import { Refusal, Report, unsupported } from './report.js';
import { CHARACTER_MARK, type SourceStatement } from './statement.js';
import { readStatements } from './statements.js';
import { withOpenMpDirectives } from './vendor-directives.js';

/** Characters of code for which the memory is not asked about, since that takes time. */
const ALWAYS_FITS = 50_000;

export type IncludeFiles = Pick<Files, 'readFile' | 'status'>;

const INCLUDE_LINE = 'INCLUDE' + CHARACTER_MARK;
const ABSOLUTE_PATH = /^(?:[\\/]|[a-z]:[\\/])/i;

/** The file that a statement includes, unless it is no INCLUDE line or the file is built in. */
function includedName({ text, constants, directive, fault }: SourceStatement): string | undefined {
  if (text !== INCLUDE_LINE || directive || fault || !constants) return undefined;
  const [{ value }] = constants.values();
  const name = displayText(value).trim();
  return isBuiltInHeader(name) ? undefined : name;
}

function folderOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

function inFolder(folder: string, name: string): string {
  return folder === '' || /[\\/]$/.test(folder) ? folder + name : `${folder}/${name}`;
}

export class SourceReader {
  readonly lines: SourceLines = new Map();
  private readonly included = new Map<string, SourceStatement[]>();
  private bytesRead = 0;
  private linesRead = 0;
  private charactersRead = 0;
  private maxCharacters?: number;

  constructor(
    private readonly options: SourceOptions,
    private readonly files: IncludeFiles,
    private readonly report: Report,
  ) {}

  *read(file: SourceFile): Generator<SourceStatement> {
    const language = otherLanguage(file.name);
    if (!language) {
      const statements = this.statements(file, formOf(file.name, this.options), []);
      return yield* this.options.mp ? withOpenMpDirectives([...statements]) : statements;
    }
    const at = { file: file.name, line: 1, column: 1, length: 1 };
    this.report.hasSkippedUnits = true;
    this.report.add(
      'unsupported',
      at,
      `this file is ${language}, and ompf runs only Fortran source`,
      {
        help: 'leave it out, or put a Fortran version of its procedures in its place',
      },
    );
  }

  /** `includers` are the files whose INCLUDE lines led here, outermost first. They give the form. */
  private *statements(
    file: SourceFile,
    form: SourceForm,
    includers: readonly string[],
  ): Generator<SourceStatement> {
    const chain = [...includers, file.name];
    const lines = this.load(file);
    const own = this.ownStatements(file.name, lines, form, chain);
    for (const statement of includers.length > 0 ? this.once(`${form} ${file.name}`, own) : own) {
      this.charge(statement.text.length, file.name);
      const name = includedName(statement);
      const included = name === undefined ? undefined : this.include(name, statement, chain);
      if (included) yield* this.statements(included, form, chain);
      else yield statement;
    }
  }

  /** Old programs include one file in every unit. If it has no error, it is joined only once. */
  private *once(key: string, unread: Generator<SourceStatement>): Generator<SourceStatement> {
    const known = this.included.get(key);
    const { errorCount } = this.report;
    const statements: SourceStatement[] = [];
    for (const statement of known ?? unread) {
      statements.push(statement);
      yield statement.copy();
    }
    if (this.report.errorCount === errorCount) this.included.set(key, statements);
  }

  /** As in gfortran, neither its suffix nor the option has an INCLUDE file preprocessed. */
  private *ownStatements(
    name: string,
    lines: string[],
    form: SourceForm,
    chain: readonly string[],
  ): Generator<SourceStatement> {
    const options = { ...this.options, form };
    const isAskedFor = chain.length === 1 && (options.cpp || isForPreprocessor(name));
    if (!isAskedFor && !hasDirectives(lines, form)) {
      return yield* readStatements(name, lines, options, this.report);
    }
    const includer = (wanted: string, at: Place) => {
      const found = this.find(wanted, at, chain);
      return { name: found.name, lines: this.load(found) };
    };
    const output = new Preprocessor(options, includer, this.report).run({ name, lines });
    if (!output) return;
    const unplaced = new Report();
    for (const statement of readStatements(name, output.lines, options, unplaced)) {
      output.relocate(statement);
      yield statement;
    }
    this.report.hasSkippedUnits ||= unplaced.hasSkippedUnits;
    for (const found of unplaced.diagnostics) this.report.record(output.relocated(found));
  }

  private charge(characters: number, file: string): void {
    this.charactersRead += characters;
    if (this.charactersRead <= ALWAYS_FITS) return;
    this.maxCharacters ??= this.options.maxCharacters?.() ?? Infinity;
    if (this.charactersRead <= this.maxCharacters) return;
    this.report.abandon(
      { file, line: 1, column: 1, length: 1 },
      'the source is too large for the memory that ompf has',
      'leave out the procedures that the program does not call, or raise ulimit -v or --max-old-space-size in NODE_OPTIONS',
    );
  }

  private tooLong(at: Place, limit: 'sourceBytes' | 'sourceLines'): never {
    const amount = `${showLimit(limit)} ${limit === 'sourceBytes' ? 'bytes' : 'lines'}`;
    return this.report.abandon(
      at,
      `the source, with all that it includes, has more than ${amount}`,
      'leave out the procedures that the program does not call',
    );
  }

  private load({ name, bytes }: SourceFile): string[] {
    const at = { file: name, line: 1, column: 1, length: 1 };
    this.bytesRead += bytes.length;
    if (this.bytesRead > LIMITS.sourceBytes) this.tooLong(at, 'sourceBytes');
    const lines = splitLines(bytes, LIMITS.sourceLines + 1);
    this.linesRead += lines.length;
    if (this.linesRead > LIMITS.sourceLines) this.tooLong(at, 'sourceLines');
    this.charge(lines.length, name);
    if (!this.lines.has(name)) this.lines.set(name, lines.map(displayText));
    return lines;
  }

  /** When the file cannot be had, the reason becomes the statement's fault. */
  private include(
    name: string,
    statement: SourceStatement,
    chain: readonly string[],
  ): SourceFile | undefined {
    const at = statement.place();
    try {
      const file = this.find(name, at, chain);
      if (chain.includes(file.name)) {
        const cycle = [...chain.slice(chain.indexOf(file.name)), file.name].join(' includes ');
        throw new Refusal('limit', at, `INCLUDE would never end: ${cycle}`, {
          help: 'remove this INCLUDE line',
        });
      }
      if (chain.length > LIMITS.includeDepth) {
        const message = `INCLUDE is nested more than ${showLimit('includeDepth')} deep`;
        this.report.abandon(at, message, 'look for a file that includes itself');
      }
      return file;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      statement.fault = error.diagnostic;
      return undefined;
    }
  }

  private readIncluded(path: string, at: Place): Uint8Array {
    const room = LIMITS.sourceBytes - this.bytesRead;
    if ((this.files.status(path)?.size ?? 0) > room) this.tooLong(at, 'sourceBytes');
    // A device or a pipe tells no size.
    const bytes = this.files.readFile(path, room + 1);
    return bytes.length > room ? this.tooLong(at, 'sourceBytes') : bytes;
  }

  private find(name: string, at: Place, chain: readonly string[]): SourceFile {
    const folders = ABSOLUTE_PATH.test(name)
      ? ['']
      : [folderOf(at.file), folderOf(chain[0]), ...(this.options.includeDirs ?? [])];
    const paths = [...new Set(folders.map((folder) => inFolder(folder, name)))];
    for (const path of paths) {
      try {
        return { name: path, bytes: this.readIncluded(path, at) };
      } catch (error) {
        if (!(error instanceof FileError)) throw error;
        if (error.code === 'ENOENT' || error.code === 'ENOTDIR') continue;
        throw new Refusal('syntax', at, `cannot read the included file ${path}: ${error.message}`);
      }
    }
    if (name === 'mpif.h') throw unsupported(at, 'MPI');
    throw new Refusal('syntax', at, `cannot find the included file '${name}'`, {
      label: `looked for ${paths.join(', ')}`,
      help: 'name its folder with -I DIR',
    });
  }
}
