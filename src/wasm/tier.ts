/** One thread's hot tier: compiles what the walker finds hot, and links it to the thread's runtime. */

import { Fault } from '../diagnostics/fault.js';
import type { Compilation, Compiled, HotCode, Tier } from '../interp/heat.js';
import type { Walker } from '../interp/walker.js';
import { MATH, type MathFunction } from '../program/math.js';
import type { ValueType } from '../program/program.js';
import { ThreadWord } from '../runtime/layout.js';
import { mathFunction } from '../runtime/math/index.js';
import { instantiateMath, type MathExports, mathExportName } from '../runtime/math/wasm.js';
import { Bailout } from './ir/bailout.js';
import { assemble, instantiate } from './binary/module.js';
import type { Import, Routine } from './ir/nodes.js';
import { adapterRoutine, loopRoutine, procedureRoutine, stubRoutine } from './lower/routines.js';
import type { Environment } from './lower/environment.js';
import { type HelperName, HELPERS } from './lower/helpers.js';
import { Survey } from './lower/survey.js';
import { FunctionBuilder } from './lower/builder.js';
import { optimise } from './optimise/index.js';
import { removeDeadCode } from './optimise/clean-up.js';
import { inSlices, type LoopFunction } from './slices.js';

type Exported = (...args: never[]) => number;

function cached<Key, Item>(make: (key: Key) => Item): (key: Key) => Item {
  const made = new Map<Key, Item>();
  return (key) => {
    if (!made.has(key)) made.set(key, make(key));
    return made.get(key) as Item;
  };
}

class Compiler {
  /** By procedure: its compiled code, or a stub that calls the walker. */
  private readonly table: WebAssembly.Table;
  private readonly environment: Environment;
  private math: MathExports | undefined;

  constructor(
    private readonly walker: Walker,
    private readonly memory: WebAssembly.Memory,
    eager: boolean,
  ) {
    const { thread, services, forker, program } = walker;
    const { procedures } = program;
    this.table = new WebAssembly.Table({ element: 'anyfunc', initial: procedures.length });
    const realFunctions = cached((type: ValueType) =>
      cached((name: MathFunction) => this.realFunction(name, type)),
    );
    this.environment = {
      thread,
      services,
      forker,
      recurses: procedures.some(({ recursive }) => recursive),
      survey: cached((index: number) => new Survey(procedures[index])),
      hasRun: (index) => eager || walker.routine(index).hasRun,
      interpret: {
        parameters: ['i32'],
        results: [],
        implementation: (index: number) => this.interpret(index),
      },
      realFunction: (name, type) => realFunctions(type)(name),
      helper: cached((name: HelperName) => this.helper(name)),
    };
  }

  compile(index: number, code: HotCode): Compiled {
    const { environment, table } = this;
    const { procedures } = this.walker.program;
    const whole = code.kind === 'procedure';
    const builder = new FunctionBuilder(environment, whole ? index : undefined);
    const lowered = whole ? procedureRoutine(builder, index) : loopRoutine(builder, index, code);
    const missing = [...builder.callees].filter((callee) => table.get(callee) === null);
    const others = [
      ...missing.map((callee) =>
        stubRoutine(new FunctionBuilder(environment), callee, procedures[callee]),
      ),
      ...(whole
        ? [adapterRoutine(new FunctionBuilder(environment), index, procedures[index])]
        : []),
    ];
    const [main, ...exported] = this.link([
      optimise(lowered),
      ...others.map((routine) => ({ ...routine, body: removeDeadCode(routine.body) })),
    ]);
    missing.forEach((callee, i) => table.set(callee, exported[i]));
    if (whole) table.set(index, main);
    if (whole) return exported[missing.length] as Compiled;
    return inSlices(environment.thread, code, main as LoopFunction);
  }

  private link(routines: Routine[]): Exported[] {
    const { memory, table } = this;
    const assembly = assemble(routines);
    const exports = instantiate(new WebAssembly.Module(assembly.bytes), assembly, {
      memory,
      table,
    });
    return routines.map((_, i) => exports[i] as Exported);
  }

  private interpret(index: number): void {
    const { walker } = this;
    const routine = walker.routine(index);
    walker.invoke(routine, walker.words, walker.thread.block + ThreadWord.operands);
  }

  private realFunction(name: MathFunction, type: ValueType): Import {
    const exported = mathExportName(name, type);
    return {
      parameters: name === 'complexAbs' ? ['f64', 'f64'] : MATH[name].parameters.map(() => 'f64'),
      results: ['f64'],
      implementation: exported
        ? (this.math ??= instantiateMath(this.memory))[exported]
        : mathFunction(name, type),
    };
  }

  private helper(name: HelperName): Import {
    const routine = HELPERS[name]();
    const [implementation] = this.link([routine]);
    return {
      parameters: routine.parameters.map(({ type }) => type),
      results: routine.results,
      implementation,
    };
  }
}

/** It costs nothing until something is hot. */
export function createTier(walker: Walker, memory: WebAssembly.Memory, eager: boolean): Tier {
  let compiler: Compiler | undefined;
  const compilations: Compilation[] = [];
  return {
    eager,
    compilations,
    compile(index, code) {
      const subject = { procedure: walker.program.procedures[index].name, kind: code.kind };
      try {
        const compiled = (compiler ??= new Compiler(walker, memory, eager)).compile(index, code);
        compilations.push({ ...subject, outcome: 'compiled' });
        return compiled;
      } catch (error) {
        // The walker can run anything, and it reports a lack of memory where that arises. Only when
        // the tier has been asked for by name is its own failure worth more than the program's run.
        const foreseen = error instanceof Fault || error instanceof Bailout;
        const reason = error instanceof Error ? error.message : String(error);
        compilations.push({ ...subject, outcome: foreseen ? 'bailed out' : 'failed', reason });
        if (eager && !foreseen) throw error;
        return undefined;
      }
    },
  };
}
