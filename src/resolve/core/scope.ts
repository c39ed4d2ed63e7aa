/** Scopes: what each name stands for, and the rules of implicit typing. */

import type * as ast from '../../ast/ast.js';
import { refuse, type Reporter } from '../../diagnostics/reporter.js';
import { closestName } from '../../diagnostics/spelling.js';
import type * as typed from '../../typed/tree.js';
import { INTEGER, REAL } from '../../typed/types.js';
import type { DeclaredType, Entity } from './entities.js';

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
  implicitNone = false;
  savesAll = false;

  constructor(
    readonly reporter: Reporter,
    /** The scope whose names it sees where it has none of its own. */
    readonly host: Scope | undefined,
  ) {}

  abstract lookup(name: Mention): Entity;

  find(name: string): Entity | undefined {
    return this.associated.get(name) ?? this.entities.get(name) ?? this.host?.find(name);
  }

  /** The entity that a specification statement here speaks of. It hides one of the host's. */
  declare({ name, at }: Mention): Entity {
    let entity = this.entities.get(name);
    if (!entity) {
      entity = { name, at, owner: this, ...(this.unit.mayHideName(name) && { broken: true }) };
      this.entities.set(name, entity);
    }
    if (entity.broken) this.reporter.doubt();
    return entity;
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

  protected implicitType(letter: string): DeclaredType | undefined {
    const own = this.implicitTypes.get(letter);
    if (own || this.implicitNone) return own;
    return this.host ? this.host.local.implicitType(letter) : defaultType(letter);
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
    const entity = this.find(name.name) ?? this.outer.lookup(name);
    if (entity.broken) this.reporter.doubt();
    return entity;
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
  readonly formats = new Map<number, string>();
  /** The labels that ASSIGN statements give to each variable. */
  readonly assignedLabels = new Map<string, Set<number>>();
  /** Assignments that turned out to define statement functions. */
  readonly definitions = new Set<ast.Statement>();
  usesOmpLib = false;

  constructor(
    readonly syntax: ast.ProgramUnit,
    reporter: Reporter,
    host?: Scope,
  ) {
    super(reporter, host);
    const { kind, at, end } = syntax;
    this.name = syntax.name?.name ?? (kind === 'program' ? 'MAIN' : 'BLOCK DATA');
    this.tree = {
      kind: kind === 'module' ? 'blockData' : kind,
      name: this.name,
      procedures: [],
      variables: this.variables,
      hostAssociated: [],
      closures: [],
      body: [],
      at,
      end: end.at,
    };
  }

  lookup(name: Mention): Entity {
    const entity = this.find(name.name) ?? this.declare(name);
    if (entity.broken) this.reporter.doubt();
    return entity;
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
      refuse('data-scope', at, `${this.name} has no COMMON block /${name}/`)
    );
  }
}

function defaultType(name: string): DeclaredType {
  return { type: name[0] >= 'I' && name[0] <= 'N' ? INTEGER : REAL };
}
