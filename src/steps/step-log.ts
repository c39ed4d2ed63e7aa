/** The host's part in recording the steps of one run. */

import type { Runnable } from '../compile/compile.js';
import type { Place } from '../diagnostics/diagnostic.js';
import type { Report, Settings } from '../supervisor/job.js';
import type { Program as TypedProgram } from '../typed/tree.js';
import { expressionsOf, visitExpression, visitStatements } from '../typed/walk.js';
import { assembleSteps } from './assemble.js';
import type { Step } from './model.js';
import { Count, MOST_STEPS } from './plan.js';

function keyOf({ file, line, column }: Place): string {
  return `${line} ${column} ${file}`;
}

function logicalPlaces(tree: TypedProgram | undefined): Set<string> {
  const places = new Set<string>();
  for (const { body } of tree?.units ?? []) {
    visitStatements(body, (statement) => {
      for (const root of expressionsOf(statement)) {
        visitExpression(root, ({ op, type, at }) => {
          if (op === 'designator' && type.base === 'logical') places.add(keyOf(at));
        });
      }
      return true;
    });
  }
  return places;
}

export class StepLog {
  /** For `Observation.steps`. */
  readonly buffer = new SharedArrayBuffer(4 * Object.keys(Count).length);

  constructor(
    private readonly runnable: Runnable,
    private readonly tree: TypedProgram | undefined,
    private readonly settings: Settings,
  ) {}

  get truncated(): boolean {
    return new Int32Array(this.buffer)[Count.steps] > MOST_STEPS;
  }

  stepsOf(reports: readonly (Report | undefined)[]): Step[] {
    const logical = logicalPlaces(this.tree);
    return assembleSteps(
      reports.flatMap((report) => report?.steps ?? []),
      {
        sites: this.runnable.sites,
        isRelaxed: this.settings.memory === 'relaxed',
        isLogical: (at) => logical.has(keyOf(at)),
      },
    );
  }
}
