/** The WebAssembly instructions that the compiler uses, and their encodings. */

const COMPARISONS = 'eq ne lt_s lt_u gt_s gt_u le_s le_u ge_s ge_u';
const ARITHMETIC =
  'clz ctz popcnt add sub mul div_s div_u rem_s rem_u and or xor shl shr_s shr_u rotl';
const REAL_COMPARISONS = 'eq ne lt gt le ge';
const REAL_ARITHMETIC = 'abs neg ceil floor trunc nearest sqrt add sub mul div min max copysign';
const LANE_ARITHMETIC = 'sqrt add sub mul div min max pmin pmax';

const MISCELLANEOUS = 0xfc;
const VECTOR = 0xfd;
const ATOMIC = 0xfe;

/** Each row names instructions whose codes follow one another: [prefix, first code, type, names]. */
const ROWS = [
  [0, 0x45, 'i32', `eqz ${COMPARISONS}`],
  [0, 0x50, 'i64', `eqz ${COMPARISONS}`],
  [0, 0x5b, 'f32', REAL_COMPARISONS],
  [0, 0x61, 'f64', REAL_COMPARISONS],
  [0, 0x67, 'i32', ARITHMETIC],
  [0, 0x79, 'i64', ARITHMETIC],
  [0, 0x8b, 'f32', REAL_ARITHMETIC],
  [0, 0x99, 'f64', REAL_ARITHMETIC],
  [0, 0xa7, 'i32', 'wrap'],
  [0, 0xac, 'i64', 'extend_s extend_u'],
  [0, 0xb2, 'f32', 'convert_i32 convert_u32 convert_i64 convert_u64 demote'],
  [0, 0xb7, 'f64', 'convert_i32 convert_u32 convert_i64 convert_u64 promote'],
  [0, 0xbc, 'i32', 'reinterpret'],
  [0, 0xbd, 'i64', 'reinterpret'],
  [0, 0xbe, 'f32', 'reinterpret'],
  [0, 0xbf, 'f64', 'reinterpret'],
  [0, 0xc0, 'i32', 'extend8 extend16'],
  [MISCELLANEOUS, 0, 'i32', 'trunc_sat_f32'],
  [MISCELLANEOUS, 2, 'i32', 'trunc_sat_f64'],
  [MISCELLANEOUS, 4, 'i64', 'trunc_sat_f32'],
  [MISCELLANEOUS, 6, 'i64', 'trunc_sat_f64'],
  [VECTOR, 0x0f, 'i8x16', 'splat'],
  [VECTOR, 0x11, 'i32x4', 'splat'],
  [VECTOR, 0x12, 'i64x2', 'splat'],
  [VECTOR, 0x13, 'f32x4', 'splat'],
  [VECTOR, 0x14, 'f64x2', 'splat'],
  [VECTOR, 0x1b, 'i32x4', 'extract_lane replace_lane'],
  [VECTOR, 0x1d, 'i64x2', 'extract_lane replace_lane'],
  [VECTOR, 0x1f, 'f32x4', 'extract_lane replace_lane'],
  [VECTOR, 0x21, 'f64x2', 'extract_lane replace_lane'],
  [VECTOR, 0x37, 'i32x4', COMPARISONS],
  [VECTOR, 0x41, 'f32x4', REAL_COMPARISONS],
  [VECTOR, 0x47, 'f64x2', REAL_COMPARISONS],
  [VECTOR, 0x4d, 'v128', 'not and andnot or xor bitselect'],
  [VECTOR, 0xab, 'i32x4', 'shl shr_s shr_u add'],
  [VECTOR, 0xb1, 'i32x4', 'sub'],
  [VECTOR, 0xb5, 'i32x4', 'mul'],
  [VECTOR, 0xcb, 'i64x2', 'shl shr_s shr_u add'],
  [VECTOR, 0xd1, 'i64x2', 'sub'],
  [VECTOR, 0xe0, 'f32x4', 'abs neg'],
  [VECTOR, 0xe3, 'f32x4', LANE_ARITHMETIC],
  [VECTOR, 0xec, 'f64x2', 'abs neg'],
  [VECTOR, 0xef, 'f64x2', LANE_ARITHMETIC],
  [VECTOR, 0xfa, 'f32x4', 'convert_i32'],
] as const;

type Words<Text> = Text extends `${infer First} ${infer Rest}` ? First | Words<Rest> : Text;
type Names<Row> = Row extends readonly [number, number, infer Type extends string, infer Text]
  ? `${Type}.${Words<Text> & string}`
  : never;

/** An instruction that computes a value from its operands and does nothing else. */
export type Opcode = Names<(typeof ROWS)[number]>;

function encode(prefix: number, code: number): number[] {
  if (prefix === 0) return [code];
  return code < 0x80 ? [prefix, code] : [prefix, code | 0x80, code >> 7];
}

export const OPCODES = Object.fromEntries(
  ROWS.flatMap(([prefix, first, type, names]) =>
    names.split(' ').map((name, i) => [`${type}.${name}`, encode(prefix, first + i)]),
  ),
) as Record<Opcode, number[]>;

export function isOpcode(name: string): name is Opcode {
  return name in OPCODES;
}

/** Instructions that act on memory, with their immediates. Atomic ones need an aligned address. */
export const EFFECTS = {
  'memory.copy': [MISCELLANEOUS, 10, 0, 0],
  'i32.atomic.load': [ATOMIC, 0x10, 2, 0],
  'i64.atomic.load': [ATOMIC, 0x11, 3, 0],
  'i32.atomic.load8': [ATOMIC, 0x12, 0, 0],
  'i32.atomic.load16': [ATOMIC, 0x13, 1, 0],
  'i32.atomic.store': [ATOMIC, 0x17, 2, 0],
  'i64.atomic.store': [ATOMIC, 0x18, 3, 0],
  'i32.atomic.add': [ATOMIC, 0x1e, 2, 0],
  'i32.atomic.or': [ATOMIC, 0x33, 2, 0],
  'i32.atomic.cmpxchg': [ATOMIC, 0x48, 2, 0],
  'i64.atomic.cmpxchg': [ATOMIC, 0x49, 3, 0],
  'i32.atomic.cmpxchg8': [ATOMIC, 0x4a, 0, 0],
  'i32.atomic.cmpxchg16': [ATOMIC, 0x4b, 1, 0],
} as const;

export type Effect = keyof typeof EFFECTS;

export const LOADS = {
  i32: [0x28],
  i64: [0x29],
  f32: [0x2a],
  f64: [0x2b],
  i8: [0x2c],
  u8: [0x2d],
  i16: [0x2e],
  v128: [VECTOR, 0x00],
} as const;

export const STORES = {
  i32: [0x36],
  i64: [0x37],
  f32: [0x38],
  f64: [0x39],
  i8: [0x3a],
  u8: [0x3a],
  i16: [0x3b],
  v128: [VECTOR, 0x0b],
} as const;

export const TYPES = { i32: 0x7f, i64: 0x7e, f32: 0x7d, f64: 0x7c, v128: 0x7b } as const;

export const Code = {
  unreachable: 0x00,
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  else: 0x05,
  end: 0x0b,
  br: 0x0c,
  brIf: 0x0d,
  brTable: 0x0e,
  return: 0x0f,
  call: 0x10,
  callIndirect: 0x11,
  select: 0x1b,
  localGet: 0x20,
  localSet: 0x21,
  localTee: 0x22,
  globalGet: 0x23,
  globalSet: 0x24,
  i32Const: 0x41,
  i64Const: 0x42,
  f32Const: 0x43,
  f64Const: 0x44,
  /** The type of a block that yields nothing. */
  empty: 0x40,
} as const;

const zeros = (count: number): number[] => Array(count).fill(0);

/** The instruction that yields zero, for each type. */
export const ZEROS = {
  i32: [Code.i32Const, 0],
  i64: [Code.i64Const, 0],
  f32: [Code.f32Const, ...zeros(4)],
  f64: [Code.f64Const, ...zeros(8)],
  v128: [VECTOR, 0x0c, ...zeros(16)],
};
