/** From the syntax of program units to the typed tree, with every mistake of the source. */

import type * as ast from '../ast/ast.js';
import { related, type Diagnostic, type Place } from '../diagnostics/diagnostic.js';
import type * as typed from '../typed/tree.js';
import { resolveExecutablePart } from './body.js';
import { Resolution, type Context, type Evaluator } from './core/context.js';
import { INTRINSIC_DERIVED_TYPES } from './core/intrinsic-types.js';
import type { WideDefaults } from './core/kinds.js';
import { UnitScope } from './core/scope.js';
import { associateStorage } from './declarations/association.js';
import { declareEntryPoints, describeEntryPoints } from './declarations/entry-points.js';
import { resolveInitialValues, warnOfRepeatedValues } from './declarations/initial-values.js';
import { readDeclarations } from './declarations/specifications.js';
import { findCalledNames } from './declarations/called-names.js';
import { declareModule } from './declarations/use-association.js';
import type { Reporter } from '../diagnostics/reporter.js';
import { checkInterface } from './linking/interfaces.js';
import { compareCall } from './linking/mismatches.js';
import { checkPureCall, checkPurity } from './linking/purity.js';
import { analyzeUsage } from './linking/usage.js';
import { chooseVariants } from './openmp/variants.js';
import { resolveInitialTargets } from './statements/assignments.js';

export interface Resolved {
  /** Absent when there are errors, here or in a damaged unit. */
  program: typed.Program | undefined;
  diagnostics: Diagnostic[];
  /** Mistakes that compilers let through, which only `ompf check` reports. */
  checkOnly: Diagnostic[];
}

const NOWHERE: Place = { file: '', line: 1, column: 1, length: 0 };

/** `isWhole` is false if units may be missing, after an error. */
export function resolve(
  { units: syntax, isWhole }: { units: readonly ast.ProgramUnit[]; isWhole: boolean },
  evaluate: Evaluator,
  wide: WideDefaults = [],
): Resolved {
  const resolution = new Resolution(evaluate);
  const { reporter } = resolution;
  const units = syntax.flatMap((unit) => scopesOf(unit, reporter, wide));
  const isDamaged = !isWhole || units.some(({ syntax }) => syntax.damage);
  resolution.mayLackProcedures =
    !isWhole || units.some(({ syntax }) => syntax.damage && !syntax.name);
  /** Every unit goes through these steps before any goes on, a host before what it contains. */
  const phase = (...steps: ((cx: Context) => void)[]): void => {
    for (const unit of units) for (const step of steps) resolution.within(unit, step);
  };

  if (!isDamaged) checkMainProgram(resolution, syntax);
  phase(declareModule, declareEntryPoints);
  phase(readDeclarations);
  phase(associateStorage);
  phase(findCalledNames);
  phase(describeEntryPoints);
  phase(resolveInitialValues, resolveExecutablePart, checkPurity);
  chooseVariants(resolution, units);
  const first = resolveInitialTargets(resolution);
  for (const check of resolution.afterDeclarations) reporter.guard(check);
  warnOfRepeatedValues(resolution);
  const program = link(resolution, units);
  program?.main.body.unshift(...first);
  // Nothing will tell which of them matter, and the other errors may follow from them.
  if (reporter.failed || isDamaged)
    for (const refusal of units.flatMap(({ tree }) => tree.refusals)) reporter.add(refusal);
  const { diagnostics, checkOnly, failed } = reporter;
  return { program: failed || isDamaged ? undefined : program, diagnostics, checkOnly };
}

function scopesOf(
  syntax: ast.ProgramUnit,
  reporter: Reporter,
  wide: WideDefaults,
  host?: UnitScope,
): UnitScope[] {
  const unit = new UnitScope(syntax, reporter, host, wide);
  return [unit, ...syntax.contains.flatMap((inner) => scopesOf(inner, reporter, wide, unit))];
}

function checkMainProgram({ reporter }: Resolution, units: readonly ast.ProgramUnit[]): void {
  const [main, ...others] = units.filter(({ kind }) => kind === 'program');
  if (!main) {
    reporter.report('syntax', units.at(0)?.at ?? NOWHERE, 'there is no main program', {
      help: 'give ompf the file that holds the PROGRAM too',
    });
  }
  for (const { at, name } of others) {
    reporter.report('syntax', at, 'this is a second main program', {
      related: [related(main.at, 'the first')],
      help: name
        ? 'run one program at a time'
        : 'is a SUBROUTINE line missing here, or is there an END too many above?',
    });
  }
}

/** Compares each call with its procedure, and puts the units together. */
function link(resolution: Resolution, scopes: UnitScope[]): typed.Program | undefined {
  const { calls, reporter, commonBlocks } = resolution;
  const units = scopes.map(({ tree }) => tree).filter(({ kind }) => kind !== 'blockData');
  const damaged = new Set(scopes.filter(({ syntax }) => syntax.damage).map(({ tree }) => tree));
  analyzeUsage(
    units,
    calls.map(({ call }) => call),
  );
  const arities = new Set<number>();
  for (const site of calls) {
    const { callee, args } = site.call;
    if (!damaged.has(site.caller.tree)) checkPureCall(site);
    if (callee.kind === 'indirect') arities.add(args.length);
    else if (
      callee.kind === 'procedure' &&
      !damaged.has(callee.unit) &&
      checkInterface(reporter, site, callee)
    )
      compareCall(reporter, site, callee);
  }
  const main = units.find(({ kind }) => kind === 'program');
  return (
    main && {
      main,
      units,
      commonBlocks: [...commonBlocks.values()],
      derivedTypes: [...INTRINSIC_DERIVED_TYPES, ...resolution.derivedTypes.keys()],
      indirectArities: [...arities],
    }
  );
}
