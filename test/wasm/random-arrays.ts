/**
 * Random free-form programs of array statements over sections, pointers and structures that overlap.
 * Each statement is also carried out here, on a model, which gives what the program must print.
 */

import { Random } from './random.js';

const N = 12;
const SIDE = 4;
const MODULUS = 97;

type Cell = { value: number };
type Variable = { text: string; cells: Cell[] };
/** An array of rank one, of which sections are taken. */
type Base = { name: (subscript: string) => string; lower: number; cells: Cell[] };
type Value = { text: string; values: number[] };

const upTo = (count: number) => Array.from({ length: count }, (_, i) => i);
const cellsOf = (values: number[]) => values.map((value) => ({ value }));
const valuesOf = (cells: Cell[]) => cells.map(({ value }) => value);
const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);
const named = (name: string, cells: Cell[], lower = 1, part = ''): Base => ({
  name: (subscript) => `${name}(${subscript})${part}`,
  lower,
  cells,
});

const MODULE = `
module data
  implicit none
  type cell
    integer :: x, y
  end type
  type holder
    integer, allocatable :: v(:)
  end type
  integer, target :: a(${N}), b(0:${N - 1}), m(${SIDE}, ${SIDE})
  type(cell), target :: c(${N})
  type(holder) :: s, t
  integer, pointer :: p(:), q(:)
  integer :: zero
contains
  elemental integer function twice(k)
    integer, intent(in) :: k
    twice = 2*k
  end function
  function reversed(v)
    integer, intent(in) :: v(:)
    integer :: reversed(size(v))
    reversed = v(size(v):1:-1)
  end function
  subroutine rotate(v)
    integer :: v(0:)
    v = [v(1:), v(0)]
  end subroutine
end module
subroutine count_up(v, n)
  integer v(*)
  do i = 1, n
    v(i) = v(i) + i
  end do
end`;

class Model {
  private readonly series = (factor: number, count = N) =>
    cellsOf(upTo(count).map((i) => factor * (i + 1)));
  private readonly a = this.series(1);
  private readonly b = this.series(2);
  private readonly m = this.series(3, SIDE * SIDE);
  private readonly x = this.series(4);
  private readonly y = this.series(5);
  private readonly owned = { s: this.series(6), t: this.series(7) };
  private readonly pointers = { p: named('p', this.a), q: named('q', this.b, 0) };

  static readonly START = `
    a = [(i, i = 1, ${N})]; b = 2*a; c%x = 4*a; c%y = 5*a; s%v = 6*a; t = holder(7*a)
    m = reshape([(3*i, i = 1, size(m))], shape(m))
    p => a; q => b`;

  static readonly SHOWN = 'a, b, m, c%x, c%y, s%v, t%v';

  constructor(private readonly random: Random) {}

  get shown(): number[] {
    const { a, b, m, x, y, owned } = this;
    return valuesOf([a, b, m, x, y, owned.s, owned.t].flat());
  }

  statement(): string {
    const { random } = this;
    const count = random.between(1, 8);
    const assignment = () => this.assign(this.variable(count), this.value(count, 2));
    return random.oneOf(
      assignment,
      assignment,
      () => this.assign(this.scattered(count), this.value(count, 1)),
      () => this.where(count),
      () => this.forall(count),
      () => this.point(),
      () => this.call(this.variable(count)),
      () => this.associate(count),
      () => this.reallocate(),
      () => this.structures(count),
    );
  }

  /** Some numbers are hidden from the compiler. */
  private number(value: number): string {
    return this.random.chance(0.3) ? `zero+(${value})` : `${value}`;
  }

  private base(count: number, isTarget = false): Base {
    const { random, m, owned } = this;
    const k = random.between(0, SIDE - 1);
    const row = m.filter((_, i) => i % SIDE === k);
    const bases: Base[] = [
      named('a', this.a),
      named('a', this.a),
      named('b', this.b, 0),
      named('c', this.x, 1, '%x'),
      named('c', this.y, 1, '%y'),
      { name: (i) => `m(${i}, ${k + 1})`, lower: 1, cells: m.slice(k * SIDE, (k + 1) * SIDE) },
      { name: (i) => `m(${k + 1}, ${i})`, lower: 1, cells: row },
      ...Object.values(this.pointers),
      ...(isTarget ? [] : [named('s%v', owned.s), named('t%v', owned.t)]),
    ];
    return random.pick(bases.filter(({ cells }) => cells.length >= count));
  }

  /** Positions from 0, a step apart. */
  private progression(count: number, extent: number) {
    const fits = (step: number) => Math.abs(step) * (count - 1) < extent;
    const step = this.random.pick([1, 1, 1, -1, 2, -2, 3].filter(fits));
    const span = Math.abs(step) * (count - 1);
    const first = this.random.between(0, extent - 1 - span) + (step < 0 ? span : 0);
    return { first, step, positions: upTo(count).map((i) => first + i * step) };
  }

  private variable(count: number, { name, lower, cells } = this.base(count)): Variable {
    const { first, step, positions } = this.progression(count, cells.length);
    const triplet = [first + lower, positions[count - 1] + lower, step];
    const text = name(triplet.map((bound) => this.number(bound)).join(':'));
    return { text, cells: positions.map((i) => cells[i]) };
  }

  /** With a vector subscript, which names no element twice. */
  private scattered(count: number): Variable {
    const { name, lower, cells } = this.base(count);
    const left = upTo(cells.length);
    const positions = upTo(count).map(
      () => left.splice(this.random.between(0, left.length - 1), 1)[0],
    );
    const text = name(`[${positions.map((i) => this.number(i + lower)).join(', ')}]`);
    return { text, cells: positions.map((i) => cells[i]) };
  }

  private value(count: number, depth: number): Value {
    const { random } = this;
    const read = ({ text, cells }: Variable) => ({ text, values: valuesOf(cells) });
    if (depth === 0) return read(random.chance(0.8) ? this.variable(count) : this.scattered(count));
    const [x, y] = [0, 1].map(() => this.value(count, random.between(0, depth - 1)));
    const each = (text: string, compute: (x: number, y: number, i: number) => number) => ({
      text,
      values: x.values.map((value, i) => compute(value, y.values[i], i)),
    });
    const { name, lower, cells } = this.base(1);
    const k = random.between(0, cells.length - 1);
    return random.oneOf(
      () => x,
      () => each(`mod(${x.text} + ${y.text}, ${MODULUS})`, (a, b) => (a + b) % MODULUS),
      () => each(`(${x.text} - ${name(this.number(k + lower))})`, (a) => a - cells[k].value),
      () => each(`mod(${x.text} + sum(${y.text}), 50)`, (a) => (a + sum(y.values)) % 50),
      () => each(`merge(${x.text}, 1, ${y.text} > 20)`, (a, b) => (b > 20 ? a : 1)),
      () => each(`mod(twice(${x.text}), ${MODULUS})`, (a) => (2 * a) % MODULUS),
      () => each(`cshift(${x.text}, ${k})`, (_, __, i) => x.values[(i + k) % count]),
      () => each(`eoshift(${x.text}, -1)`, (_, __, i) => x.values[i - 1] ?? 0),
      () => each(`reversed(${x.text})`, (_, __, i) => x.values[count - 1 - i]),
    );
  }

  private assign({ text, cells }: Variable, value: Value, mask?: boolean[]): string {
    cells.forEach((cell, i) => (mask?.[i] ?? true) && (cell.value = value.values[i]));
    return `${text} = ${value.text}`;
  }

  private where(count: number): string {
    const { random } = this;
    let pending = upTo(count).map(() => true);
    const branch = () => {
      const { text, values } = this.value(count, 1);
      const mask = values.map((value, i) => pending[i] && value % 2 === 0);
      pending = pending.map((isPending, i) => isPending && !mask[i]);
      const body = upTo(random.between(1, 2)).map(() =>
        this.assign(this.variable(count), this.value(count, 1), mask),
      );
      return `where (mod(${text}, 2) == 0)\n${body.join('\n')}\n`;
    };
    return `${upTo(random.between(1, 2)).map(branch).join('else')}end where`;
  }

  private forall(count: number): string {
    const [target, x, y] = upTo(3).map((): Variable => {
      const { name, lower, cells } = this.base(count);
      const { first, step, positions } = this.progression(count, cells.length);
      return {
        text: name(`${first + lower} + (${step})*i`),
        cells: positions.map((i) => cells[i]),
      };
    });
    const mask = y.cells.map(({ value }) => value > 10);
    const value = { text: `${x.text} + i`, values: x.cells.map(({ value }, i) => value + i) };
    return `forall (i = 0:${count - 1}, ${y.text} > 10) ${this.assign(target, value, mask)}`;
  }

  private point(): string {
    const { random } = this;
    const [name, count] = [random.pick(['p', 'q'] as const), random.between(3, N)];
    const lower = random.between(-2, 2);
    const { text, cells } = this.variable(count, this.base(count, true));
    this.pointers[name] = named(name, cells, lower);
    return `${name}(${lower}:) => ${text}`;
  }

  private call({ text, cells }: Variable): string {
    const old = valuesOf(cells);
    const isOld = this.random.chance(0.5);
    cells.forEach((cell, i) => (cell.value = isOld ? old[i] + i + 1 : old[(i + 1) % old.length]));
    return isOld ? `call count_up(${text}, ${cells.length})` : `call rotate(${text})`;
  }

  private associate(count: number): string {
    const { text, cells } = this.variable(count);
    const body = this.assign({ text: 'z', cells }, this.value(count, 1));
    return `associate (z => ${text})\n${body}\nend associate`;
  }

  private reallocate(): string {
    const { random, owned } = this;
    const [to, from] = random.pick([['s', 't'] as const, ['t', 's'] as const]);
    if (random.chance(0.3)) {
      owned[to] = cellsOf(valuesOf(owned[from]));
      return `${to} = ${from}`;
    }
    const [x, y] = [0, 1].map(() => this.value(random.between(1, 6), 1));
    owned[to] = cellsOf([...x.values, ...y.values]);
    const text = `[${x.text}, ${y.text}]`;
    return random.chance(0.5) ? `${to}%v = ${text}` : `${to} = holder(${text})`;
  }

  private structures(count: number): string {
    const order = cellsOf(upTo(N));
    const [to, from] = [0, 1].map(() => this.variable(count, named('c', order)));
    for (const part of [this.x, this.y]) {
      const old = valuesOf(part);
      to.cells.forEach(({ value }, i) => (part[value].value = old[from.cells[i].value]));
    }
    return `${to.text} = ${from.text}`;
  }
}

/** The statements run `rounds` times from the same start, so that they get hot. */
export function randomArrays(seed: number, rounds: number): { source: string; output: string } {
  const model = new Model(new Random(seed));
  const statements = upTo(25).map(() => model.statement());
  const source = `${MODULE}
    use data
    zero = command_argument_count()
    do nround = 1, ${rounds}
      ${Model.START}
      ${statements.join('\n').replaceAll(/(.{90}[^,\n]*,)/g, '$1 &\n')}
    end do
    print '(*(i0, :, ","))', ${Model.SHOWN}
    end\n`;
  return { source, output: `${model.shown.join()}\n` };
}
