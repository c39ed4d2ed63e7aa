/** Random Fortran expressions over the variables that every random program unit declares. */

import type { Random } from './random.js';

/** INTEGER, INTEGER*8, INTEGER*2, REAL, DOUBLE PRECISION, COMPLEX and DOUBLE COMPLEX. */
export const TYPES = ['I', 'L', 'H', 'R', 'D', 'C', 'Z'] as const;

export type Type = (typeof TYPES)[number];

/** Every vector has at least the elements 1 to LENGTH, and every matrix 1 to SIDE each way. */
export const LENGTH = 24;
export const SIDE = 6;

export interface Scope {
  scalars: Record<Type, string[]>;
  vectors: Record<Type, string[]>;
  matrices: string[];
  /** Integer functions of an INTEGER and a DOUBLE PRECISION, which they may change. */
  functions: string[];
  /** The variables of the open loops, with the range that each stays in. */
  counters: { name: string; low: number; high: number }[];
}

export class Expressions {
  constructor(
    protected readonly random: Random,
    protected readonly scope: Scope,
    /** How likely a subscript or a divisor is to go unguarded. */
    private readonly recklessness: number,
  ) {}

  subscript(length = LENGTH): string {
    const { random, scope } = this;
    const reckless = random.chance(this.recklessness);
    const counter = random.chance(0.8) ? random.pick(scope.counters.slice(-2)) : undefined;
    if (counter && counter.high - counter.low < length) {
      const { name, low, high } = counter;
      const shift = random.between(1 - low, length - high) + (reckless ? random.pick([-4, 4]) : 0);
      if (2 * high <= length && low > 0 && random.chance(0.3)) return `2*${name}`;
      return random.chance(0.15) ? `${length + 1}-(${name}+(${shift}))` : `${name}+(${shift})`;
    }
    if (random.chance(0.5)) return `${random.between(1, length)}`;
    return `1+MOD(IAND(${this.of('I', 0)},255),${reckless ? length + 2 : length})`;
  }

  variable(type: Type): string {
    const { random, scope } = this;
    if (random.chance(0.45)) return random.pick(scope.scalars[type]);
    if (type === 'D' && random.chance(0.3)) {
      return `${random.pick(scope.matrices)}(${this.subscript(SIDE)},${this.subscript(SIDE)})`;
    }
    return `${random.pick(scope.vectors[type])}(${this.subscript()})`;
  }

  text(): string {
    const { random } = this;
    const first = this.subscript(LENGTH - 3);
    return random.oneOf(
      () => random.pick(['S', 'T', 'U']),
      () => `W(${this.subscript(SIDE)})`,
      () => `S(${first}:${first})`,
      () => `S(${first}:${first}+3)`,
      () => `S(${first}:${this.subscript()})`,
    );
  }

  textValue(): string {
    return this.random.oneOf(
      () => this.text(),
      () => this.text(),
      () => this.random.pick(["'AB'", "'B'", "'THE LAZY DOG  '", "' '"]),
      () => `CHAR(64+IAND(${this.of('I', 1)},3))`,
      () => `T//${this.text()}`,
    );
  }

  condition(depth = 2): string {
    const { random } = this;
    const relation = random.pick(['.EQ.', '.NE.', '.LT.', '.LE.', '.GT.', '.GE.']);
    if (depth > 0 && random.chance(0.3)) {
      const joint = random.pick(['.AND.', '.OR.', '.AND..NOT.', '.NEQV.']);
      return `(${this.condition(depth - 1)}${joint}(${this.condition(depth - 1)}))`;
    }
    if (random.chance(0.12)) return this.textValue() + relation + this.textValue();
    const counter = random.pick(this.scope.counters);
    if (counter && random.chance(0.25)) return counter.name + relation + random.between(0, LENGTH);
    const type = random.pick(['I', 'I', 'L', 'R', 'D'] as const);
    return this.of(type, depth - 1) + relation + this.of(type, depth - 1);
  }

  constant(type: Type): string {
    const { random } = this;
    const small = random.between(-9, 9);
    if (type === 'C' || type === 'Z') return `(${small}.5,${random.between(1, 3)}.25)`;
    if (type === 'R' || type === 'D')
      return `(${small}.${random.between(0, 9)}${type === 'D' ? 'D0' : ''})`;
    return `(${random.chance(0.1) ? random.pick([2147483647, -2147483647, 65536]) : small})`;
  }

  of(type: Type, depth = 3): string {
    const { random, scope } = this;
    if (depth <= 0 || random.chance(0.15)) {
      const counter = random.pick(scope.counters);
      if (type === 'I' && counter && random.chance(0.3)) return `INT(${counter.name})`;
      return this.variable(type);
    }
    const operand = (): string =>
      random.chance(0.2) ? this.constant(type) : this.of(type, depth - 1);
    if (random.chance(0.55))
      return `(${this.of(type, depth - 1)}${random.pick([...'++--*'])}${operand()})`;
    if (type === 'R' || type === 'D') return this.real(type, depth - 1);
    return type === 'C' || type === 'Z'
      ? this.complex(type, depth - 1)
      : this.integer(type, depth - 1);
  }

  private integer(type: Type, depth: number): string {
    const { random, scope } = this;
    const kind = { L: 8, H: 2 }[type as string] ?? 4;
    const x = (): string => `INT(${this.of(type, depth)},${kind})`;
    const other = (from: Type): string => `INT(${this.of(from, depth)},${kind})`;
    const divisor = (): string => {
      if (random.chance(0.4)) return `INT(${random.pick([-1, 2, 3, 7, 16, -5, 1009])},${kind})`;
      return random.chance(this.recklessness) ? x() : `IOR(${x()},INT(1,${kind}))`;
    };
    return random.oneOf(
      () => `(${x()}/${divisor()})`,
      () => `MOD(${x()},${divisor()})`,
      () => `${random.pick(['MIN', 'MAX', 'IAND', 'IOR', 'IEOR', 'SIGN', 'DIM'])}(${x()},${x()})`,
      () => `${random.pick(['ABS', 'NOT', '-'])}(${x()})`.replace(/^-.*/, '($&)'),
      () => `ISHFT(${x()},${random.between(-9, 9)})`,
      () => `(${x()}**${random.chance(0.5) ? random.between(0, 5) : `IAND(${this.of('I', 0)},7)`})`,
      () => other(random.pick(['I', 'L', 'H', 'R', 'D'])),
      () => `NINT(${this.of(random.pick(['R', 'D']), depth)})`,
      () =>
        random.oneOf(
          () => `INDEX(${this.text()},${this.textValue()})`,
          () => `LEN_TRIM(${this.text()})`,
          () => `ICHAR(T(2:2))`,
        ),
      () =>
        scope.functions.length === 0
          ? x()
          : `${random.pick(scope.functions)}(${this.variable('I')},${this.variable('D')})`,
    );
  }

  private real(type: Type, depth: number): string {
    const { random } = this;
    const x = (): string => this.of(type, depth);
    const converted = (value: string): string => `${type === 'R' ? 'REAL' : 'DBLE'}(${value})`;
    return random.oneOf(
      () => `(${x()}/(1+ABS(${x()})))`,
      () => `(${x()}/${x()})`,
      () => `${random.pick(['MIN', 'MAX'])}(${x()},${x()})`,
      () => `${random.pick(['ABS', 'AINT', 'ANINT', 'SIN', 'COS', 'ATAN', 'TANH'])}(${x()})`,
      () => `${random.pick(['SQRT', 'LOG'])}(ABS(${x()}))`,
      () => `SIGN(${x()},${x()})`,
      () =>
        `(${x()}**(${random.chance(0.5) ? random.between(-3, 5) : `MOD(${this.of('I', 0)},4)`}))`,
      () => converted(this.of(random.pick(TYPES), depth)),
      () =>
        converted(`${random.pick(['ABS', 'AIMAG'])}(${this.of(random.pick(['C', 'Z']), depth)})`),
    );
  }

  private complex(type: Type, depth: number): string {
    const x = (): string => this.of(type, depth);
    const [make, part] = type === 'C' ? (['CMPLX', 'R'] as const) : (['DCMPLX', 'D'] as const);
    return this.random.oneOf(
      () => `(${x()}/${x()})`,
      () => `CONJG(${x()})`,
      () => `(${x()}**${this.random.between(2, 3)})`,
      () => `${make}(${this.of(part, depth)},${this.of(part, depth)})`,
      () => `${make}(${this.of(type === 'C' ? 'Z' : 'C', depth)})`,
      () => `EXP(${make}(0,${this.of(part, depth)}))`,
    );
  }
}
