/** Lowers ALLOCATE and DEALLOCATE. */

import { assign, binary, fail, int, read, when, whole } from '../build/build.js';
import type { Variable } from '../../program/program.js';
import type { Statement } from '../../program/statements.js';
import { isMadeValue } from '../../typed/procedures.js';
import type * as typed from '../../typed/tree.js';
import { arrayOf, emitShapeCheck, forEachIndex, type ArrayValue } from '../core/arrays.js';
import { allocatedElement, allocateObject, boundsOfValue } from '../core/assignment.js';
import type { Context } from '../core/context.js';
import { Descriptor, objectOf } from '../core/descriptor.js';
import { assignTo, construct } from '../core/designated.js';
import { extents, type Designated } from '../core/instances.js';
import { deallocation, finalizeAtEnd, initialize } from '../core/lifetime.js';
import { integer, literal } from '../core/values.js';
import { asSection, elementOf, pinned } from '../core/views.js';
import { designate, designateTarget, follow } from '../expressions/designators.js';
import { lowerInteger, lowerStorage } from '../expressions/expressions.js';

/** The values that gfortran gives STAT=. */
const Status = { notAllocated: 1, allocation: 5014 };

/** What a statement does when one of its objects fails: sets STAT= if it has one, and else faults. */
class Failures {
  private readonly code?: Variable;

  constructor(
    private readonly cx: Context,
    private readonly variables: typed.StatusVariables,
  ) {
    if (variables.status) this.code = cx.frame.store(int(0));
  }

  get areHandled(): boolean {
    return this.code !== undefined;
  }

  /** `text` is what gfortran gives ERRMSG=. */
  raise(status: number, text: string, fault: Statement): Statement[] {
    const { cx, code } = this;
    const { message } = this.variables;
    if (!code) return [fault];
    return cx.frame.collect(() => {
      cx.frame.emit(assign(whole(code), int(status)));
      if (message) assignTo(cx, designateTarget(cx, message), literal(text), message.at);
    });
  }

  finish(): void {
    const { status } = this.variables;
    if (status && this.code)
      assignTo(this.cx, designate(this.cx, status), integer(read(this.code)), status.at);
  }
}

function descriptorOf(cx: Context, node: typed.Designator): Descriptor {
  const stored = follow(cx, node);
  if (stored instanceof Descriptor) return stored;
  throw new Error(`${node.variable.name} is neither a pointer nor an allocatable`);
}

export function lowerAllocate(cx: Context, node: typed.Allocate): void {
  const { frame } = cx;
  const failures = new Failures(cx, node);
  const source = node.source && sourceOf(cx, node.source);
  const length =
    node.length && frame.snapshot(binary('max', lowerInteger(cx, node.length), int(0)));
  for (const { object, bounds: given } of node.objects) {
    const descriptor = descriptorOf(cx, object);
    const { name, described, start } = descriptor;
    const element = allocatedElement(
      cx,
      descriptor,
      source ?? { type: node.type ?? described.type, length },
    );
    const evaluate = (bound: typed.Expression) => frame.snapshot(lowerInteger(cx, bound));
    const bounds =
      source && given.length < described.rank
        ? boundsOfValue(source)
        : given.map(({ lower, upper }) => ({ lower: evaluate(lower), upper: evaluate(upper) }));

    const allocate = frame.collect(() => {
      allocateObject(cx, descriptor, element, bounds, failures.areHandled);
      const fill = frame.collect(() =>
        fillNew(cx, descriptor.view(), node.isMold ? undefined : source),
      );
      if (!failures.areHandled) return frame.emitAll(fill);
      const refusal = 'Allocation would exceed memory limit';
      frame.emit(
        when(
          descriptor.isSet,
          fill,
          failures.raise(Status.allocation, refusal, fail('limit', start.at, refusal)),
        ),
      );
    });
    if (described.indirection === 'pointer') {
      frame.emitAll(allocate);
      continue;
    }
    const fault = fail(
      'unallocated',
      start.at,
      `${name} is already allocated`,
      `DEALLOCATE it first, or test ALLOCATED(${name})`,
    );
    const again = failures.raise(
      Status.allocation,
      'Attempt to allocate an allocated object',
      fault,
    );
    frame.emit(when(descriptor.isSet, again, allocate));
  }
  failures.finish();
}

/** It is evaluated once, before any object is allocated. */
function sourceOf(cx: Context, node: typed.Expression): ArrayValue {
  const stored = objectOf(lowerStorage(cx, node));
  if (isMadeValue(node) && node.polymorphic) finalizeAtEnd(cx, stored);
  return arrayOf(
    stored.isArray && node.op !== 'designator' ? asSection(cx, stored) : pinned(cx, stored),
  );
}

function fillNew(cx: Context, object: Designated, source: ArrayValue | undefined): void {
  if (!source) return initialize(cx, object);
  const counts = extents(object);
  const { at } = object.reference;
  if (source.extents.length > 0)
    emitShapeCheck(cx, counts, source.extents, 'the array and its SOURCE', at);
  forEachIndex(cx, counts, at, (indices) =>
    construct(cx, elementOf(object, indices), source.element(indices)),
  );
}

export function lowerDeallocate(cx: Context, node: typed.Deallocate): void {
  const { frame } = cx;
  const failures = new Failures(cx, node);
  for (const object of node.objects) {
    const descriptor = descriptorOf(cx, object);
    const { name, described, start } = descriptor;
    const text = 'Attempt to deallocate an unallocated object';
    const stray = fail(
      'dangling',
      start.at,
      `${name} cannot be deallocated: ALLOCATE did not give its target, or that is already freed`,
    );
    const free = frame.collect(() => {
      const failed = deallocation(cx, descriptor, 'finalize');
      frame.emit(when(failed, failures.raise(Status.notAllocated, text, stray)));
    });
    const [state, test] =
      described.indirection === 'pointer'
        ? ['associated', 'ASSOCIATED']
        : ['allocated', 'ALLOCATED'];
    const unset = fail(
      'unallocated',
      start.at,
      `${name} cannot be deallocated, since it is not ${state}`,
      `test ${test}(${name}) first`,
    );
    frame.emit(when(descriptor.isSet, free, failures.raise(Status.notAllocated, text, unset)));
  }
  failures.finish();
}
