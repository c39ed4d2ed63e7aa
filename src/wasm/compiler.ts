/** From a hot spot to a WebAssembly module. Nothing in the module belongs to one thread. */

import type { Spot } from '../interp/heat.js';
import type { Program } from '../program/program.js';
import { assemble } from './binary/module.js';
import type { Routine } from './ir/nodes.js';
import { sizeOf } from './ir/walk.js';
import { FunctionBuilder, type Raise } from './lower/builder.js';
import type { Assumptions, Environment } from './lower/environment.js';
import { adapterRoutine, loopRoutine, procedureRoutine, stubRoutine } from './lower/routines.js';
import { Survey } from './lower/survey.js';
import { metered } from './meter.js';
import { removeDeadCode } from './optimise/clean-up.js';
import { optimise } from './optimise/index.js';
import type { Code, Quality } from './store/code.js';

function tidy(routine: Routine): Routine {
  return { ...routine, body: removeDeadCode(routine.body) };
}

export class Compiler {
  private readonly environment: Environment;

  constructor(program: Program, assumptions: Assumptions) {
    const surveys: Survey[] = [];
    this.environment = {
      ...assumptions,
      program,
      recurses: program.procedures.some(({ recursive }) => recursive),
      survey: (index) => (surveys[index] ??= new Survey(program.procedures[index], index)),
      optimises: false,
      hasRun: () => false,
    };
  }

  compile(spot: Spot, quality: Quality, hasRun: Environment['hasRun']): Code {
    const ran = new Set<number>();
    const { builder, routine } = this.lower(spot, quality, (callee) => {
      if (hasRun(callee)) ran.add(callee);
      return ran.has(callee);
    });
    const routines = [quality === 'quick' ? tidy(metered(builder, routine)) : optimise(routine)];
    if (spot.code.kind === 'procedure') routines.push(this.small(adapterRoutine, spot.procedure));
    const [size, callees] = [sizeOf(routine.body), [...builder.callees]];
    return { quality, bytes: assemble(routines), size, callees, ran: [...ran] };
  }

  /**
   * A module knows its failures only by number. One of them ends the run, so there is time to lower
   * the code again and see which it is.
   */
  failuresOf(spot: Spot, { quality, ran }: Code): Raise[] {
    return this.lower(spot, quality, (callee) => ran.includes(callee)).builder.failures;
  }

  stubs(procedures: number[]): Uint8Array<ArrayBuffer> {
    return assemble(procedures.map((index) => this.small(stubRoutine, index)));
  }

  private small(make: typeof stubRoutine, index: number): Routine {
    const { environment } = this;
    return tidy(
      make(new FunctionBuilder(environment), index, environment.program.procedures[index]),
    );
  }

  private lower({ procedure, code }: Spot, quality: Quality, hasRun: Environment['hasRun']) {
    const isWhole = code.kind === 'procedure';
    const environment = { ...this.environment, optimises: quality === 'optimised', hasRun };
    const builder = new FunctionBuilder(environment, isWhole ? procedure : undefined);
    const routine = isWhole
      ? procedureRoutine(builder, procedure)
      : loopRoutine(builder, procedure, code);
    return { builder, routine };
  }
}
