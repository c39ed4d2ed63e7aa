/** What the units of a program share while they are resolved, and where a piece of syntax stands. */

import type * as ast from '../../ast/ast.js';
import type { Place } from '../../diagnostics/diagnostic.js';
import { Reporter } from '../../diagnostics/reporter.js';
import type * as typed from '../../typed/tree.js';
import type { Type } from '../../typed/types.js';
import type { TypeDefinition } from './components.js';
import type { Entity } from './entities.js';
import type { EntryPoint, Scope, ScopingUnit, UnitScope } from './scope.js';

/**
 * Yields the value of one scalar operation on constants, unless that must wait for the run. The
 * caller supplies it, so that what an operation computes is written once, where it is lowered.
 */
export type Evaluator = (operation: typed.Expression) => typed.ConstantValue | undefined;

/** A call, kept to be compared with its procedure once every unit is resolved. */
export interface CallSite {
  call: typed.Call;
  caller: UnitScope;
  /** What the caller takes a function to be. */
  type: Type | undefined;
  /** The explicit interface that the arguments are known to fit. */
  explicit?: typed.Procedure;
  /** The name of the procedure. */
  at: Place;
}

/** A specific binding of a type, or a component that is a procedure pointer. */
export interface TypeProcedure {
  /** What is bound or, for a deferred binding or a component, what has its interface. */
  entity: Entity;
  component?: typed.Component;
  /** PASS or NOPASS, if either is written. */
  pass?: ast.PassAttribute;
  deferred?: boolean;
  /** The module outside which it cannot be named. */
  privateTo?: UnitScope;
  at: Place;
}

/** The inherited ones are here too. */
export interface TypeProcedures {
  specific: Map<string, TypeProcedure>;
  /** The names of the specific bindings that each generic one stands for. */
  generic: Map<string, string[]>;
}

export class Resolution {
  readonly reporter = new Reporter();
  /** The global scope: the subroutines, functions and ENTRY points of the user. */
  readonly entryPoints = new Map<string, EntryPoint>();
  /** The procedures that BIND(C) gives a name, by that name. */
  readonly bindingLabels = new Map<string, EntryPoint>();
  readonly modules = new Map<string, UnitScope>();
  readonly intrinsicModules = new Map<string, UnitScope>();
  /** The units whose specification parts are being read, each for the sake of the one before. */
  readonly reading: UnitScope[] = [];
  /** Checks that must wait until every procedure is described. */
  readonly afterDeclarations: (() => void)[] = [];
  readonly typeProcedures = new Map<typed.DerivedType, TypeProcedures>();
  readonly commonBlocks = new Map<string, typed.StorageBlock>();
  readonly derivedTypes = new Map<typed.DerivedType, TypeDefinition>();
  /** The `P => T` of declarations, which the main program runs first. */
  readonly initialTargets: {
    cx: Context;
    pointer: ast.PointerAssignment['pointer'];
    target: ast.Expression;
  }[] = [];
  /** The DECLARE REDUCTION and DECLARE VARIANT directives of every scope. */
  readonly reductions: { syntax: ast.DeclareReduction; scope: ScopingUnit }[] = [];
  readonly variants: { syntax: ast.DeclareVariant; scope: ScopingUnit }[] = [];
  readonly calls: CallSite[] = [];
  readonly initializedBlocks = new Set<typed.StorageBlock>();
  /** Whether a syntax error may have hidden the definition of a procedure. */
  mayLackProcedures = false;
  /** How many more misspellings to search for; each search reads every name. */
  suggestions = 100;

  constructor(readonly evaluate: Evaluator) {}

  /** Runs a step for a unit. If any of its declarations may be missing, its errors go unsaid. */
  within(unit: UnitScope, step: (cx: Context) => void): void {
    const { reporter } = this;
    const { muted } = reporter;
    reporter.muted = false;
    for (let scope: UnitScope | undefined = unit; scope; scope = scope.host?.local.unit) {
      const { damage } = scope.syntax;
      reporter.muted ||= damage !== undefined && damage.declarations === undefined;
    }
    reporter.guard(() => step(contextOf(this, unit)));
    reporter.muted = muted;
  }
}

export interface Context {
  resolution: Resolution;
  unit: UnitScope;
  /** The unit's, or one inside it. */
  scope: Scope;
  /** The statement functions being expanded, and how many more may be. */
  expanding?: { active: readonly Entity[]; budget: { expansions: number } };
  /** Set where only a constant will do. Anything else is thrown away, so it counts as no use. */
  wantsConstant?: true;
}

export function contextOf(resolution: Resolution, scope: ScopingUnit): Context {
  return { resolution, unit: scope.unit, scope };
}
