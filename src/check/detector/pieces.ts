/**
 * Iterations, sections and SINGLE blocks are strands too: each is a piece of work that any thread might
 * have run. They are far too many to have a component of the clocks each. So a piece borrows that of its
 * thread, and is told from the thread's other pieces by its position. The teams and tasks that a piece
 * begins keep its position as their origin, and so are parts of it.
 */

import type { Moment, Position, Work } from './context.js';

/** Iterations with one number are bound to run on one thread, in order. */
function chunkOf({ node, chunk }: Work, iteration: number): number {
  if (node.schedule === 'guided') return iteration < chunk ? 0 : iteration;
  const isKept = chunk > 1 && (node.schedule === 'static' || node.schedule === 'dynamic');
  return isKept ? Math.floor(iteration / chunk) : iteration;
}

/** Whether the specification says which thread runs this iteration. */
function hasFixedThread(work: Work, iteration: number): boolean {
  return work.node.schedule === 'static' && (work.hasKnownOwners || chunkOf(work, iteration) === 0);
}

/** Whether two loops must give each chunk to the same thread. */
function haveSameDistribution(a: Work, b: Work): boolean {
  if (a === b) return true;
  const bothStatic = a.node.schedule === 'static' && b.node.schedule === 'static';
  return bothStatic && a.chunk === b.chunk && (a.chunk > 0 || a.count === b.count);
}

/** For two things that one thread did: whether it was free to leave one of them to another. */
export function mayRunOnDifferentThreads(a: Position, b: Position): boolean {
  const [x, y] = [a.context.work, b.context.work];
  if (a.context.member !== b.context.member) return false;
  if (x === undefined) return y !== undefined && mayRunOnDifferentThreads(b, a);
  if (a.threadDependent) return false;
  if (y === undefined) {
    return !hasFixedThread(x, a.iteration) && !(b.threadDependent && x.node.schedule === 'static');
  }
  if (b.threadDependent || (hasFixedThread(x, a.iteration) && hasFixedThread(y, b.iteration)))
    return false;
  return !haveSameDistribution(x, y) || chunkOf(x, a.iteration) !== chunkOf(y, b.iteration);
}

/**
 * For two moments that the clocks order: if that is only because one thread happened to run two pieces
 * in turn, the moments of that thread which they belong to.
 */
export function unorderedPieces(earlier: Moment, later: Moment): [Moment, Moment] | undefined {
  for (let a: Moment | undefined = earlier; a; a = a.context.member?.origin) {
    for (let b: Moment | undefined = later; b; b = b.context.member?.origin) {
      if (a.context.member !== b.context.member) continue;
      if (a.time <= b.ordered.time) return undefined;
      const [x, y] = [asPartOf(a, earlier), asPartOf(b, later)];
      return mayRunOnDifferentThreads(x, y) ? [x, y] : undefined;
    }
  }
  return undefined;
}

function asPartOf(piece: Moment, part: Moment): Moment {
  return part.threadDependent && !piece.threadDependent
    ? { ...piece, threadDependent: true }
    : piece;
}
