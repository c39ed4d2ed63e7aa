// The part of WebAssembly's binary format that the math kernels need. Code is nested arrays of bytes.

export const TYPE = { i32: 0x7f, f64: 0x7c, void: 0x40 };

export const OP = {
  unreachable: 0x00,
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  else: 0x05,
  end: 0x0b,
  br: 0x0c,
  call: 0x10,
  localGet: 0x20,
  localSet: 0x21,
  f64Load: 0x2b,
  i32Const: 0x41,
  i64Const: 0x42,
  f64Const: 0x44,
  i32Eqz: 0x45,
  i64Shl: 0x86,
  i64ShrU: 0x88,
  f64Abs: 0x99,
  f64Neg: 0x9a,
  f64Trunc: 0x9d,
  f64Sqrt: 0x9f,
  f64CopySign: 0xa6,
  i32WrapI64: 0xa7,
  i64ExtendI32U: 0xad,
  f32DemoteF64: 0xb6,
  f64ConvertI32S: 0xb7,
  f64PromoteF32: 0xbb,
  i64ReinterpretF64: 0xbd,
  f64ReinterpretI64: 0xbf,
};

/** By TypeScript's operator: the instruction for each type, and the operation on constants. */
export const BINARY = {
  '+': { i32: 0x6a, f64: 0xa0, fold: (a, b) => a + b },
  '-': { i32: 0x6b, f64: 0xa1, fold: (a, b) => a - b },
  '*': { i32: 0x6c, f64: 0xa2, fold: (a, b) => a * b },
  '/': { f64: 0xa3, fold: (a, b) => a / b },
  '**': { fold: (a, b) => a ** b },
  '&': { i32: 0x71 },
  '<<': { i32: 0x74 },
  '>>': { i32: 0x75 },
  '===': { i32: 0x46, f64: 0x61, compares: true },
  '!==': { i32: 0x47, f64: 0x62, compares: true },
  '<': { i32: 0x48, f64: 0x63, compares: true },
  '>': { i32: 0x4a, f64: 0x64, compares: true },
  '<=': { i32: 0x4c, f64: 0x65, compares: true },
  '>=': { i32: 0x4e, f64: 0x66, compares: true },
};

export function unsigned(n) {
  return n < 0x80 ? [n] : [(n & 0x7f) | 0x80, ...unsigned(n >>> 7)];
}

function signed(n) {
  return n >= -0x40 && n < 0x40 ? [n & 0x7f] : [(n & 0x7f) | 0x80, ...signed(n >> 7)];
}

export const i32Const = (n) => [OP.i32Const, signed(n)];
export const i64Const = (n) => [OP.i64Const, signed(n)];
export const f64Const = (x) => [OP.f64Const, ...new Uint8Array(Float64Array.of(x).buffer)];

const vector = (items) => [unsigned(items.length), items];
const sized = (code) => vector(code.flat(Infinity));
const name = (text) => vector([...Buffer.from(text)]);

const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTION = { type: 1, import: 2, function: 3, export: 7, code: 10 };
const KIND = { function: 0, memory: 2 };
const FUNCTION_TYPE = 0x60;
const SHARED_OF_ANY_SIZE = [0x03, unsigned(0), unsigned(65536)];

/** A module that imports `env.memory` and exports each function, of type (f64...) -> f64. */
export function encodeModule(functions) {
  const section = (id, items) => [id, sized(vector(items))];
  const each = (id, item) => section(id, functions.map(item));
  const doubles = (count) => vector(Array(count).fill(TYPE.f64));
  const module = [
    HEADER,
    each(SECTION.type, ({ arity }) => [FUNCTION_TYPE, doubles(arity), doubles(1)]),
    section(SECTION.import, [[name('env'), name('memory'), KIND.memory, SHARED_OF_ANY_SIZE]]),
    each(SECTION.function, (_, index) => unsigned(index)),
    each(SECTION.export, (entry, index) => [name(entry.name), KIND.function, unsigned(index)]),
    each(SECTION.code, ({ locals, code }) =>
      sized([vector(locals.map((type) => [1, TYPE[type]])), code, OP.end]),
    ),
  ];
  return Uint8Array.from(module.flat(Infinity));
}
