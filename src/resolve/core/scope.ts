/** Scopes: what each name stands for, and the rules of implicit typing. */

import type * as ast from '../../ast/ast.js';
import { related } from '../../diagnostics/diagnostic.js';
import { refuse, type Reporter } from '../../diagnostics/reporter.js';
import { closestName } from '../../diagnostics/spelling.js';
import type * as typed from '../../typed/tree.js';
import { INTEGER, REAL, type Type } from '../../typed/types.js';
import type { DeclaredType, Entity } from './entities.js';
import { withDefaultKind, type WideDefaults } from './kinds.js';

export type Mention = Pick<ast.Name, 'name' | 'at'>;

export interface Scope {
  /** The innermost scope, this one or one around it, that has a specification part. */
  readonly local: ScopingUnit;
  /** What the name stands for here or in an enclosing scope, if it is known yet. */
  find(name: string): Entity | undefined;
  /** The same, but an unknown name is declared implicitly. */
  lookup(name: Mention): Entity;
}

/** The names of one statement or construct: the dummies of a statement function, an index, an associate name. */
export class StatementScope implements Scope {
  readonly local: ScopingUnit;
  private readonly entities = new Map<string, Entity>();

  constructor(private readonly host: Scope) {
    this.local = host.local;
  }

  bind({ name, at }: Mention, value: typed.Expression): void {
    this.entities.set(name, { name, at, owner: this.local, value });
  }

  alias(name: string, entity: Entity): void {
    this.entities.set(name, entity);
  }

  /** Makes the name that of a variable whose symbol is already made. */
  bindVariable(variable: typed.Variable): Entity {
    const { name, at, type, polymorphic, dimensions } = variable;
    const declared = { type, ...(polymorphic && { polymorphic }) };
    const entity: Entity = { name, at, owner: this.local, declared, variable, draft: variable };
    if (dimensions.length > 0)
      entity.dimensions = dimensions.map(() => ({ upper: { kind: 'colon', at } }));
    this.entities.set(name, entity);
    return entity;
  }

  find(name: string): Entity | undefined {
    return this.entities.get(name) ?? this.host.find(name);
  }

  lookup(name: Mention): Entity {
    return this.entities.get(name.name) ?? this.host.lookup(name);
  }
}

/** A way into a subprogram: its heading, or an ENTRY statement. */
export interface EntryPoint {
  procedure: typed.Procedure;
  scope: UnitScope;
  dummies: Entity[];
  result?: Entity;
  /** Yields `procedure`, once its dummies and its result have their characteristics. */
  describe(): typed.Procedure;
  /** Cached: whether an intrinsic procedure has its name, and takes its arguments. */
  hasIntrinsicTwin?: boolean;
  isReportedShadowed?: true;
}

/** A program unit, an interface body or a BLOCK, and what its specification statements say. */
export abstract class ScopingUnit implements Scope {
  readonly local = this;
  abstract readonly unit: UnitScope;
  /** The symbols that have been made of its entities. */
  readonly variables: typed.Variable[] = [];
  /** Its own entities. */
  readonly entities = new Map<string, Entity>();
  /** Those that USE and IMPORT statements make accessible, by their local names. */
  readonly associated = new Map<string, Entity>();
  /** DATA statements, and the initial values of type statements in the same form. */
  readonly data: ast.DataStatement['sets'] = [];
  readonly initialValues: { name: ast.Name; value: ast.Expression }[] = [];
  readonly implicitTypes = new Map<string, DeclaredType>();
  /** What must wait for the last specification statement, since it may name what is declared later. */
  readonly pending: (() => void)[] = [];
  /** The scope that a bare IMPORT opens to an interface body. */
  imported?: Scope;
  /** A module that it uses is missing or damaged, so an unknown name may be that module's. */
  lacksModule = false;
  implicitNone = false;
  savesAll = false;

  constructor(
    readonly reporter: Reporter,
    /** The scope whose names it sees where it has none of its own. */
    readonly host: Scope | undefined,
  ) {}

  abstract lookup(name: Mention): Entity;

  find(name: string): Entity | undefined {
    return this.findHere(name) ?? (this.host ?? this.imported)?.find(name);
  }

  /** Without host association. */
  findHere(name: string): Entity | undefined {
    return this.entities.get(name) ?? this.associated.get(name);
  }

  /** The entity that a specification statement here speaks of. It hides one of the host's. */
  declare(name: Mention): Entity {
    const entity = this.entities.get(name.name) ?? this.create(name);
    entity.isUndeclared = undefined;
    if (entity.broken) this.reporter.doubt();
    return entity;
  }

  protected create({ name, at }: Mention): Entity {
    const entity: Entity = { name, at, owner: this };
    const used = this.associated.get(name);
    if (this.unit.mayHideName(name) || used?.broken) entity.broken = true;
    // A type and a generic procedure may have one name.
    else if (used?.generic)
      Object.assign(entity, { generic: [...used.generic], derivedType: used.derivedType });
    else if (used?.derivedType) entity.derivedType = used.derivedType;
    else if (used && !used.refuse && !used.owner.unit.isIntrinsicModule) {
      this.reporter.report(
        'syntax',
        at,
        `${name} comes from ${used.owner.unit.name}, and cannot be declared again`,
        {
          related: [related(used.at, 'declared here')],
          help: 'choose another name, or leave it out of the USE statement with ONLY',
        },
      );
    }
    this.entities.set(name, entity);
    return entity;
  }

  /** Yields the entity that a name was found to stand for, if it can be used. */
  protected usable(entity: Entity, name: Mention): Entity {
    if (entity.broken) this.reporter.doubt();
    return entity.refuse?.(name) ?? entity;
  }

  /** Whether something that could not be read, here or around it, may have declared the name. */
  mayLack(name: string): boolean {
    if (this.lacksModule || this.unit.mayHideName(name)) return true;
    return (this.host ?? this.imported)?.local.mayLack(name) ?? false;
  }

  /** The declared type, or the implicit one in the entity's own scope, if there is one. */
  knownType({ name, declared, owner }: Entity): DeclaredType | undefined {
    return declared ?? owner.implicitType(name[0]);
  }

  /** Like `knownType`, but a missing type is reported at `at`, and then guessed. */
  typeOf(entity: Entity, at = entity.at): DeclaredType {
    const known = this.knownType(entity);
    if (known) return known;
    const { name } = entity;
    if (!entity.broken) {
      const meant = closestName(name, this.declaredNames());
      this.reporter.report('syntax', at, `${name} has no type, and IMPLICIT NONE gives it none`, {
        help: meant ? `did you mean ${meant}?` : `declare ${name} in a type statement`,
      });
    }
    entity.broken = true;
    this.reporter.doubt();
    return defaultType(name);
  }

  /** `plain` in the default kind, which an option may have changed. */
  defaultOf(plain: Type): Type {
    return withDefaultKind(plain, this.unit.wideDefaults);
  }

  protected implicitType(letter: string): DeclaredType | undefined {
    const own = this.implicitTypes.get(letter);
    if (own || this.implicitNone) return own;
    return this.host
      ? this.host.local.implicitType(letter)
      : { type: this.defaultOf(defaultType(letter).type) };
  }

  /** A search for a misspelling gives up in a huge unit, so that time stays linear. */
  private declaredNames(): string[] {
    if (this.entities.size + this.associated.size > 1000) return [];
    const own = [...this.entities, ...this.associated].filter(([, { declared }]) => declared);
    return own.map(([name]) => name).concat(this.host?.local.declaredNames() ?? []);
  }
}

/** The scope of a BLOCK construct. A name that nothing declares is its program unit's. */
export class BlockScope extends ScopingUnit {
  readonly unit: UnitScope;

  constructor(private readonly outer: Scope) {
    super(outer.local.reporter, outer);
    this.unit = outer.local.unit;
  }

  lookup(name: Mention): Entity {
    const known = this.find(name.name);
    if (known) return this.usable(known, name);
    return this.lacksModule
      ? this.usable(Object.assign(this.create(name), { broken: true }), name)
      : this.outer.lookup(name);
  }
}

/** The scope of a program unit or an interface body. */
export class UnitScope extends ScopingUnit {
  readonly unit = this;
  readonly name: string;
  /** The unit's typed tree, which is filled in as it is resolved. That of a module is never run. */
  readonly tree: typed.ProgramUnit;
  readonly entryPoints: EntryPoint[] = [];
  /** The members of each COMMON block, as this unit sees it. */
  readonly commonBlocks = new Map<string, Entity[]>();
  readonly equivalences: ast.Expression[][] = [];
  readonly formats = new Map<number, ast.FormatStatement>();
  /** The labels that ASSIGN statements give to each variable. */
  readonly assignedLabels = new Map<string, Set<number>>();
  /** Assignments that turned out to define statement functions. */
  readonly definitions = new Set<ast.Statement>();
  /** What the PUBLIC and PRIVATE statements of a module say of each name, and of the rest. */
  readonly access = new Map<string, ast.Access>();
  defaultAccess: ast.Access = 'public';
  /** The public entities of a module, by the names that they have in it. */
  readonly exports = new Map<string, Entity>();
  isIntrinsicModule = false;
  /** How far the reading of its specification part has come. */
  progress: 'unread' | 'reading' | 'read' = 'unread';

  constructor(
    readonly syntax: ast.ProgramUnit,
    reporter: Reporter,
    host?: Scope,
    readonly wideDefaults: WideDefaults = host?.local.unit.wideDefaults ?? [],
  ) {
    super(reporter, host);
    const { kind, pure, elemental, impure, at, end } = syntax;
    this.name = syntax.name?.name ?? (kind === 'program' ? 'MAIN' : 'BLOCK DATA');
    this.tree = {
      kind: kind === 'module' ? 'blockData' : kind,
      name: this.name,
      isRecursive: syntax.recursive,
      isPure: pure ?? (elemental === true && !impure),
      procedures: [],
      variables: this.variables,
      hostAssociated: [],
      closures: [],
      body: [],
      refusals: [],
      at,
      end: end.at,
    };
    const around = host?.local.unit;
    if (around?.tree.kind === 'subroutine' || around?.tree.kind === 'function')
      this.tree.host = around.tree;
  }

  lookup(name: Mention): Entity {
    let entity = this.find(name.name);
    if (!entity) {
      entity = this.create(name);
      entity.isUndeclared = true;
      if (this.mayLack(name.name)) entity.broken = true;
    }
    return this.usable(entity, name);
  }

  /** Whether a statement that could not be read may have declared the name. */
  mayHideName(name: string): boolean {
    return this.syntax.damage?.declarations?.includes(name) ?? false;
  }

  /** Whether a statement that is not in the tree may have the label. */
  mayHideLabel(label: number): boolean {
    const { damage } = this.syntax;
    return damage !== undefined && (damage.labels?.has(label) ?? true);
  }

  /** The members of a COMMON block that a directive names. */
  membersOf({ name, at }: ast.CommonName): Entity[] {
    if (this.mayHideName(name)) this.reporter.doubt();
    return (
      this.commonBlocks.get(name) ??
      this.host?.local.unit.membersOf({ kind: 'commonName', name, at }) ??
      refuse('data-scope', at, `${this.name} has no COMMON block /${name}/`)
    );
  }
}

function defaultType(name: string): DeclaredType {
  return { type: name[0] >= 'I' && name[0] <= 'N' ? INTEGER : REAL };
}
