/**
 * Where values go, over the whole program and whatever the order of statements. It answers three
 * questions: whether what a reference touches depends on which thread runs it, whether the value that
 * it reads decides a branch, and whether a value depends on the team size. In doubt, it says yes.
 */

import { calleesOf } from '../../analysis/calls.js';
import type { Expression, Reference } from '../../program/expressions.js';
import type { Procedure, Program, Variable } from '../../program/program.js';
import { SERVICES, type ServiceName } from '../../program/services.js';
import type { Label, Statement } from '../../program/statements.js';
import { expressionsOf, indicesOf, isSpan, loadsOf, subexpressions } from '../../program/tree.js';

const NUMBER_QUERIES: readonly ServiceName[] = ['threadNumber', 'ancestorThreadNumber'];
const SIZE_QUERIES: readonly ServiceName[] = ['teamSize', 'maxThreads'];
const STOPS: readonly ServiceName[] = ['stop', 'exit'];

class Node {
  /** All that this one has a bearing on. */
  readonly affects: Node[] = [];
  /** Those whose values become part of this one's. */
  readonly madeOf: Node[] = [];
  /** A value that goes through shared storage is no longer the one that a thread has read. */
  shared = false;

  from(...sources: Node[]): this {
    this.madeOf.push(...sources);
    return this.under(...sources);
  }

  under(...causes: Node[]): this {
    for (const cause of causes) cause.affects.push(this);
    return this;
  }
}

/** Apart, so that an argument goes into a procedure, and only what is stored there comes back. */
interface Cell {
  stored: Node;
  value: Node;
}

interface Scope {
  procedure: Procedure;
  /** Whether the statement in hand runs. */
  control: Node;
  /** For each label in reach, whether the statements of its list run. */
  labels: Map<Label, Node>;
  /** Inside CRITICAL, threads that run the same code read different values. */
  inCritical: boolean;
  /** The variables that the enclosing IFs test. */
  guards: readonly Variable[];
}

function memo<K, V>(make: () => V): (key: K) => V {
  const made = new Map<K, V>();
  return (key) => made.get(key) ?? (made.set(key, make()).get(key) as V);
}

function newCell(): Cell {
  const stored = new Node();
  return { stored, value: new Node().from(stored) };
}

export class Flow {
  private readonly threadNumber = new Node();
  private readonly teamSize = new Node();
  private readonly branch = new Node();
  /** Whether some STOP is reached. */
  private readonly stop = new Node();
  private readonly forked = memo<Procedure, Node>(() => new Node().under(this.stop));
  private readonly cell = memo<Variable | string, Cell>(newCell);
  /** What a pointer points at. */
  private readonly pointee = memo<Variable, Cell>(newCell);
  private readonly entered = memo<Procedure, Node>(() => new Node());
  private readonly result = memo<Procedure, Node>(() => new Node());
  /** Whether a reference or a construct is reached, and where the reference then points. */
  private readonly place = memo<Reference | Statement, Node>(() => new Node());
  private readonly loaded = memo<Reference, Node>(() => new Node());
  private readonly threadDependent: Set<Node>;
  private readonly sizeDependent: Set<Node>;
  private readonly tested: Set<Node>;

  constructor(private readonly program: Program) {
    for (const procedure of program.procedures) {
      const control = this.entered(procedure);
      const labels = new Map<Label, Node>();
      this.list(procedure.body, { procedure, control, labels, inCritical: false, guards: [] });
    }
    this.threadDependent = reach(this.threadNumber, (node) => node.affects);
    this.sizeDependent = reach(this.teamSize, (node) => node.affects);
    this.tested = reach(this.branch, (node) => (node.shared ? [] : node.madeOf));
  }

  isThreadDependent(what: Reference | Statement): boolean {
    return this.threadDependent.has(this.place(what));
  }

  /** Of this node alone, not of its operands. */
  dependsOnTeamSize(node: Expression): boolean {
    if (node.op === 'service') return SIZE_QUERIES.includes(node.name);
    return node.op === 'load' && this.sizeDependent.has(this.loaded(node.from));
  }

  /** Whether the program may get to a region with some team sizes only. */
  isForkedByTeamSize(region: Procedure): boolean {
    return this.sizeDependent.has(this.forked(region));
  }

  isTested(reference: Reference): boolean {
    return this.tested.has(this.loaded(reference));
  }

  private list(statements: readonly Statement[], outer: Scope): void {
    const labels = statements.filter((node) => node.kind === 'label');
    const control = labels.length > 0 ? new Node().under(outer.control) : outer.control;
    for (const { label } of labels) outer.labels.set(label, control);
    const scope = { ...outer, control };
    for (const node of statements) this.statement(node, scope);
  }

  private statement(node: Statement, scope: Scope): void {
    const { control } = scope;
    if (node.kind === 'assign') return this.assign(node.to, node.value, scope);
    if (node.kind === 'atomic') {
      const old = this.read(node.target, scope);
      this.cellOf(node.old).stored.from(old);
      if (node.access === 'update') this.cellOf(node.old).stored.under(this.threadNumber);
      return;
    }
    const values = expressionsOf(node).flatMap((expression) => this.value(expression, scope));
    const decided = () => ({ ...scope, control: new Node().under(control, ...values) });
    switch (node.kind) {
      case 'if': {
        this.branch.madeOf.push(...values);
        const tests = loadsOf(node.condition).map(({ variable }) => variable);
        const inner = { ...decided(), guards: [...scope.guards, ...tests] };
        this.list(node.then, inner);
        return this.list(node.else, inner);
      }
      case 'while':
        this.branch.madeOf.push(...values);
        return this.list(node.body, decided());
      case 'do':
        this.write(node.variable, scope).under(...values);
        return this.list(node.body, decided());
      case 'goto':
        return void scope.labels.get(node.label)?.under(control);
      case 'switch':
        this.branch.madeOf.push(...values);
        for (const { label } of node.cases) scope.labels.get(label)?.under(control, ...values);
        return;
      case 'return':
        this.entered(scope.procedure).under(control);
        return void this.result(scope.procedure).from(...values);
      case 'parallel':
        this.place(node).under(control);
        this.forked(this.program.procedures[node.region]).under(control);
        return this.pass(node.args, this.program.procedures[node.region], scope);
      case 'task':
        this.place(node).under(control);
        this.entered(this.program.procedures[node.procedure]).under(control);
        return this.pass(node.args, this.program.procedures[node.procedure], scope);
      case 'workshare':
        // The whole team comes here, whatever the way.
        return this.list(node.body, { ...scope, control: new Node(), guards: [] });
      case 'critical':
        this.place(node).under(control);
        return this.list(node.body, { ...scope, inCritical: true });
      case 'scope':
      case 'master':
      case 'ordered':
        return this.list(node.body, scope);
      case 'evaluate':
      case 'label':
      case 'fail':
      case 'reduce':
      case 'barrier':
      case 'flush':
      case 'undefine':
        return;
      default:
        return node satisfies never;
    }
  }

  private assign(to: Reference, value: Expression, scope: Scope): void {
    const { variable } = to;
    const stored = this.write(to, scope).from(...this.value(value, scope));
    if (variable.role === 'temporary') return this.point(variable, value);
    // Two ways for threads to differ without asking their numbers: each draws a ticket under
    // CRITICAL, or each keeps a flag of its own that says "I have not done this yet".
    const isOwn = variable.storage.class === 'frame' || variable.storage.class === 'thread';
    const isLatch = value.op === 'constant' && scope.guards.includes(variable);
    if (isOwn && (isLatch || scope.inCritical)) stored.under(this.threadNumber);
  }

  private cellOf(variable: Variable): Cell {
    const { storage, sharing } = variable;
    const cell =
      storage.class === 'indirect'
        ? this.pointee(storage.pointer)
        : storage.class === 'frame'
          ? this.cell(variable)
          : this.cell(storage.class === 'static' ? `${storage.address}` : `+${storage.offset}`);
    cell.stored.shared ||= storage.class === 'static' || sharing?.attribute === 'shared';
    return cell;
  }

  /** What decides the address of a reference. */
  private address(reference: Reference, scope: Scope): Node[] {
    const { storage } = reference.variable;
    const causes = indicesOf(reference).flatMap((index) => this.value(index, scope));
    if (storage.class === 'indirect') causes.push(this.cellOf(storage.pointer).value);
    this.place(reference).under(scope.control, ...causes);
    return causes;
  }

  private read(reference: Reference, scope: Scope): Node {
    const loaded = this.loaded(reference).from(this.cellOf(reference.variable).value);
    // A THREADPRIVATE pointer or allocatable leads each thread to storage of its own.
    const { storage, isDescriptor } = reference.variable;
    if (storage.class === 'thread' && isDescriptor) loaded.under(this.threadNumber);
    return loaded.under(...this.address(reference, scope));
  }

  private write(reference: Reference, scope: Scope): Node {
    this.address(reference, scope);
    return this.cellOf(reference.variable).stored.under(scope.control);
  }

  /** The nodes that make up the value of an expression. */
  private value(node: Expression, scope: Scope): Node[] {
    switch (node.op) {
      case 'load':
        return [this.read(node.from, scope)];
      case 'address':
        return [new Node().under(...this.address(node.of, scope))];
      case 'sequence':
        this.list(node.first, scope);
        return this.value(node.value, scope);
      case 'call':
        return calleesOf(this.program, node).map((callee) => {
          this.entered(callee).under(scope.control);
          this.pass(node.args, callee, scope);
          return this.result(callee);
        });
      case 'service': {
        const { parameters } = SERVICES[node.name];
        const inputs = node.args.flatMap((argument) => {
          if (!isSpan(argument)) return this.value(argument, scope);
          return [this.read(argument.start, scope), ...this.value(argument.length, scope)];
        });
        node.args.forEach((argument, i) => {
          if (!isSpan(argument) || parameters[i] !== 'out') return;
          this.write(argument.start, scope).from(...inputs);
        });
        if (STOPS.includes(node.name)) this.stop.under(scope.control);
        if (SIZE_QUERIES.includes(node.name)) return [this.teamSize];
        return NUMBER_QUERIES.includes(node.name) ? [this.threadNumber] : inputs;
      }
      case 'constant':
      case 'unary':
      case 'binary':
      case 'compare':
      case 'convert':
      case 'select':
      case 'math':
      case 'allocate':
        return subexpressions(node).flatMap((inner) => this.value(inner, scope));
    }
  }

  private pass(args: readonly Expression[], callee: Procedure, scope: Scope): void {
    callee.parameters.forEach((parameter, i) => {
      this.cellOf(parameter).stored.under(...this.value(args[i], scope));
      this.point(parameter, args[i]);
    });
  }

  /** Notes that a temporary is given a value, which may be an address. */
  private point(pointer: Variable, value: Expression): void {
    if (value.op === 'sequence') return this.point(pointer, value.value);
    const copied = value.op === 'load' && value.from.variable.role === 'temporary';
    if (!copied && value.op !== 'address') return;
    const actual =
      value.op === 'address' ? this.cellOf(value.of.variable) : this.pointee(value.from.variable);
    const dummy = this.pointee(pointer);
    dummy.value.from(actual.value);
    actual.stored.from(dummy.stored);
  }
}

function reach(start: Node, next: (node: Node) => readonly Node[]): Set<Node> {
  const reached = new Set([start]);
  for (const node of reached) for (const other of next(node)) reached.add(other);
  return reached;
}
