/** Links compiled code to one thread's runtime. */

import type { Spot } from '../interp/heat.js';
import type { Walker } from '../interp/walker.js';
import { instantiateMath, type MathExports } from '../runtime/math/wasm.js';
import { assemble } from './binary/module.js';
import type { Compiler } from './compiler.js';
import { bind, type Imported, type Runtime } from './imports/table.js';
import { type HelperName, HELPERS } from './imports/helpers.js';
import type { Code } from './store/code.js';

export type Exported = (...args: never[]) => number;

export class Linker {
  /** By procedure: its compiled code, or a stub that calls the walker. */
  private readonly table: WebAssembly.Table;
  private readonly helpers = new Map<HelperName, Exported>();
  private math: MathExports | undefined;

  constructor(
    private readonly walker: Walker,
    private readonly memory: WebAssembly.Memory,
    private readonly compiler: Compiler,
  ) {
    const initial = walker.program.procedures.length;
    this.table = new WebAssembly.Table({ element: 'anyfunc', initial });
  }

  /** Yields what the walker is to call. */
  install(spot: Spot, code: Code, charge: Runtime['charge']): Exported {
    const fail: Runtime['fail'] = (index, ...values) =>
      this.compiler.failuresOf(spot, code)[index](this.walker, values);
    const [routine, adapter] = this.link(code.bytes.slice(), { fail, charge });
    const isProcedure = spot.code.kind === 'procedure';
    if (isProcedure) this.table.set(spot.procedure, routine);
    this.makeStubs(code.callees.filter((callee) => this.table.get(callee) === null));
    return isProcedure ? adapter : routine;
  }

  private makeStubs(callees: number[]): void {
    if (callees.length === 0) return;
    this.link(this.compiler.stubs(callees)).forEach((stub, i) => this.table.set(callees[i], stub));
  }

  /** Stubs and helpers neither fail nor burn fuel. */
  private link(bytes: BufferSource, own?: Pick<Runtime, 'fail' | 'charge'>): Exported[] {
    const { walker, memory, table } = this;
    const runtime = {
      walker,
      thread: walker.thread,
      math: () => (this.math ??= instantiateMath(memory)),
      helper: (name) => this.helper(name),
      ...own,
    } as Runtime;
    const module = new WebAssembly.Module(bytes);
    const bound: Record<string, Imported> = {};
    for (const { module: from, name } of WebAssembly.Module.imports(module)) {
      if (from === 'runtime') bound[name] ??= bind(name, runtime);
    }
    const imports = { thread: { memory, table }, runtime: bound };
    return Object.values(new WebAssembly.Instance(module, imports).exports) as Exported[];
  }

  private helper(name: HelperName): Exported {
    let helper = this.helpers.get(name);
    if (!helper) this.helpers.set(name, (helper = this.link(assemble([HELPERS[name]()]))[0]));
    return helper;
  }
}
