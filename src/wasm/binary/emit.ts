/** Writes the instructions of one routine. */

import { Run } from '../../runtime/layout.js';
import { symbolOf } from '../imports/symbols.js';
import { Bailout } from '../ir/bailout.js';
import {
  all,
  apply,
  constant,
  int,
  laneOperation,
  local,
  offset,
  termsOf,
  typed,
} from '../ir/build.js';
import type * as ir from '../ir/nodes.js';
import { displacementOf } from '../ir/places.js';
import { Code, EFFECTS, LOADS, type Opcode, OPCODES, STORES, TYPES } from '../ir/opcodes.js';
import { declareLocals, type Hint } from './sections.js';
import { Writer } from './writer.js';

/** The indices of a module. */
export interface Linkage {
  type(type: ir.FunctionType): number;
  function(target: ir.Import): number;
  global(global: ir.Global): number;
  /** A global of that type which nothing reads. */
  sink(type: ir.Type): number;
}

/** A function index that is filled in later is padded to this many bytes. */
const INDEX_BYTES = 3;

/** The most that a function may have, by the WebAssembly JavaScript Interface and by V8. */
const LIMITS = { parameters: 1000, locals: 50_000, 'table slots': 65_520, bytes: 7_654_321 };

function requireWithin(limit: keyof typeof LIMITS, count: number): void {
  if (count > LIMITS[limit]) throw new Bailout(`too many ${limit}`);
}

/** By the number of a failure's values: what takes its index and those. */
const failImports: ir.Import[] = [];

function failImport(values: number): ir.Import {
  return (failImports[values] ??= {
    parameters: Array<ir.Type>(1 + values).fill('i32'),
    results: [],
    symbol: symbolOf(['fail']),
  });
}

class Emitter {
  readonly out = new Writer();
  readonly locals = new Map<ir.Local, number>();
  readonly hints: Hint[] = [];
  readonly selfCalls: number[] = [];
  /** The open constructs, outermost first. Only blocks have labels. */
  private readonly open: (ir.Label | undefined)[] = [];

  constructor(private readonly linkage: Linkage) {}

  indexOf(variable: ir.Local): number {
    let index = this.locals.get(variable);
    if (index === undefined) this.locals.set(variable, (index = this.locals.size));
    return index;
  }

  steps(steps: ir.Step[]): void {
    for (const step of steps) this.step(step);
  }

  private step(step: ir.Step): void {
    const { out } = this;
    switch (step.kind) {
      case 'set':
        this.value(step.value);
        return this.assign(step.local);
      case 'store': {
        const displacement = this.address(step.address);
        this.value(step.value);
        out.bytes(STORES[step.width]).byte(0).unsigned(displacement);
        return;
      }
      case 'check':
        this.value(apply('i32.ge_u', step.value, step.limit));
        return this.failIfTrue(step.failure);
      case 'poll':
        this.value(int(4 * Run.ending));
        out.bytes(EFFECTS['i32.atomic.load']);
        return this.failIfTrue(step.failure);
      case 'fail':
        return this.fail(step.failure);
      case 'if':
        return this.conditional(step);
      case 'block':
        return this.construct(Code.block, step.label, () => this.steps(step.body));
      case 'loop':
        return this.construct(Code.loop, undefined, () => this.iteration(step));
      case 'jump':
        out.byte(Code.br);
        return this.target(step.label);
      case 'table':
        requireWithin('table slots', step.labels.length);
        this.value(step.value);
        out.byte(Code.brTable).vector(step.labels, (label) => this.target(label));
        return this.target(step.otherwise);
      case 'return':
        this.values(step.values);
        out.byte(Code.return);
        return;
      case 'call':
        return this.call(step);
      case 'pin':
        this.value(step.local);
        out.byte(Code.globalSet).unsigned(this.linkage.sink(step.local.type));
        return;
      case 'assume':
      case 'discard':
        return;
    }
  }

  private assign(variable: ir.Local): void {
    this.out.byte(Code.localSet).unsigned(this.indexOf(variable));
  }

  private target(label: ir.Label): void {
    const position = this.open.lastIndexOf(label);
    if (position < 0) throw new Error('a jump has left the block that it goes to');
    this.out.unsigned(this.open.length - 1 - position);
  }

  private construct(code: number, label: ir.Label | undefined, writeBody: () => void): void {
    this.out.byte(code).byte(Code.empty);
    this.open.push(label);
    writeBody();
    this.open.pop();
    this.out.byte(Code.end);
  }

  private hint(taken: boolean | undefined): void {
    if (taken !== undefined) this.hints.push({ position: this.out.length, taken });
  }

  private conditional(step: ir.If): void {
    const [condition, ...further] =
      step.else.length === 0 ? termsOf(step.condition, 'both') : [step.condition];
    if (further.length > 0) {
      const inner = { ...step, condition: all(further) };
      return this.conditional({ ...step, condition, then: [inner] });
    }
    this.value(condition);
    this.hint(step.expect);
    const [first] = step.then;
    if (first?.kind === 'jump' && step.else.length === 0) {
      this.out.byte(Code.brIf);
      return this.target(first.label);
    }
    this.construct(Code.if, undefined, () => {
      this.steps(step.then);
      if (step.else.length > 0) this.out.byte(Code.else);
      this.steps(step.else);
    });
  }

  private iteration({ body, counter }: ir.Loop): void {
    this.steps(body);
    if (counter) {
      const wide = counter.type === 'i64';
      this.value(wide ? typed('sub', counter, constant('i64', 1)) : offset(counter, -1));
      this.assign(counter);
      this.value(wide ? typed('ne', counter, constant('i64', 0)) : counter);
    }
    this.out.byte(counter ? Code.brIf : Code.br).byte(0);
  }

  private failIfTrue(failure: ir.Failure): void {
    this.hint(false);
    this.construct(Code.if, undefined, () => this.fail(failure));
  }

  private fail({ index, values }: ir.Failure): void {
    const { out, linkage } = this;
    out.byte(Code.i32Const).signed(index);
    this.values(values);
    out.byte(Code.call).unsigned(linkage.function(failImport(values.length)));
    out.byte(Code.unreachable);
  }

  private call({ callee, args, results }: ir.Call): void {
    const { out, linkage } = this;
    this.values(args);
    switch (callee.via) {
      case 'import':
        out.byte(Code.call).unsigned(linkage.function(callee.target));
        break;
      case 'instruction':
        out.bytes(EFFECTS[callee.effect]);
        break;
      case 'table':
        out.byte(Code.callIndirect).unsigned(linkage.type(callee.type)).byte(0);
        break;
      case 'self':
        this.selfCalls.push(out.byte(Code.call).length);
        out.bytes(new Uint8Array(INDEX_BYTES));
        break;
    }
    results.toReversed().forEach((result) => this.assign(result));
  }

  /** Writes the part of an address that is computed, and yields the rest. */
  private address(address: ir.Value): number {
    const displacement = displacementOf(address);
    this.value(offset(address, -displacement));
    return displacement;
  }

  private values(values: ir.Value[]): void {
    for (const value of values) this.value(value);
  }

  private value(value: ir.Value): void {
    const { out } = this;
    switch (value.op) {
      case 'local':
        out.byte(Code.localGet).unsigned(this.indexOf(value));
        return;
      case 'constant':
        return this.constant(value);
      case 'global':
        out.byte(Code.globalGet).unsigned(this.linkage.global(value));
        return;
      case 'load': {
        const displacement = this.address(value.address);
        out.bytes(LOADS[value.width]).byte(0).unsigned(displacement);
        return;
      }
      case 'apply':
        return this.operation(value);
      case 'affine':
        throw new Error('an affine value is outside its loop');
    }
  }

  private constant({ type, value }: ir.Constant): void {
    const { out } = this;
    if (typeof value === 'bigint') out.byte(Code.i64Const).signed64(value);
    else if (type === 'f32') out.byte(Code.f32Const).real(type, value);
    else if (type === 'f64') out.byte(Code.f64Const).real(type, value);
    else out.byte(Code.i32Const).signed(value);
  }

  private operation({ operator, args, lane, callee }: ir.Operation): void {
    const { out } = this;
    // eslint-disable-next-line @typescript-eslint/switch-exhaustiveness-check -- the rest are plain instructions
    switch (operator) {
      case 'f32.pmin':
      case 'f32.pmax':
      case 'f64.pmin':
      case 'f64.pmax': {
        const shape = args[0].type === 'f32' ? 'f32x4' : 'f64x2';
        const vectors = args.map((arg) => apply(`${shape}.splat`, arg));
        const chosen = apply(`${shape}.${operator.endsWith('min') ? 'pmin' : 'pmax'}`, ...vectors);
        return this.value(laneOperation(`${shape}.extract_lane`, 0, chosen));
      }
      case 'i32.div_s':
      case 'i32.div_u':
      case 'i32.rem_s':
      case 'i64.div_s':
      case 'i64.div_u':
      case 'i64.rem_s':
        return this.division(operator, args);
    }
    this.values(args);
    if (callee) out.byte(Code.call).unsigned(this.linkage.function(callee));
    else if (operator === 'both') out.bytes(OPCODES['i32.and']);
    else if (operator === 'select') out.byte(Code.select);
    else out.bytes(OPCODES[operator as Opcode]);
    if (lane !== undefined) out.byte(lane);
  }

  /** Steps around the divisors that trap: 0, and -1 where the quotient can overflow. */
  private division(operator: Opcode, args: ir.Value[]): void {
    const { out } = this;
    const type = args[0].type as ir.Scalar;
    if (args[1].op === 'constant' && Number(args[1].value) > 0) {
      this.values(args);
      out.bytes(OPCODES[operator]);
      return;
    }
    const [dividend, divisor] = args.map((arg) => this.kept(arg));
    const [zero, one] = [constant(type, 0), constant(type, 1)];
    const signed = operator.endsWith('div_s');
    this.value(
      signed ? typed('gt_u', typed('add', divisor, one), one) : typed('ne', divisor, zero),
    );
    this.hint(true);
    out.byte(Code.if).byte(TYPES[type]);
    this.values([dividend, divisor]);
    out.bytes(OPCODES[operator]).byte(Code.else);
    this.value(signed ? typed('sub', zero, dividend) : zero);
    out.byte(Code.end);
  }

  private kept(value: ir.Value): ir.Value {
    if (value.op === 'local' || value.op === 'constant') return value;
    const copy = local(value.type);
    this.value(value);
    this.assign(copy);
    return copy;
  }
}

/** Writes a routine, and yields what finishes its body once the routine's own index is known. */
export function writeRoutine(
  { parameters, body }: ir.Routine,
  linkage: Linkage,
): (index: number) => { code: Writer; hints: Hint[] } {
  requireWithin('parameters', parameters.length);
  const emitter = new Emitter(linkage);
  parameters.forEach((parameter) => emitter.indexOf(parameter));
  emitter.steps(body);
  requireWithin('locals', emitter.locals.size);
  const instructions = emitter.out.byte(Code.unreachable).byte(Code.end).finish();
  return (index) => {
    const padded = [index | 0x80, (index >> 7) | 0x80, index >> 14];
    for (const position of emitter.selfCalls) instructions.set(padded, position);
    const declared = [...emitter.locals.keys()].slice(parameters.length);
    const code = declareLocals(declared.map(({ type }) => type));
    const start = code.length;
    requireWithin('bytes', start + instructions.length);
    const hints = emitter.hints.map((hint) => ({ ...hint, position: start + hint.position }));
    return { code: code.bytes(instructions), hints };
  };
}
