/** One thread's hot tier: compiles what the walker finds hot, and links it to the thread's runtime. */

import { Fault } from '../diagnostics/fault.js';
import type { ThreadHost } from '../host/host.js';
import { RETURN, type Value } from '../interp/code.js';
import type { Compiled, HotCode, Tier } from '../interp/heat.js';
import type { Walker } from '../interp/walker.js';
import { MATH, type MathFunction } from '../program/math.js';
import type { ValueType } from '../program/program.js';
import { ThreadWord } from '../runtime/layout.js';
import { imaginary, mathFunction } from '../runtime/math/index.js';
import { instantiateMath, type MathExports, mathExportName } from '../runtime/math/wasm.js';
import { assemble, instantiate } from './binary/module.js';
import type { Import, Routine } from './ir/nodes.js';
import { adapterRoutine, loopRoutine, procedureRoutine, stubRoutine } from './lower/routines.js';
import { Bailout, type Environment } from './lower/environment.js';
import { type HelperName, HELPERS } from './lower/helpers.js';
import { Survey } from './lower/survey.js';
import { FunctionBuilder } from './lower/builder.js';
import { optimise } from './optimise/index.js';
import { removeDeadCode } from './optimise/clean-up.js';

type Exported = (...args: never[]) => number;

function cached<Key, Item>(make: (key: Key) => Item): (key: Key) => Item {
  const made = new Map<Key, Item>();
  return (key) => {
    if (!made.has(key)) made.set(key, make(key));
    return made.get(key) as Item;
  };
}

/** Moves a function's result between the walker and the thread's operands, where Wasm has it. */
class Results {
  private readonly address: number;

  constructor(private readonly walker: Walker) {
    this.address = 4 * (walker.thread.block + ThreadWord.operands);
  }

  toWalker(type: ValueType): void {
    const { walker, address } = this;
    const { view } = walker.memory;
    if (type === 'c32') imaginary[0] = view.getFloat32(address + 8, true);
    if (type === 'c64') imaginary[0] = view.getFloat64(address + 8, true);
    if (type === 'i32') walker.result = view.getInt32(address, true);
    else if (type === 'i64') walker.result = view.getBigInt64(address, true);
    else if (type === 'f32' || type === 'c32') walker.result = view.getFloat32(address, true);
    else walker.result = view.getFloat64(address, true);
  }

  fromWalker(type: ValueType): void {
    const { memory, result } = this.walker;
    const { view } = memory;
    const { address } = this;
    if (typeof result === 'bigint') return view.setBigInt64(address, result, true);
    if (type === 'i32') return view.setInt32(address, result, true);
    const write = type === 'f32' || type === 'c32' ? view.setFloat32 : view.setFloat64;
    write.call(view, address, result, true);
    write.call(view, address + 8, imaginary[0], true);
  }
}

class Compiler {
  /** By procedure: its compiled code, or a stub that calls the walker. */
  private readonly table: WebAssembly.Table;
  private readonly environment: Environment;
  private readonly results: Results;
  private math: MathExports | undefined;

  constructor(
    private readonly walker: Walker,
    private readonly memory: WebAssembly.Memory,
    eager: boolean,
  ) {
    const { thread, services, forker, program } = walker;
    const { procedures } = program;
    this.table = new WebAssembly.Table({ element: 'anyfunc', initial: procedures.length });
    this.results = new Results(walker);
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
    const { environment, table, results } = this;
    const { procedures } = this.walker.program;
    const { result } = procedures[index];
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
    const compiled = (whole ? exported[missing.length] : main) as Compiled;
    if (!result) return compiled;
    return (fp: number, a?: Value, b?: Value, c?: Value) => {
      const signal = compiled(fp, a, b, c);
      if (signal === RETURN) results.toWalker(result);
      return signal;
    };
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
    if (routine.procedure.result) this.results.fromWalker(routine.procedure.result);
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
export function createTier(
  walker: Walker,
  memory: WebAssembly.Memory,
  host: ThreadHost,
  eager: boolean,
): Tier {
  let compiler: Compiler | undefined;
  return {
    eager,
    compile(procedure, code) {
      if (!compiler) {
        host.preferOptimisedWasm();
        compiler = new Compiler(walker, memory, eager);
      }
      try {
        return compiler.compile(procedure, code);
      } catch (error) {
        // The walker can run anything, and it reports a lack of memory where that arises. Only when
        // the tier has been asked for by name is its own failure worth more than the program's run.
        if (eager && !(error instanceof Fault || error instanceof Bailout)) throw error;
        return undefined;
      }
    },
  };
}
