/** The entry of semantics: from program units to the Program. */

import { related, type Diagnostic, type Place } from '../diagnostics/diagnostic.js';
import { finishProcedures } from '../lower/finish/index.js';
import type { Program } from '../program/program.js';
import type { ProgramUnit } from '../syntax/ast.js';
import type { ParsedSources } from '../syntax/parse.js';
import { Compilation, OVERRUN_MARGIN, type AnalysisOptions } from './core/compilation.js';
import { Unit } from './core/entities.js';
import { readDeclarations } from './declarations/declarations.js';
import { declareEntries } from './declarations/entries.js';
import { associateStorage, reserveCommonBlocks } from './declarations/layout.js';
import type { UnitContext } from './expressions/constants.js';
import { lowerUnit, MAIN_PROCEDURE } from './procedures/units.js';
import { analyzeUsage } from './procedures/usage.js';

export type { AnalysisOptions };

export interface Analysis {
  /** Absent when there are errors, here or in a damaged unit. */
  program: Program | undefined;
  /** The place of each Site. */
  sites: Place[];
  diagnostics: Diagnostic[];
  /** Mistakes that compilers let through, which only `ompf check` reports. */
  checkOnly: Diagnostic[];
}

export function analyze(
  { units: syntax, isWhole }: Pick<ParsedSources, 'units' | 'isWhole'>,
  options: AnalysisOptions,
): Analysis {
  const start = (syntax.find(({ kind }) => kind === 'program') ?? syntax.at(0))?.at;
  const compilation = new Compilation(
    options,
    start ?? { file: '', line: 1, column: 1, length: 0 },
  );
  const { reporter, sites } = compilation;
  const isDamaged = !isWhole || syntax.some(({ damage }) => damage);
  compilation.mayLackProcedures = !isWhole || syntax.some(({ damage, name }) => damage && !name);
  const units = syntax.map((unit) => new Unit(unit, reporter));
  const forEachUnit = (work: (cx: UnitContext) => void): void => {
    for (const unit of units) {
      const { damage } = unit.syntax;
      reporter.muted = damage !== undefined && damage.declarations === undefined;
      reporter.guard(() => work({ compilation, unit }));
    }
    reporter.muted = false;
  };

  if (!isDamaged) checkMainProgram(compilation, syntax);
  forEachUnit(declareEntries);
  forEachUnit(readDeclarations);
  forEachUnit(associateStorage);
  reserveCommonBlocks(compilation);
  analyzeUsage(compilation, units);
  forEachUnit(({ unit }) => lowerUnit(compilation, unit));

  const program = reporter.failed || isDamaged ? undefined : finish(compilation);
  return {
    program,
    sites,
    diagnostics: inSourceOrder(reporter.diagnostics, syntax),
    checkOnly: inSourceOrder(reporter.checkOnly, syntax),
  };
}

function checkMainProgram({ reporter, sites }: Compilation, units: readonly ProgramUnit[]): void {
  const [main, ...others] = units.filter(({ kind }) => kind === 'program');
  if (!main)
    reporter.report('syntax', sites[0], 'there is no main program', {
      help: 'give ompf the file that holds the PROGRAM too',
    });
  for (const { at, name } of others) {
    reporter.report('syntax', at, 'this is a second main program', {
      related: [related(main.at, 'the first')],
      help: name
        ? 'run one program at a time'
        : 'is a SUBROUTINE line missing here, or is there an END too many above?',
    });
  }
}

function finish(compilation: Compilation): Program {
  const { procedures, unusedOrdered } = finishProcedures({
    procedures: compilation.procedures,
    passed: [...compilation.adapters.values()].flat(),
    connectives: compilation.connectives,
    newBlock: () => compilation.newBlock(),
  });
  for (const site of unusedOrdered) {
    compilation.reporter.report(
      'unused-ordered',
      compilation.sites[site],
      'this loop has the ORDERED clause, but no ORDERED block',
      {
        label: 'the clause alone puts nothing in order',
        help: 'put what must happen in order between ORDERED and END ORDERED, or remove the clause',
      },
    );
  }
  if (!compilation.options.boundsChecks) compilation.staticData.reserve(OVERRUN_MARGIN);
  return {
    procedures,
    main: MAIN_PROCEDURE,
    staticData: compilation.staticData.build(),
    threadData: compilation.threadData.build(),
    criticalNames: [...compilation.criticalNames.keys()],
    boundsChecks: compilation.options.boundsChecks,
  };
}

function inSourceOrder(diagnostics: Diagnostic[], units: readonly ProgramUnit[]): Diagnostic[] {
  const files = [
    ...new Set([...units.map(({ at }) => at.file), ...diagnostics.map(({ file }) => file)]),
  ];
  return diagnostics.toSorted(
    (a, b) =>
      files.indexOf(a.file) - files.indexOf(b.file) || a.line - b.line || a.column - b.column,
  );
}
