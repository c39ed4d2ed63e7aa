/** Libraries, linked as an archive is: a member is taken only for a name that is needed and not yet defined. */

import type { ProgramUnit } from '../ast/ast.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { ParsedSources } from '../syntax/parse.js';
import { isDamaged, type LibraryFile, type Member } from './library-file.js';
import { namesOf, referencesOf, type Names, type Reference } from './references.js';
import { definedBy, initializedMembers, moduleName, type GlobalName } from './symbols.js';
import { VENDOR_LIBRARY_NAME } from './vendor-routines.js';

export interface Linked extends ParsedSources {
  /** The user's files that gave a member. */
  libraryFiles: string[];
}

export class Archive {
  private index?: Map<GlobalName, LibraryFile[]>;

  /** The first file that defines a name wins. */
  constructor(readonly files: readonly LibraryFile[]) {}

  /** The files that may define the name. */
  candidates(name: GlobalName): readonly LibraryFile[] {
    if (!this.index) {
      const index = new Map<GlobalName, LibraryFile[]>();
      for (const file of this.files) {
        for (const defined of file.outline.names) {
          if (!index.get(defined)?.push(file)) index.set(defined, [file]);
        }
      }
      this.index = index;
    }
    return this.index.get(name) ?? [];
  }

  link(program: ParsedSources): Linked {
    return this.files.length === 0
      ? { ...program, libraryFiles: [] }
      : new Linker(this, program).run();
  }
}

/** Of the units that use no module, which are the same for every program that links them. */
const knownReferences = new WeakMap<ProgramUnit, Reference[]>();

class Linker {
  private readonly units: ProgramUnit[] = [];
  private readonly definitions = new Map<GlobalName, ProgramUnit>();
  private readonly moduleNames = new Map<ProgramUnit, Names>();
  /** The variables in COMMON that have initial values, each as `/BLOCK/NAME`. */
  private readonly initialized = new Set<string>();
  private readonly files = new Set<LibraryFile>();
  private readonly diagnostics: Set<Diagnostic>;
  private isWhole: boolean;

  constructor(
    private readonly archive: Archive,
    private readonly program: ParsedSources,
  ) {
    this.diagnostics = new Set(program.diagnostics);
    this.isWhole = program.isWhole;
    for (const unit of program.units) this.add(unit, definedBy(unit));
  }

  run(): Linked {
    const { units, files } = this;
    const blocks = new Set<GlobalName>();
    for (let done = 0; done < units.length;) {
      for (const reference of this.referencesOf(units[done++])) {
        if (reference.how === 'common') blocks.add(reference.name);
        else this.satisfy(reference);
      }
      // Initial values come last, since a member that is needed anyway may bring them.
      if (done < units.length) continue;
      for (const block of blocks) this.initialize(block);
      blocks.clear();
    }
    return {
      units,
      isWhole: this.isWhole,
      diagnostics: [...this.diagnostics],
      lines: new Map(
        [this.program, ...[...files].map(({ syntax }) => syntax)].flatMap(({ lines }) => [
          ...lines,
        ]),
      ),
      libraryFiles: [...files]
        .map(({ name }) => name)
        .filter((name) => name !== VENDOR_LIBRARY_NAME),
    };
  }

  private add(unit: ProgramUnit, defines: readonly GlobalName[]): void {
    this.units.push(unit);
    for (const { block, variable } of initializedMembers(unit.body))
      this.initialized.add(block + variable);
    for (const name of defines) if (!this.definitions.has(name)) this.definitions.set(name, unit);
  }

  private referencesOf(unit: ProgramUnit): Reference[] {
    let usesModule = false;
    const namesOfModule = (name: string) => ((usesModule = true), this.namesOfModule(name));
    const references = knownReferences.get(unit) ?? referencesOf(unit, namesOfModule);
    if (!usesModule) knownReferences.set(unit, references);
    return references;
  }

  private readonly namesOfModule = (name: string): Names | undefined => {
    this.satisfy({ name: moduleName(name), how: 'used' });
    const module = this.definitions.get(moduleName(name));
    if (module && !this.moduleNames.has(module)) {
      // A module that uses itself finds nothing there, and is refused later.
      this.moduleNames.set(module, new Map());
      this.moduleNames.set(module, namesOf(module, new Map(), this.namesOfModule));
    }
    return module && this.moduleNames.get(module);
  };

  private satisfy({ name, how }: Reference): void {
    if (this.definitions.has(name)) return;
    const candidates = this.archive.candidates(name);
    for (const file of candidates) {
      const member = file.members(name).at(0);
      if (member && serves(member.unit, how)) return this.take(member);
    }
    if (how !== 'used') return;
    const refused = candidates.find(hidesUnits);
    if (!refused) return;
    this.isWhole = false;
    this.files.add(refused);
    for (const found of refused.syntax.diagnostics) this.diagnostics.add(found);
  }

  /** Several BLOCK DATA may each give a part of a block its values. One that repeats a variable is overridden. */
  private initialize(block: GlobalName): void {
    const members = this.archive.candidates(block).flatMap((file) => file.members(block));
    const isNew = ({ unit }: Member) =>
      !(unit.name && this.definitions.has(unit.name.name)) &&
      !initializedMembers(unit.body).some(({ block, variable }) =>
        this.initialized.has(block + variable),
      );
    for (const member of members)
      if (member.unit.kind === 'blockData' && isNew(member)) this.take(member);
    if (this.definitions.has(block)) return;
    const procedure = members.find((member) => !isDamaged(member.unit) && isNew(member));
    if (procedure) this.take(procedure);
  }

  private take({ unit, file, defines }: Member): void {
    this.add(unit, defines);
    this.files.add(file);
    for (const found of file.diagnosticsOf(unit)) this.diagnostics.add(found);
  }
}

function serves(unit: ProgramUnit, how: Reference['how']): boolean {
  if (unit.kind === 'blockData') return how === 'declared';
  return how === 'used' || (how === 'intrinsic' && !isDamaged(unit));
}

/** Whether an error may have kept one of the file's units from being known by its name. */
function hidesUnits(file: LibraryFile): boolean {
  const { isWhole, units } = file.syntax;
  return !file.hasMain && (!isWhole || units.some(({ damage, name }) => damage && !name));
}
