/** The statements that a directive governs without an END line: a DO loop, a BLOCK, or those of an ATOMIC. */

import type { BodyLine, OmpHead } from '../ast/lines.js';
import { isLoopLeaf } from '../ast/openmp-names.js';
import { leavesOf, type Block } from './constructs.js';

const has = ({ clauses }: OmpHead, name: string) => clauses.some(({ kind }) => kind === name);

/** How many statements the block has, if it needs no END line to say so. */
export function associatedCount({ opener, parts: [{ body }] }: Block): number | undefined {
  if (opener.kind !== 'ompHead') return undefined;
  const leaves = leavesOf(opener);
  if (leaves.some(isLoopLeaf)) return 1;
  // A BLOCK construct is a strictly structured block, which is all of the directive's.
  if (opener.construct !== 'ATOMIC')
    return body[0]?.kind === 'block' && !leaves.includes('SECTIONS') ? 1 : undefined;
  if (!has(opener, 'capture')) return 1;
  if (!has(opener, 'compare')) return 2;
  // One IF may also capture, in its ELSE. The other forms of COMPARE CAPTURE need their END line.
  return body[0]?.kind === 'if' && body[0].branches.length > 1 ? 1 : undefined;
}

interface Objection {
  message: string;
  /** What the line is instead. */
  found: string;
  help: string;
}

/** Why `next` cannot be the next line, if the block lacks an associated statement. */
export function missingAssociated(block: Block, next: BodyLine): Objection | undefined {
  const { opener } = block;
  if (opener.kind !== 'ompHead' || !associatedCount(block)) return undefined;
  if (next.kind === 'invalid' || next.kind === 'unknown') return undefined;
  const { construct } = opener;
  if (construct === 'ATOMIC') {
    // What OpenMP 6.0 allows here is refused by name when it is resolved.
    if (next.kind === 'pointerAssignment') return undefined;
    const isIf = next.kind === 'logicalIf' || next.kind === 'ifThen';
    if (next.kind === 'assignment' || (isIf && (has(opener, 'compare') || opener.broken)))
      return undefined;
    return {
      message: `ATOMIC must be followed by ${has(opener, 'capture') ? 'two assignments' : 'an assignment'}`,
      found: 'this is not an assignment',
      help: 'use CRITICAL to protect any other statement',
    };
  }
  if (next.kind === 'doHead') {
    if (next.control.kind === 'counted' || next.broken) return undefined;
    return {
      message: `${construct} needs a DO loop whose iterations can be counted before it starts`,
      found: 'this loop has no DO variable',
      help: 'write it as DO I = first, last',
    };
  }
  return {
    message: `${construct} must be followed at once by a DO loop`,
    found: 'this is not a DO statement',
    help:
      construct === 'PARALLEL DO'
        ? 'move the statement into the loop, or use PARALLEL here and a DO directive at the loop'
        : 'move the directive to the line before the DO statement',
  };
}
