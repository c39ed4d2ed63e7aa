/** Scopes: what each name stands for, and the rules of implicit typing. */

import type * as ast from '../../ast/ast.js';
import { refuse, unsupported, type Reporter } from '../../diagnostics/reporter.js';
import { closestName } from '../../diagnostics/spelling.js';
import type * as typed from '../../typed/tree.js';
import { INTEGER, REAL } from '../../typed/types.js';
import type { DeclaredType, Entity } from './entities.js';

export type Mention = Pick<ast.Name, 'name' | 'at'>;

export interface Scope {
  /** What the name stands for here or in an enclosing scope, if it is known yet. */
  find(name: string): Entity | undefined;
  /** The same, but an unknown name is declared implicitly. */
  lookup(name: Mention): Entity;
}

/** The names of one statement: the dummies of a statement function, or an index in DATA. */
export class StatementScope implements Scope {
  private readonly entities = new Map<string, Entity>();

  constructor(private readonly host: Scope) {}

  bind({ name, at }: Mention, value: typed.Expression): void {
    this.entities.set(name, { name, at, value });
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

/** The scope of a program unit, and what its specification statements say. */
export class UnitScope implements Scope {
  readonly name: string;
  /** The unit's typed tree, which is filled in as it is resolved. */
  readonly tree: typed.ProgramUnit;
  readonly entities = new Map<string, Entity>();
  readonly entryPoints: EntryPoint[] = [];
  /** The members of each COMMON block, as this unit sees it. */
  readonly commonBlocks = new Map<string, Entity[]>();
  readonly equivalences: ast.Expression[][] = [];
  /** DATA statements, and the initial values of type statements in the same form. */
  readonly data: ast.DataStatement['sets'] = [];
  readonly initialValues: { name: ast.Name; value: ast.Expression }[] = [];
  readonly formats = new Map<number, string>();
  /** The labels that ASSIGN statements give to each variable. */
  readonly assignedLabels = new Map<string, Set<number>>();
  /** Assignments that turned out to define statement functions. */
  readonly definitions = new Set<ast.Statement>();
  readonly implicitTypes = new Map<string, DeclaredType>();
  implicitNone = false;
  usesOmpLib = false;
  savesAll = false;

  constructor(
    readonly syntax: ast.ProgramUnit,
    private readonly reporter: Reporter,
  ) {
    const { kind, at, end } = syntax;
    if (kind === 'module') unsupported(at, 'a MODULE');
    this.name = syntax.name?.name ?? (kind === 'program' ? 'MAIN' : 'BLOCK DATA');
    this.tree = {
      kind,
      name: this.name,
      procedures: [],
      variables: [],
      hostAssociated: [],
      closures: [],
      body: [],
      at,
      end: end.at,
    };
  }

  find(name: string): Entity | undefined {
    return this.entities.get(name);
  }

  lookup({ name, at }: Mention): Entity {
    let entity = this.find(name);
    if (!entity) {
      entity = this.mayHideName(name) ? { name, at, broken: true } : { name, at };
      this.entities.set(name, entity);
    }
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

  /** The declared or implicit type, if there is one. */
  knownType({ name, declared }: Entity): DeclaredType | undefined {
    return (
      declared ??
      this.implicitTypes.get(name[0]) ??
      (this.implicitNone ? undefined : defaultType(name))
    );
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

  /** A search for a misspelling gives up in a huge unit, so that time stays linear. */
  private declaredNames(): string[] {
    if (this.entities.size > 1000) return [];
    return [...this.entities.values()].filter(({ declared }) => declared).map(({ name }) => name);
  }
}

function defaultType(name: string): DeclaredType {
  return { type: name[0] >= 'I' && name[0] <= 'N' ? INTEGER : REAL };
}
