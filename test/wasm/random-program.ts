/**
 * Random Fortran programs that always end and whose output does not depend on timing. They break the
 * rules that old programs break: arguments overlap, and some subscripts leave their bounds.
 */

import { Expressions, LENGTH, type Scope, SIDE, type Type, TYPES } from './random-expressions.js';
import { Random } from './random.js';

/** `DM` follows an odd number of INTEGERs, so it is misaligned. */
const COMMON = `
  INTEGER IA(0:${LENGTH}), IB(${LENGTH}), IS, IT, HASH, FUEL
  INTEGER*8 LA(${LENGTH}), LS
  INTEGER*2 HA(${LENGTH}), HS
  REAL RA(${LENGTH}), RB(${LENGTH}), RS
  DOUBLE PRECISION DA(-2:${LENGTH}), DB(${LENGTH}), DS, DT, DM(${SIDE},${SIDE})
  COMPLEX CA(${LENGTH}), CS
  DOUBLE COMPLEX ZA(${LENGTH}), ZS
  CHARACTER S*${LENGTH}, T*7, U*1, W(${SIDE})*70
  COMMON /ONE/ DA, DB, DS, DT, ZA, ZS, LA, LS, IA, IS, IT, DM, IB
  COMMON /TWO/ RA, RB, RS, CA, CS, HASH, FUEL, HA, HS
  COMMON /TEXT/ S, T, U, W`;

const LOCALS = `
  INTEGER I1, I2, I3, IE, IW(${LENGTH}), K1, K2, K3, K4
  INTEGER*8 L1, K8
  INTEGER*2 H1
  REAL R1, R2
  DOUBLE PRECISION D1, D2, DW(${LENGTH})
  COMPLEX C1
  DOUBLE COMPLEX Z1
  EQUIVALENCE (IE, IW(3))`;

const SUPPORT = `
  SUBROUTINE RESET(SEED)
  INTEGER SEED ${COMMON}
  DO K = 1, ${LENGTH}
    J = MOD(K*K*SEED + 7*K, 23) - 9
    IA(K) = J
    IB(K) = 3*J + K
    LA(K) = J*1234567891_8
    HA(K) = 999*J
    RA(K) = J/7.0
    RB(K) = K/3.0
    DA(K) = J/3D0
    DB(K) = 5 - K/3D0
    CA(K) = CMPLX(J/3.0, 0.5)
    ZA(K) = DCMPLX(K/9D0, J/7D0)
    DM(1 + MOD(K, ${SIDE}), 1 + MOD(K + J*J, ${SIDE})) = J/11D0
    S(K:K) = CHAR(65 + MOD(J*J, 3))
    W(1 + MOD(K, ${SIDE})) = S(1:K)
  END DO
  T = S
  U = S
  RS = SEED/5.0
  DS = SEED/7D0
  DT = 0.3D0
  CS = CA(2)
  ZS = ZA(3)
  END

  SUBROUTINE MIX(VALUE)
  DOUBLE PRECISION VALUE, COPY
  INTEGER BITS(2) ${COMMON}
  EQUIVALENCE (COPY, BITS)
  COPY = VALUE
  IF (VALUE .EQ. VALUE) HASH = 31*(31*HASH + BITS(1)) + BITS(2)
  END

  SUBROUTINE DIGEST ${COMMON}
  DO K = 1, ${LENGTH}
    HASH = 31*HASH + IA(K) + 3*IB(K) + HA(K) + LA(K) + LA(K)/65537 + ICHAR(S(K:K))
    HASH = HASH + ICHAR(W(1 + MOD(K, ${SIDE}))(K:K))
    CALL MIX(DA(K))
    CALL MIX(DB(K))
    CALL MIX(DBLE(RA(K)) + 3*RB(K))
    CALL MIX(DBLE(CA(K)) + 3*AIMAG(CA(K)))
    CALL MIX(DBLE(ZA(K)) + 3*AIMAG(ZA(K)))
    CALL MIX(DM(1 + MOD(K, ${SIDE}), 1 + K/5))
  END DO
  END`;

const SHOW = 'I1, I2, I3, IE, L1, H1, R1, R2, D1, D2, C1, Z1, K1, K2, K3';

function newScope(functions: string[]): Scope {
  return {
    scalars: {
      I: ['I1', 'I2', 'I3', 'IE', 'IS', 'IT'],
      L: ['L1', 'LS'],
      H: ['H1', 'HS'],
      R: ['R1', 'R2', 'RS'],
      D: ['D1', 'D2', 'DS', 'DT'],
      C: ['C1', 'CS'],
      Z: ['Z1', 'ZS'],
    },
    vectors: {
      I: ['IA', 'IB', 'IW'],
      L: ['LA'],
      H: ['HA'],
      R: ['RA', 'RB'],
      D: ['DA', 'DB', 'DW'],
      C: ['CA'],
      Z: ['ZA'],
    },
    matrices: ['DM'],
    functions,
    counters: [],
  };
}

class Statements extends Expressions {
  private labels = 0;
  /** The labels that a jump from here can go on to. */
  private readonly exits: number[] = [];

  constructor(
    random: Random,
    scope: Scope,
    recklessness: number,
    private readonly subroutines: string[],
  ) {
    super(random, scope, recklessness);
  }

  list(count: number, depth: number): string {
    return Array.from({ length: count }, () => this.statement(depth)).join('\n');
  }

  private type(): Type {
    return this.random.chance(0.6)
      ? this.random.pick(['I', 'D', 'D', 'R'])
      : this.random.pick(TYPES);
  }

  private statement(depth: number): string {
    const { random } = this;
    const body = (): string => this.list(random.between(1, 3), depth - 1);
    if (depth <= 0 || random.chance(0.3)) return this.simple();
    return random.oneOf(
      () =>
        `IF (${this.condition()}) THEN\n${body()}\n${random.chance(0.5) ? `ELSE\n${body()}\n` : ''}END IF`,
      () => this.loop(body),
      () => this.loop(body),
      () => this.loop(() => this.elementwise()),
      () => this.loop(() => this.elementwise()),
      () => this.loop(() => this.withEdges()),
      () => this.tangle(depth - 1),
    );
  }

  private simple(): string {
    const { random, exits, subroutines } = this;
    const type = this.type();
    if (random.chance(0.65))
      return `${this.variable(type)} = ${this.of(random.chance(0.9) ? type : this.type())}`;
    return random.oneOf(
      () => `${this.text()} = ${this.textValue()}`,
      () => `IF (${this.condition()}) ${this.variable(type)} = ${this.of(type, 1)}`,
      () =>
        exits.length > 0 ? `IF (${this.condition()}) GO TO ${random.pick(exits)}` : 'CONTINUE',
      () => (subroutines.length > 0 ? this.call() : 'CONTINUE'),
      () => (subroutines.length > 0 ? this.call() : `WRITE (T, '(I7)') ${this.of('H', 0)}`),
    );
  }

  private call(): string {
    const { random, scope } = this;
    const scalar = (type: Type): string =>
      random.chance(0.15) ? `(${this.of(type, 0)})` : this.variable(type);
    const vector = (): string => random.pick([...scope.vectors.D, 'DA(-1)', 'DA(0)', 'DM(2,1)']);
    const [integer, real] = [scalar('I'), scalar('D')];
    const args = [
      integer,
      random.chance(0.3) ? integer : scalar('I'),
      real,
      random.chance(0.3) ? real : scalar('D'),
    ];
    const arrays = [vector(), vector(), random.pick(scope.vectors.I), 'DM', SIDE];
    return `CALL ${random.pick(this.subroutines)}(${[...args, ...arrays].join(', ')})`;
  }

  /** The kind of loop body that can be done in vectors, or that carries a value from trip to trip. */
  private elementwise(): string {
    const { random, scope } = this;
    const type = random.pick(['D', 'D', 'D', 'R', 'I', 'L'] as const);
    const { name, low, high } = scope.counters[scope.counters.length - 1];
    const element = (): string =>
      `${random.pick(scope.vectors[type])}(${name}+(${random.between(1 - low, LENGTH - high)}))`;
    const operand = (): string => random.oneOf(element, element, () => this.variable(type));
    const value = (): string =>
      random.oneOf(
        () => `${operand()} ${random.pick([...'+-*'])} ${operand()}`,
        () => `${operand()}*${operand()} - ${random.pick([operand(), name])}`,
        () => `${random.pick(['MIN', 'MAX'])}(${operand()}, ABS(${operand()}))`,
      );
    const total = random.pick(scope.scalars[type]);
    const statement = (): string =>
      random.chance(0.75)
        ? `${element()} = ${value()}`
        : `${total} = ${random.pick([`${total} + `, ''])}${value()}`;
    return Array.from({ length: random.between(1, 3) }, statement).join('\n');
  }

  /** A loop body that treats the edges of a grid apart, or what only looks like them. */
  private withEdges(): string {
    const { random, scope } = this;
    const { name, low, high } = scope.counters[scope.counters.length - 1];
    const test = (): string => {
      const index = random.pick([name, name, name, `${name}+1`, 'I1', 'IS']);
      const edge = random.pick([low, low, high, high, low + 1, high - 1, 'IT', 'I2']);
      return `${index} .${random.pick(['EQ', 'EQ', 'NE', 'LT', 'LE', 'GT', 'GE'])}. ${edge}`;
    };
    const tests = Array.from({ length: random.between(1, 3) }, test);
    const condition = tests.join(random.pick([' .OR. ', ' .AND. ']));
    return `IF (${condition}) THEN\n${this.elementwise()}\nELSE\n${this.elementwise()}\nEND IF`;
  }

  private loop(makeBody: () => string): string {
    const { random, scope, exits } = this;
    const name =
      random.chance(0.1) && !scope.counters.some((open) => open.name === 'K8')
        ? 'K8'
        : `K${scope.counters.length + 1}`;
    const low = random.between(-1, 3);
    const high =
      low + (scope.counters.length > 1 ? random.between(0, 3) : random.pick([2, 5, 11, 17, 20]));
    const last = random.chance(0.5) ? `${high}` : `(${high}-IAND(${this.of('I', 0)},3))`;
    const [top, next, done] = [++this.labels, ++this.labels, ++this.labels];
    scope.counters.push({ name, low, high });
    exits.push(next, done);
    const body = `${makeBody()}\n${next} CONTINUE`;
    exits.splice(-2);
    scope.counters.pop();
    const step = random.pick([1, 1, 1, 2, 3]);
    const advance = `${name} = ${name} + ${step}`;
    const loop = random.oneOf(
      () => `DO ${name} = ${low}, ${last}\n${body}\nEND DO`,
      () => `DO ${name} = ${low}, ${last}\n${body}\nEND DO`,
      () => `DO ${name} = ${last}, ${low}, -${step}\n${body}\nEND DO`,
      () => `DO ${name} = ${low}, ${last}, 1 + IAND(${this.of('I', 0)}, 1)\n${body}\nEND DO`,
      () => `${name} = ${low}\nDO WHILE (${name} .LE. ${last})\n${body}\n${advance}\nEND DO`,
      () =>
        `${name} = ${low}\n${top} CONTINUE\n${body}\n${advance}\nIF (${name} .LT. ${last}) GO TO ${top}`,
    );
    return `${loop}\n${done} CONTINUE`;
  }

  /** Labels with jumps every which way among them, which FUEL brings to an end. */
  private tangle(depth: number): string {
    const { random } = this;
    const labels = Array.from({ length: random.between(2, 5) }, () => ++this.labels);
    const done = ++this.labels;
    const some = (count: number): string =>
      Array.from({ length: count }, () => random.pick(labels)).join(', ');
    const jump = (): string =>
      random.oneOf(
        () => `IF (${this.condition()}) GO TO ${some(1)}`,
        () => `GO TO (${some(random.between(1, 6))}), MOD(${this.of('I', 1)}, 7)`,
        () => `IF (${this.of('I', 1)}) ${some(3)}`,
      );
    const parts = labels.map(
      (label) =>
        `${label} FUEL = FUEL - 1\nIF (FUEL .LT. 0) GO TO ${done}\n${this.statement(depth)}\n${jump()}`,
    );
    return [jump(), ...parts, `${done} CONTINUE`].join('\n');
  }

  /** Each iteration reads what no other writes, and the updates of shared data commute. */
  parallel(): string {
    const { random, scope } = this;
    const schedule = random.pick([
      'STATIC',
      'STATIC,1',
      'STATIC,5',
      'DYNAMIC',
      'DYNAMIC,4',
      'GUIDED',
      'RUNTIME',
    ]);
    const ordered = random.chance(0.3);
    const [first, last, step] = random.pick([
      [1, LENGTH, 1],
      [LENGTH, 2, -3],
      [3, 2, 1],
    ]);
    const readable = newScope([]);
    readable.scalars.I = ['I1', 'IS'];
    readable.vectors = { ...scope.vectors, I: ['IA'], D: ['DA'] };
    readable.scalars.D = ['DS'];
    readable.scalars.L = ['L1'];
    readable.scalars.H = ['H1'];
    readable.counters.push({ name: 'K1', low: 1, high: LENGTH });
    const value = (type: Type): string => new Expressions(random, readable, 0).of(type, 2);
    return `
      C$OMP PARALLEL DO SCHEDULE(${schedule}) ${ordered ? 'ORDERED' : ''} REDUCTION(+:I2) LASTPRIVATE(D1) FIRSTPRIVATE(I1)
      DO K1 = ${first}, ${last}, ${step}
        D1 = ${value('D')}
        DB(K1) = D1
        I2 = I2 + ${value('I')}
        C$OMP ATOMIC
        ${random.pick([`IB(1 + MOD(K1, 3)) = IB(1 + MOD(K1, 3)) + ${value('I')}`, `LS = LS - K1`, 'HS = HS + 999'])}
        C$OMP CRITICAL
        IT = IEOR(IT, ${value('I')})
        C$OMP END CRITICAL
        ${ordered ? `C$OMP ORDERED\nI3 = 3*I3 + ${value('I')}\nC$OMP END ORDERED` : 'C$OMP FLUSH'}
      END DO
      ${first > last && step > 0 ? 'D1 = 0' : ''}`;
  }
}

/** Lays free lines out in fixed form. */
export function fixedForm(text: string): string {
  const cards = text.split('\n').flatMap((line) => {
    const [, prefix = '', rest] = /^\s*(C\$OMP|\d+)?\s*(.*)$/.exec(line) as string[];
    const continued = prefix === 'C$OMP' ? 'C$OMP&' : '     &';
    return (rest.match(/.{1,66}/g) ?? []).map(
      (part, i) => (i === 0 ? prefix.padEnd(6) : continued) + part,
    );
  });
  return `${cards.join('\n')}\n`;
}

/** The main program does its work `rounds` times, which decides how hot it gets. */
export function randomProgram(seed: number, rounds: number): string {
  const random = new Random(seed);
  const recklessness = random.chance(0.3) ? 0.03 : 0;
  const [functions, subroutines, units]: string[][] = [[], [], []];
  const declared = (): string => functions.map((name) => `INTEGER ${name}`).join('\n');
  const statements = (scope: Scope) =>
    new Statements(random, scope, recklessness, [...subroutines]);

  for (const name of ['F1', 'F2'].slice(random.between(0, 2))) {
    const scope = newScope([]);
    scope.scalars.I.push('M', 'M');
    scope.scalars.D.push('X', 'X');
    const body = statements(scope);
    units.push(`INTEGER FUNCTION ${name}(M, X)\nDOUBLE PRECISION X ${COMMON} ${LOCALS}
      ${body.list(random.between(0, 2), random.between(0, 1))}
      ${name} = ${body.of('I', 2)}\nEND`);
    functions.push(name);
  }
  for (const name of ['S1', 'S2', 'S3'].slice(random.between(0, 2))) {
    const scope = newScope(functions);
    scope.scalars.I.push('M', 'N', 'M', 'N');
    scope.scalars.D.push('X', 'Y', 'X', 'Y');
    scope.vectors.D.push('P', 'Q', 'P', 'Q');
    scope.vectors.I.push('IP', 'IP');
    scope.matrices.push('A', 'A');
    const recursive = random.chance(0.25);
    const again = `FUEL = FUEL - 9\nIF (FUEL .GT. 0) CALL ${name}(I1, M, Y, D1, Q, P, IP, A, LDA)`;
    const body = statements(scope);
    units.push(`${recursive ? 'RECURSIVE ' : ''}SUBROUTINE ${name}(M, N, X, Y, P, Q, IP, A, LDA)
      DOUBLE PRECISION X, Y, P(*), Q(${LENGTH}), A(LDA,*)\nINTEGER IP(4*LDA) ${COMMON} ${LOCALS}
      ${declared()}
      ${body.list(random.between(1, 3), random.between(0, 2))}
      ${recursive ? again : `IF (${body.condition(1)}) RETURN`}
      ${body.list(1, 1)}\nEND`);
    subroutines.push(name);
  }
  const main = statements(newScope(functions));
  return fixedForm(`PROGRAM RANDOM ${COMMON} ${LOCALS}
    ${declared()}
    DO NROUND = 1, ${rounds}
      CALL RESET(NROUND)
      FUEL = 30
      ${main.list(random.between(2, 5), 3)}
      ${random.chance(0.4) ? main.parallel() : ''}
      ${main.list(1, 2)}
      CALL DIGEST
      IF (IAND(NROUND, NROUND - 1) .EQ. 0) PRINT *, HASH, ${SHOW}
      CALL MIX(D1 + D2)
      D1 = NROUND
      D2 = 0.7D0
      R1 = 1.1
      Z1 = CA(1)
    END DO
    PRINT *, HASH, ${SHOW}, IS, IT, LS, HS, RS, DS, DT, CS, ZS, IW, DW, T, U
    END
    ${units.join('\n')} ${SUPPORT}`);
}
