/** One file of a library. It is outlined and parsed when that is first needed, and only once. */

import type { ProgramUnit } from '../ast/ast.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { SourceFile, SourceOptions } from '../source/options.js';
import type { IncludeFiles } from '../source/reader.js';
import { parseSources, type ParsedSources } from '../syntax/parse.js';
import { outlineOf, type Outline } from './outline.js';
import { definedBy, type GlobalName } from './symbols.js';

/** A program unit of a library. */
export interface Member {
  unit: ProgramUnit;
  file: LibraryFile;
  defines: GlobalName[];
}

export function isDamaged({ damage, contains }: ProgramUnit): boolean {
  return damage !== undefined || contains.some(isDamaged);
}

function holds({ at, end }: ProgramUnit, { file, line }: Diagnostic): boolean {
  return file === at.file && line >= at.line && (end.at.file !== file || line <= end.at.line);
}

export class LibraryFile {
  private knownOutline?: Outline;
  private knownSyntax?: ParsedSources;
  private knownMembers?: Map<GlobalName, Member[]>;

  constructor(
    readonly name: string,
    private readonly read: () => Uint8Array,
    private readonly options: SourceOptions,
    private readonly files: IncludeFiles,
  ) {}

  private get source(): SourceFile {
    return { name: this.name, bytes: this.read() };
  }

  get outline(): Outline {
    return (this.knownOutline ??= outlineOf(this.source, this.options, this.files));
  }

  /** The errors of one unit must not keep the next from being read. */
  get syntax(): ParsedSources {
    return (this.knownSyntax ??= parseSources(
      [this.source],
      { ...this.options, maxErrors: Infinity },
      this.files,
    ));
  }

  /** Such a file is a program of its own, and no part of a library. Stray lines do not make it one. */
  get hasMain(): boolean {
    const isMain = ({ kind, name, damage }: ProgramUnit) => kind === 'program' && (name || !damage);
    return this.outline.mayHaveMain && this.syntax.units.some(isMain);
  }

  /** Those that define the name, in their order. */
  members(name: GlobalName): readonly Member[] {
    if (!this.knownMembers) {
      const known = new Map<GlobalName, Member[]>();
      for (const unit of this.hasMain ? [] : this.syntax.units) {
        const member = {
          unit,
          file: this,
          defines: unit.kind === 'program' ? [] : definedBy(unit),
        };
        for (const defined of member.defines)
          if (!known.get(defined)?.push(member)) known.set(defined, [member]);
      }
      this.knownMembers = known;
    }
    return this.knownMembers.get(name) ?? [];
  }

  /** Those in the unit's own lines, and those in included files, which no unit's lines hold. */
  diagnosticsOf(unit: ProgramUnit): Diagnostic[] {
    const { diagnostics, units } = this.syntax;
    const own = diagnostics.filter((found) => holds(unit, found));
    const loose = diagnostics.filter(
      (found) => found.file !== this.name && !units.some((any) => holds(any, found)),
    );
    const counts = ({ severity }: Diagnostic) => severity === 'warning' || isDamaged(unit);
    const all = [...own, ...loose.filter(counts)];
    // A damaged unit cannot run, so an error has to say why.
    return isDamaged(unit) && all.every(({ severity }) => severity === 'warning')
      ? diagnostics
      : all;
  }
}
