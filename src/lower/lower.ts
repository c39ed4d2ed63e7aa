/** From the typed tree to the Program: the main program, and then each procedure that it can reach. */

import type { Diagnostic, Place } from '../diagnostics/diagnostic.js';
import { Reporter } from '../diagnostics/reporter.js';
import { DATA_START, type Program } from '../program/program.js';
import type * as typed from '../typed/tree.js';
import { Lowering, MAIN_PROCEDURE, type LoweringOptions } from './core/lowering.js';
import { finishProcedures } from './finish/index.js';
import { lowerEntry, lowerUnit } from './units.js';

/** Unused bytes around the static data, for programs that read `A(0)` and ignore what they find. */
const OVERRUN_MARGIN = 65_536;

export interface Lowered {
  /** Absent if its data does not fit in memory, or if it can reach what ompf lacks. */
  program: Program | undefined;
  /** The place of each Site. */
  sites: Place[];
  diagnostics: Diagnostic[];
}

export function lower(tree: typed.Program, options: LoweringOptions): Lowered {
  const lowering = new Lowering(options, tree);
  const reporter = new Reporter();
  lowering.site(tree.main.at);
  const program = reporter.guard(() => {
    if (!options.boundsChecks) lowering.staticData.reserve(OVERRUN_MARGIN);
    for (const block of tree.commonBlocks) lowering.allot(block);
    const plain = lowerReachable(lowering, tree.main, reporter);
    if (reporter.failed) return undefined;
    if (!options.boundsChecks) lowering.staticData.reserve(OVERRUN_MARGIN);
    return finish(lowering, plain, reporter);
  });
  return { program, sites: lowering.sites, diagnostics: reporter.diagnostics };
}

/** Yields the indexes of the units that are neither RECURSIVE nor PURE. */
function lowerReachable(
  lowering: Lowering,
  main: typed.ProgramUnit,
  reporter: Reporter,
): Set<number> {
  const plain = new Set<number>();
  const lowerSubprogram = (unit: typed.ProgramUnit, index: number) => {
    if (!unit.isRecursive && !unit.isPure) plain.add(index);
    lowerUnit(lowering, unit, index);
  };
  const masters = new Map<typed.ProgramUnit, number>();
  lowerUnit(lowering, main, MAIN_PROCEDURE);
  for (const [procedure, index] of lowering.reached) {
    const { unit } = procedure;
    for (const refusal of unit.refusals) reporter.add(refusal);
    if (unit.refusals.length > 0) continue;
    if (unit.procedures.length === 1) {
      lowerSubprogram(unit, index);
      continue;
    }
    let master = masters.get(unit);
    if (master === undefined) {
      masters.set(unit, (master = lowering.reserveProcedure()));
      lowerSubprogram(unit, master);
    }
    lowerEntry(lowering, procedure, master);
  }
  return plain;
}

function finish(lowering: Lowering, plain: Set<number>, reporter: Reporter): Program {
  const { procedures, unusedOrdered } = finishProcedures({
    procedures: lowering.procedures,
    passed: [...lowering.adapters.values()].flat(),
    connectives: lowering.connectives,
    plain,
    newStatic: (size) => DATA_START + lowering.staticData.reserve(size),
    newBlock: () => lowering.newBlock(),
  });
  for (const site of unusedOrdered) {
    const message = 'this loop has the ORDERED clause, but no ORDERED block';
    reporter.report('unused-ordered', lowering.sites[site], message, {
      label: 'the clause alone puts nothing in order',
      help: 'put what must happen in order between ORDERED and END ORDERED, or remove the clause',
    });
  }
  return {
    procedures,
    main: MAIN_PROCEDURE,
    staticData: lowering.staticData.build(),
    threadData: lowering.threadData.build(),
    criticalNames: [...lowering.criticalNames.keys()],
    boundsChecks: lowering.options.boundsChecks,
  };
}
