/**
 * The storage that has ceased to exist: blocks that are freed, and the TARGET variables of
 * procedures that have returned. The threads of a run share one bit for each 16 bytes.
 */

import { sideTable } from '../../analysis/side-table.js';
import { variableUsageOf } from '../../analysis/uses.js';
import { Fault } from '../../diagnostics/fault.js';
import type { Reference } from '../../program/expressions.js';
import { fixedSizeOf, MEMORY_END, type Procedure, type Program } from '../../program/program.js';
import { walk } from '../../program/tree.js';
import { Quarantine } from '../../runtime/allocator/quarantine.js';
import type { Thread } from '../../threads/thread.js';

/** Every block and every frame is aligned to a granule. */
const GRANULE_BITS = 4;

/** The places in its frame that a pointer may outlive. */
const targetsOf = sideTable((procedure: Procedure) =>
  [...variableUsageOf(procedure).named].flatMap((variable) => {
    const { target, storage, name } = variable;
    const size = fixedSizeOf(variable);
    return target && storage.class === 'frame' && size
      ? { name, offset: storage.offset, size }
      : [];
  }),
);

function mayDangle(procedure: Procedure): boolean {
  let frees = false;
  walk(procedure.body, {
    expression: (node) => void (frees ||= node.op === 'service' && node.name === 'heapFree'),
  });
  return frees || targetsOf(procedure).length > 0;
}

const needs = sideTable(({ procedures }: Program) => ({ map: procedures.some(mayDangle) }));

/** The bits for one run, unless nothing in the program can dangle. */
export function createDeadMap(program: Program): SharedArrayBuffer | undefined {
  return needs(program).map ? new SharedArrayBuffer(MEMORY_END >> (GRANULE_BITS + 3)) : undefined;
}

export class DeadStorage {
  private readonly bits: Uint8Array;
  /** By procedure: the frame that this thread last left it in. */
  private readonly lastFrames = new Map<Procedure, number>();

  constructor(
    private readonly thread: Thread,
    map: SharedArrayBuffer,
  ) {
    this.bits = new Uint8Array(map);
  }

  mark(address: number, length: number, isDead: boolean): void {
    const { bits } = this;
    const end = (address + Math.max(length, 1) - 1) >> GRANULE_BITS;
    for (let granule = address >> GRANULE_BITS; granule <= end; granule = (granule | 7) + 1) {
      const mask = (2 << Math.min(end - (granule & ~7), 7)) - (1 << (granule & 7));
      if (isDead) bits[granule >> 3] |= mask;
      else if (bits[granule >> 3] !== 0) bits[granule >> 3] &= ~mask;
    }
  }

  markFrame(fp: number, index: number, isDead: boolean): void {
    const procedure = this.thread.program.procedures[index];
    for (const { offset, size } of targetsOf(procedure)) {
      this.mark(fp + offset, size, isDead);
      this.lastFrames.set(procedure, fp);
    }
  }

  /** Only a pointer can lead to such storage. */
  requireAlive(address: number, reference: Reference | undefined): void {
    const granule = address >> GRANULE_BITS;
    if ((this.bits[granule >> 3] & (1 << (granule & 7))) !== 0)
      throw this.fault(address, reference);
  }

  private fault(address: number, reference: Reference | undefined): Fault {
    const subject = reference?.variable.name || 'a pointer';
    const at = reference?.at || undefined;
    const freedAt = new Quarantine(this.thread).siteOf(address);
    const local = freedAt === undefined ? this.localAt(address) : undefined;
    if (local) {
      const { procedure, name } = local;
      const message = `${subject} is used, but its target was ${name} of ${procedure.name}, which has returned`;
      return new Fault('dangling', message, {
        at,
        related: [{ at: procedure.at, message: `${name} lasts only as long as a call of this` }],
        help: `ALLOCATE the target instead, or give ${name} the SAVE attribute`,
      });
    }
    return new Fault('dangling', `${subject} is used, but its target no longer exists`, {
      at,
      related: freedAt === undefined ? [] : [{ at: freedAt, message: 'the target was freed here' }],
      help: 'free the target only after its last use, or copy the values that are still needed',
    });
  }

  private localAt(address: number): { procedure: Procedure; name: string } | undefined {
    for (const [procedure, fp] of this.lastFrames) {
      const found = targetsOf(procedure).find(
        ({ offset, size }) => fp + offset <= address && address < fp + offset + size,
      );
      if (found) return { procedure, name: found.name };
    }
    return undefined;
  }
}
