/** Puts routines together as a WebAssembly module, and collects what it imports. */

import { Bailout } from '../ir/bailout.js';
import type { Failure, FunctionType, Global, Import, Routine, Type } from '../ir/nodes.js';
import { TYPES } from '../ir/opcodes.js';
import { type Linkage, writeRoutine } from './emit.js';
import { encodeModule, type ModuleImport, TypeTable } from './sections.js';

const MOST_IMPORTS = 100_000;

/** The most values that a Failure has. */
const FAILURE_VALUES = 4;

const SINKS = Object.keys(TYPES) as Type[];

export interface Assembly {
  bytes: Uint8Array<ArrayBuffer>;
  /** What it imports, besides the memory, the table and FAIL. Routine i is exported as "i". */
  functions: Import['implementation'][];
  globals: Global['resolve'][];
  failures: Failure['raise'][];
}

/** The first import of every module, which is bound to the module's failures. */
const FAIL: Import = {
  parameters: Array(1 + FAILURE_VALUES).fill('i32'),
  results: [],
  implementation: () => undefined,
};

function indexIn<Item>(indices: Map<Item, number>, item: Item): number {
  if (!indices.has(item)) indices.set(item, indices.size);
  return indices.get(item) as number;
}

class Tables implements Linkage {
  readonly types = new TypeTable();
  readonly functions = new Map([[FAIL, 0]]);
  readonly globals = new Map<Global, number>();
  readonly failures: Failure['raise'][] = [];
  readonly fail = FAIL;

  type(type: FunctionType): number {
    return this.types.indexOf(type);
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

function importsOf({ functions, globals }: Tables): ModuleImport[] {
  const imports: ModuleImport[] = [
    { module: 'thread', name: 'memory', kind: 'memory' },
    { module: 'thread', name: 'table', kind: 'table' },
  ];
  for (const [type, index] of functions) {
    imports.push({ module: 'functions', name: `${index}`, kind: 'function', type });
  }
  for (const index of globals.values()) {
    imports.push({ module: 'globals', name: `${index}`, kind: 'global' });
  }
  if (imports.length > MOST_IMPORTS) throw new Bailout('too many imports');
  return imports;
}

export function assemble(routines: Routine[]): Assembly {
  const tables = new Tables();
  // Imported globals are numbered before the sinks.
  for (const { body } of routines) {
    for (const step of body)
      if (step.kind === 'set' && step.value.op === 'global') tables.global(step.value);
  }
  const written = routines.map((routine) => writeRoutine(routine, tables));
  // Imported functions are numbered first, and only now is it known how many there are.
  const functions = routines.map(({ parameters, results }, index) => ({
    name: `${index}`,
    type: { parameters: parameters.map(({ type }) => type), results },
    ...written[index](tables.functions.size + index),
  }));
  return {
    bytes: encodeModule({
      imports: importsOf(tables),
      functions,
      globals: SINKS,
      types: tables.types,
    }),
    functions: [...tables.functions.keys()].slice(1).map(({ implementation }) => implementation),
    globals: [...tables.globals.keys()].map(({ resolve }) => resolve),
    failures: tables.failures,
  };
}

export function instantiate(
  { bytes, functions, globals, failures }: Assembly,
  thread: { memory: WebAssembly.Memory; table: WebAssembly.Table },
): WebAssembly.Exports {
  const numbered = <Item>(items: Item[]) => Object.fromEntries(items.entries());
  const fail = (failure: number, ...values: number[]) => failures[failure](...values);
  return new WebAssembly.Instance(new WebAssembly.Module(bytes), {
    thread,
    functions: numbered([fail, ...functions]),
    globals: numbered(globals.map((resolve) => resolve())),
  }).exports;
}
