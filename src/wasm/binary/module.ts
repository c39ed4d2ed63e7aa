/** Puts routines together as a WebAssembly module, and collects what it imports. */

import { Bailout } from '../ir/bailout.js';
import type { Failure, FunctionType, Global, Import, Routine, Type } from '../ir/nodes.js';
import { type Hint, type Linkage, writeRoutine } from './emit.js';
import { Code, TYPES, ZEROS } from '../ir/opcodes.js';
import { Writer } from './writer.js';

const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const Section = {
  custom: 0,
  type: 1,
  import: 2,
  function: 3,
  global: 6,
  export: 7,
  code: 10,
} as const;
const External = { function: 0, table: 1, memory: 2, global: 3 } as const;
const FUNCTION_TYPE = 0x60;
const FUNCTION_REFERENCE = 0x70;
const SHARED_WITH_MAXIMUM = 3;
const MUTABLE = 1;
const MOST_PAGES = 2 ** 16;
const MOST_IMPORTS = 100_000;

/** The most values that a Failure has. */
const FAILURE_VALUES = 4;

const SINKS = Object.keys(TYPES) as Type[];

export interface Assembly {
  bytes: Uint8Array<ArrayBuffer>;
  /** What the module imports, besides the memory and the table. Routine i is exported as "i". */
  functions: Import[];
  globals: Global[];
}

function indexIn<Item>(indices: Map<Item, number>, item: Item): number {
  if (!indices.has(item)) indices.set(item, indices.size);
  return indices.get(item) as number;
}

class Tables implements Linkage {
  readonly types: FunctionType[] = [];
  readonly functions = new Map<Import, number>();
  readonly globals = new Map<Global, number>();
  private readonly typeIndices = new Map<string, number>();
  private readonly failures: Failure['raise'][] = [];

  readonly fail: Import = {
    parameters: Array(1 + FAILURE_VALUES).fill('i32'),
    results: [],
    implementation: (failure: number, ...values: number[]) => this.failures[failure](...values),
  };

  type(type: FunctionType): number {
    const index = indexIn(this.typeIndices, `${type.parameters.join()}:${type.results.join()}`);
    this.types[index] = type;
    return index;
  }

  function(target: Import): number {
    return indexIn(this.functions, target);
  }

  global(global: Global): number {
    return indexIn(this.globals, global);
  }

  sink(type: Type): number {
    return this.globals.size + SINKS.indexOf(type);
  }

  failure({ raise }: Failure): number {
    return this.failures.push(raise) - 1;
  }
}

function writeImports(out: Writer, tables: Tables): void {
  const count = 2 + tables.functions.size + tables.globals.size;
  if (count > MOST_IMPORTS) throw new Bailout('too many imports');
  out.unsigned(count);
  out.name('thread').name('memory').byte(External.memory);
  out.byte(SHARED_WITH_MAXIMUM).unsigned(1).unsigned(MOST_PAGES);
  out.name('thread').name('table').bytes([External.table, FUNCTION_REFERENCE, 0, 0]);
  for (const [target, index] of tables.functions) {
    out.name('functions').name(`${index}`).byte(External.function).unsigned(tables.type(target));
  }
  for (const index of tables.globals.values()) {
    out.name('globals').name(`${index}`).bytes([External.global, TYPES.i32, 0]);
  }
}

function writeHints(out: Writer, hints: Hint[][], firstRoutine: number): void {
  out.name('metadata.code.branch_hint').vector(hints, (ofRoutine, index) => {
    out.unsigned(firstRoutine + index);
    out.vector(ofRoutine, ({ position, taken }) => out.unsigned(position).bytes([1, +taken]));
  });
}

export function assemble(routines: Routine[]): Assembly {
  const tables = new Tables();
  const declared = routines.map(({ parameters, results }) =>
    tables.type({ parameters: parameters.map(({ type }) => type), results }),
  );
  // Imported globals are numbered before the sinks.
  for (const { body } of routines) {
    for (const step of body)
      if (step.kind === 'set' && step.value.op === 'global') tables.global(step.value);
  }
  const written = routines.map((routine) => writeRoutine(routine, tables));
  // Imported functions are numbered first, and only now is it known how many there are.
  const first = tables.functions.size;
  const bodies = written.map((finish, index) => finish(first + index));
  const imports = new Writer();
  writeImports(imports, tables);

  const file = new Writer().bytes(HEADER);
  const section = (id: number, write: (out: Writer) => void): void => {
    const contents = new Writer();
    write(contents);
    file.byte(id).sized(contents);
  };
  section(Section.type, (out) =>
    out.vector(tables.types, ({ parameters, results }) => {
      out.byte(FUNCTION_TYPE);
      for (const types of [parameters, results]) out.vector(types, (type) => out.byte(TYPES[type]));
    }),
  );
  file.byte(Section.import).sized(imports);
  section(Section.function, (out) => out.vector(declared, (type) => out.unsigned(type)));
  section(Section.global, (out) =>
    out.vector(SINKS, (type) => out.bytes([TYPES[type], MUTABLE, ...ZEROS[type], Code.end])),
  );
  section(Section.export, (out) =>
    out.vector(routines, (_, i) =>
      out
        .name(`${i}`)
        .byte(External.function)
        .unsigned(first + i),
    ),
  );
  const hints = bodies.map((body) => body.hints);
  section(Section.custom, (out) => writeHints(out, hints, first));
  section(Section.code, (out) => out.vector(bodies, ({ code }) => out.sized(code)));
  return {
    bytes: file.finish(),
    functions: [...tables.functions.keys()],
    globals: [...tables.globals.keys()],
  };
}

export function instantiate(
  module: WebAssembly.Module,
  { functions, globals }: Assembly,
  thread: { memory: WebAssembly.Memory; table: WebAssembly.Table },
): WebAssembly.Exports {
  const numbered = <Item>(items: Item[]) => Object.fromEntries(items.entries());
  return new WebAssembly.Instance(module, {
    thread,
    functions: numbered(functions.map(({ implementation }) => implementation)),
    globals: numbered(globals.map((global) => global.resolve())),
  }).exports;
}
