/** Calls of the runtime's services. */

import type { Reference, ServiceCall, Span } from '../program/expressions.js';
import { signatureOf } from '../program/services.js';
import { isSpan } from '../program/tree.js';
import type { MemoryWatcher } from '../runtime/memory.js';
import { HANDLE_BYTES } from '../threads/locks.js';
import type { AccessObserver, Extent } from '../threads/observer.js';
import { Operation } from '../threads/operation.js';
import { malformed, type Code, type Value } from './code.js';
import { expression, numeric } from './expressions.js';
import { address } from './references.js';
import type { Walker } from './walker.js';

/** Enough for the longest series of calls in which a span is used later: a NAMELIST group. */
const REMEMBERED_SPANS = 256;

/** Tells an observer what services touch, under the names by which they were given it. */
export class ServiceWatcher implements MemoryWatcher {
  private readonly spans: (Extent & { observed: boolean })[] = [];
  private count = 0;

  constructor(private readonly observer: AccessObserver) {}

  remember(address: number, length: number, reference: Reference, observed: boolean): void {
    this.spans[this.count++ % REMEMBERED_SPANS] = { address, length, reference, observed };
  }

  reading(address: number, length: number): void {
    const span = this.spanAt(address);
    if (length > 0 && span?.observed !== false)
      this.observer.read(address, length, span?.reference);
  }

  wrote(address: number, length: number): void {
    const span = this.spanAt(address);
    if (length > 0 && span?.observed !== false)
      this.observer.wrote(address, length, span?.reference);
  }

  fresh(address: number, length: number): void {
    this.observer.fresh(address, length);
  }

  private spanAt(address: number) {
    for (let back = 1; back <= this.spans.length; back++) {
      const span = this.spans[(this.count - back) % REMEMBERED_SPANS];
      if (address >= span.address && address < span.address + span.length) return span;
    }
    return undefined;
  }
}

/** A span is two arguments. The second closure runs right after the first. */
function spanArguments(walker: Walker, span: Span): Code<number>[] {
  const start = address(walker, span.start);
  const length = numeric(walker, span.length);
  const watcher = walker.serviceWatcher;
  if (watcher === undefined) return [start, length];
  const observed = walker.observerOf(span.start.variable) !== undefined;
  let bytes = 0;
  const both: Code<number> = (fp) => {
    const first = start(fp);
    bytes = length(fp);
    watcher.remember(first, bytes, span.start, observed);
    return first;
  };
  return [both, () => bytes];
}

export function service(walker: Walker, node: ServiceCall): Code<Value> {
  const { thread } = walker;
  const { state, waiting } = signatureOf(node);
  const accesses = waiting === 'local' ? undefined : walker.accesses;
  const { at } = node;
  const isLock = state === 'lock';
  const isTransfer = state === 'units';
  const routine = walker.services[node.name] as (...args: Value[]) => Value | undefined;
  const args = node.args.flatMap((argument): Code<Value>[] =>
    isSpan(argument) ? spanArguments(walker, argument) : [expression(walker, argument)],
  );
  const none: Code<Value> = () => 0;
  const [a = none, b = none, c, d = none, e = none, f = none] = args;
  const apply = (p: Value, q: Value, r?: Value, s?: Value, t?: Value, u?: Value): Value => {
    thread.site = at;
    if (isLock) accesses?.step(at, Operation.lock, p as number, HANDLE_BYTES, node);
    else accesses?.step(at, Operation.service, 0, 0, node);
    if (isTransfer) accesses?.transfer?.(node, p as number, q as number);
    return routine(p, q, r ?? 0, s ?? 0, t ?? 0, u ?? 0) ?? 0;
  };
  if (c === undefined) return (fp) => apply(a(fp), b(fp));
  if (args.length <= 6) return (fp) => apply(a(fp), b(fp), c(fp), d(fp), e(fp), f(fp));
  return malformed(`a call of ${node.name} with ${args.length} arguments`);
}
