/** What the names of a program unit stand for. */

import type { Place } from '../../diagnostics/diagnostic.js';
import type { Storage } from '../../program/program.js';
import type * as ast from '../../syntax/ast.js';
import { refuse, type Reporter } from './reporter.js';
import { closestName } from './spelling.js';
import { INTEGER, REAL, type Type } from './types.js';
import type { Value } from './values.js';

export type Length = ast.Expression | ast.Star;

export interface DeclaredType {
  type: Type;
  /** Of a CHARACTER entity; 1 if absent. */
  length?: Length;
}

/** The storage of a COMMON block or an EQUIVALENCE group. */
export interface Area {
  block: number;
  size: number;
  at: Place;
  /** The name of a COMMON block. */
  common?: string;
  saved: boolean;
  threadprivate: boolean;
  /** Where it starts, once that is settled. */
  storage?: Storage;
}

/** The sizes of an entity whose declaration has only constants. */
export interface Shape {
  elementSize: number;
  bounds: { lower: number; upper: number }[];
  size: number;
}

/** What the whole program does with a dummy argument. */
export interface DummyUse {
  /** Its own unit does more with it than pass it on. */
  used: boolean;
  /** Its own unit, or one that it is passed on to, reads or writes it. */
  accessed: boolean;
  /** Its callers must say where the storage of the actual argument ends. */
  needsLimit: boolean;
  /** Some call or ENTRY leaves it out. Its address is then 0. */
  mayBeAbsent: boolean;
}

export interface Entity {
  name: string;
  /** Where it is declared, or else first used. */
  at: Place;
  declared?: DeclaredType;
  dimensions?: ast.Dimension[];
  /** Cached; null when it is not constant. */
  shape?: Shape | null;
  /** The value of a PARAMETER. */
  constant?: Value;
  dummy?: DummyUse;
  intent?: ast.Intent;
  isResult?: true;
  saved?: true;
  threadprivate?: true;
  volatile?: true;
  /** `called` is an external procedure that no EXTERNAL statement names. */
  procedure?: 'external' | 'intrinsic' | 'called';
  statementFunction?: { dummies: ast.Name[]; value: ast.Expression };
  namelist?: ast.Name[];
  /** The name of its COMMON block. */
  common?: string;
  placement?: { area: Area; offset: number };
  /** Its declaration was refused, so what is wrong with its uses goes unsaid. */
  broken?: true;
}

/** A way into a subprogram: its header, or an ENTRY statement. */
export interface Entry {
  name: string;
  at: Place;
  unit: Unit;
  /** Without the asterisks of alternate returns. */
  dummies: Entity[];
  alternateReturns: number;
  result?: Entity;
  /** Its index among the Program's procedures. */
  procedure: number;
  /** Cached: whether an intrinsic procedure has its name, and takes its arguments. */
  hasIntrinsicTwin?: boolean;
  isReportedShadowed?: true;
}

export function isVariable(entity: Entity): boolean {
  return !(entity.constant ?? entity.procedure ?? entity.statementFunction ?? entity.namelist);
}

export function isThreadprivate({ threadprivate, placement }: Entity): boolean {
  return threadprivate ?? placement?.area.threadprivate ?? false;
}

export function describeEntity(entity: Entity): string {
  if (entity.constant) return 'a named constant';
  if (entity.procedure) return 'a procedure';
  if (entity.statementFunction) return 'a statement function';
  if (entity.namelist) return 'a NAMELIST group';
  if (entity.dummy) return 'a dummy argument';
  if (entity.isResult) return 'the result of a function';
  if (entity.common !== undefined) return 'in COMMON';
  return entity.dimensions ? 'an array' : 'a variable';
}

/** A program unit and its declarations. */
export class Unit {
  readonly name: string;
  readonly entities = new Map<string, Entity>();
  readonly entries: Entry[] = [];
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
    this.name = syntax.name?.name ?? (syntax.kind === 'program' ? 'MAIN' : 'BLOCK DATA');
  }

  entity({ name, at }: Pick<ast.Name, 'name' | 'at'>): Entity {
    let entity = this.entities.get(name);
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
    if (!entity.broken) {
      const meant = closestName(entity.name, this.declaredNames());
      this.reporter.report(
        'syntax',
        at,
        `${entity.name} has no type, and IMPLICIT NONE gives it none`,
        {
          help: meant ? `did you mean ${meant}?` : `declare ${entity.name} in a type statement`,
        },
      );
    }
    entity.broken = true;
    this.reporter.doubt();
    return defaultType(entity.name);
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
