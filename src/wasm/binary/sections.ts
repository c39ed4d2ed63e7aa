/** The layout of a WebAssembly module, for the hot tier and for the build of the math kernels. */

import type { FunctionType, Type } from '../ir/nodes.js';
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

/** A memory is shared, a table holds functions, and a global is a constant i32. */
export type ModuleImport = { module: string; name: string } & (
  { kind: 'memory' | 'table' | 'global' } | { kind: 'function'; type: FunctionType }
);

/** Which way the branch at `position` in a function's code nearly always goes. */
export interface Hint {
  position: number;
  taken: boolean;
}

/** It is exported under its name. `code` begins with `declareLocals`. */
export interface ModuleFunction {
  name: string;
  type: FunctionType;
  code: Writer;
  hints: Hint[];
}

export interface ModuleParts {
  imports: ModuleImport[];
  functions: ModuleFunction[];
  /** Mutable, and zero at first. */
  globals?: Type[];
  /** Holds the types that the code already refers to by index. */
  types?: TypeTable;
}

export class TypeTable {
  readonly list: FunctionType[] = [];
  private readonly indices = new Map<string, number>();

  indexOf(type: FunctionType): number {
    const key = `${type.parameters.join()}:${type.results.join()}`;
    if (!this.indices.has(key)) this.indices.set(key, this.list.push(type) - 1);
    return this.indices.get(key) as number;
  }
}

/** The start of a function's code. */
export function declareLocals(types: readonly Type[]): Writer {
  const code = new Writer();
  return code.vector(types, (type) => code.byte(1).byte(TYPES[type]));
}

function writeImport(out: Writer, item: ModuleImport, types: TypeTable): Writer {
  out.name(item.module).name(item.name).byte(External[item.kind]);
  switch (item.kind) {
    case 'memory':
      return out.byte(SHARED_WITH_MAXIMUM).unsigned(1).unsigned(MOST_PAGES);
    case 'table':
      return out.bytes([FUNCTION_REFERENCE, 0, 0]);
    case 'global':
      return out.bytes([TYPES.i32, 0]);
    case 'function':
      return out.unsigned(types.indexOf(item.type));
  }
}

function writeType(out: Writer, { parameters, results }: FunctionType): void {
  out.byte(FUNCTION_TYPE);
  for (const types of [parameters, results]) out.vector(types, (type) => out.byte(TYPES[type]));
}

function vectorOf<Item>(
  items: readonly Item[],
  write: (out: Writer, item: Item, index: number) => void,
  out = new Writer(),
): Writer {
  return out.vector(items, (item, index) => write(out, item, index));
}

export function encodeModule({
  imports,
  functions,
  globals = [],
  types = new TypeTable(),
}: ModuleParts): Uint8Array<ArrayBuffer> {
  const first = imports.filter(({ kind }) => kind === 'function').length;
  const imported = vectorOf(imports, (out, item) => writeImport(out, item, types));
  const declared = vectorOf(functions, (out, { type }) => out.unsigned(types.indexOf(type)));
  const exported = vectorOf(functions, (out, { name }, i) => {
    out.name(name).byte(External.function);
    out.unsigned(first + i);
  });
  const variables = vectorOf(globals, (out, type) =>
    out.bytes([TYPES[type], MUTABLE, ...ZEROS[type], Code.end]),
  );
  const writeHints = (out: Writer, { hints }: ModuleFunction, i: number): void => {
    out.unsigned(first + i);
    out.vector(hints, ({ position, taken }) => out.unsigned(position).bytes([1, +taken]));
  };
  const sections: [number, Writer][] = [
    [Section.type, vectorOf(types.list, writeType)],
    [Section.import, imported],
    [Section.function, declared],
    [Section.global, variables],
    [Section.export, exported],
    [
      Section.custom,
      vectorOf(functions, writeHints, new Writer().name('metadata.code.branch_hint')),
    ],
    [Section.code, vectorOf(functions, (out, { code }) => out.sized(code))],
  ];
  const file = new Writer().bytes(HEADER);
  for (const [id, contents] of sections) file.byte(id).sized(contents);
  return file.finish();
}
