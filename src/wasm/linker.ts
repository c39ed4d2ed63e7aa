/** Lowers hot code for one thread, and binds modules to that thread's runtime. */

import type { HotCode } from '../interp/heat.js';
import type { Walker } from '../interp/walker.js';
import { MATH, type MathFunction } from '../program/math.js';
import type { ValueType } from '../program/program.js';
import { ThreadWord } from '../runtime/layout.js';
import { mathFunction } from '../runtime/math/index.js';
import { instantiateMath, type MathExports, mathExportName } from '../runtime/math/wasm.js';
import { assemble, type Assembly, instantiate } from './binary/module.js';
import type { Import, Routine } from './ir/nodes.js';
import { FunctionBuilder } from './lower/builder.js';
import type { Environment } from './lower/environment.js';
import { type HelperName, HELPERS } from './lower/helpers.js';
import { adapterRoutine, loopRoutine, procedureRoutine, stubRoutine } from './lower/routines.js';
import { Survey } from './lower/survey.js';
import { removeDeadCode } from './optimise/clean-up.js';

export type Exported = (...args: never[]) => number;

export interface Lowered {
  builder: FunctionBuilder;
  routine: Routine;
  /** For a whole procedure: the way in for the walker. */
  adapters: Routine[];
}

export function tidy(routine: Routine): Routine {
  return { ...routine, body: removeDeadCode(routine.body) };
}

function cached<Key, Item>(make: (key: Key) => Item): (key: Key) => Item {
  const made = new Map<Key, Item>();
  return (key) => {
    if (!made.has(key)) made.set(key, make(key));
    return made.get(key) as Item;
  };
}

export class Linker {
  /** By procedure: its compiled code, or a stub that calls the walker. */
  private readonly table: WebAssembly.Table;
  private readonly environment: Environment;
  private math: MathExports | undefined;

  constructor(
    private readonly walker: Walker,
    private readonly memory: WebAssembly.Memory,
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
      hasRun: () => false,
      interpret: {
        parameters: ['i32'],
        results: [],
        implementation: (index: number) => this.interpret(index),
      },
      realFunction: (name, type) => realFunctions(type)(name),
      helper: cached((name: HelperName) => this.helper(name)),
    };
  }

  lower(index: number, code: HotCode, hasRun: Environment['hasRun']): Lowered {
    const environment = { ...this.environment, hasRun };
    if (code.kind !== 'procedure') {
      const builder = new FunctionBuilder(environment);
      return { builder, routine: loopRoutine(builder, index, code), adapters: [] };
    }
    const builder = new FunctionBuilder(environment, index);
    const procedure = this.walker.program.procedures[index];
    const adapter = adapterRoutine(new FunctionBuilder(environment), index, procedure);
    return { builder, routine: procedureRoutine(builder, index), adapters: [tidy(adapter)] };
  }

  /** Takes the assembly of a routine and its adapters, and yields what the walker is to call. */
  install({ builder: { callees, self } }: Lowered, assembly: Assembly): Exported {
    const [routine, adapter] = this.link(assembly);
    if (self !== undefined) this.table.set(self, routine);
    this.makeStubs([...callees].filter((callee) => this.table.get(callee) === null));
    return self === undefined ? routine : adapter;
  }

  private makeStubs(callees: number[]): void {
    if (callees.length === 0) return;
    const { procedures } = this.walker.program;
    const stubs = callees.map((callee) =>
      tidy(stubRoutine(new FunctionBuilder(this.environment), callee, procedures[callee])),
    );
    this.link(assemble(stubs)).forEach((stub, i) => this.table.set(callees[i], stub));
  }

  private link(assembly: Assembly): Exported[] {
    const { memory, table } = this;
    return Object.values(instantiate(assembly, { memory, table })) as Exported[];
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
    const [implementation] = this.link(assemble([routine]));
    return {
      parameters: routine.parameters.map(({ type }) => type),
      results: routine.results,
      implementation,
    };
  }
}
