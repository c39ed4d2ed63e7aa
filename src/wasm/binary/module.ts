/** Puts routines together as a WebAssembly module. Each import is named by its symbol. */

import { Bailout } from '../ir/bailout.js';
import type { FunctionType, Global, Import, Routine, Type } from '../ir/nodes.js';
import { TYPES } from '../ir/opcodes.js';
import { type Linkage, writeRoutine } from './emit.js';
import { encodeModule, type ModuleImport, TypeTable } from './sections.js';

const MOST_IMPORTS = 100_000;

const SINKS = Object.keys(TYPES) as Type[];

class Tables implements Linkage {
  readonly types = new TypeTable();
  readonly functions: Import[] = [];
  readonly globals = new Map<string, number>();
  private readonly known = new Map<Import | string, number>();

  type(type: FunctionType): number {
    return this.types.indexOf(type);
  }

  function(target: Import): number {
    let index = this.known.get(target);
    if (index !== undefined) return index;
    const key = `${target.symbol} ${this.type(target)}`;
    index = this.known.get(key) ?? this.functions.push(target) - 1;
    this.known.set(key, index).set(target, index);
    return index;
  }

  global({ symbol }: Global): number {
    if (!this.globals.has(symbol)) this.globals.set(symbol, this.globals.size);
    return this.globals.get(symbol) as number;
  }

  sink(type: Type): number {
    return this.globals.size + SINKS.indexOf(type);
  }
}

function importsOf({ functions, globals }: Tables): ModuleImport[] {
  const imports: ModuleImport[] = [
    { module: 'thread', name: 'memory', kind: 'memory' },
    { module: 'thread', name: 'table', kind: 'table' },
  ];
  for (const type of functions) {
    imports.push({ module: 'runtime', name: type.symbol, kind: 'function', type });
  }
  for (const name of globals.keys()) imports.push({ module: 'runtime', name, kind: 'global' });
  if (imports.length > MOST_IMPORTS) throw new Bailout('too many imports');
  return imports;
}

/** Routine i is exported as "i". */
export function assemble(routines: Routine[]): Uint8Array<ArrayBuffer> {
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
    ...written[index](tables.functions.length + index),
  }));
  const { types } = tables;
  return encodeModule({ imports: importsOf(tables), functions, globals: SINKS, types });
}
