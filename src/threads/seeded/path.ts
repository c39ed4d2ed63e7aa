/**
 * The choices of one run, in the order in which they were made, in memory that all threads share.
 *
 * Every question has a default answer, and a path holds only the others. So the empty path is a run
 * too: each thread goes on until it blocks, the lowest is next, and every read sees the last write.
 */

/** The kinds of choice. ChoiceSource has a method for each, which says what it means. */
export const Choice = {
  preemption: 0,
  preemptsFlush: 1,
  nextThread: 2,
  writeDelay: 3,
  misses: 4,
  overtakes: 5,
  defersTask: 6,
  nextTask: 7,
} as const;

export type Choice = (typeof Choice)[keyof typeof Choice];

export interface Branch {
  kind: Choice;
  /** Which question of that kind in the run, from 1. Preemptions go by the step. */
  ordinal: number;
  answer: number;
}

/** The branches recorded, those replayed, and for each kind the questions so far. */
const Header = { length: 0, replayed: 1, asked: 2 } as const;
const HEADER_CELLS = Header.asked + Object.keys(Choice).length;

const Field = { kind: 0, ordinal: 1, answer: 2 } as const;
const FIELDS = 3;

/** It serves one run, which either records into it or replays it. */
export class Path {
  private readonly cells: Float64Array;

  constructor(readonly buffer: SharedArrayBuffer) {
    this.cells = new Float64Array(buffer);
  }

  static withRoomFor(branches: number): Path {
    return new Path(new SharedArrayBuffer(8 * positionOf(branches)));
  }

  static of(branches: readonly Branch[]): Path {
    const path = Path.withRoomFor(branches.length);
    for (const { kind, ordinal, answer } of branches) path.append(kind, ordinal, answer);
    return path;
  }

  /** Undefined if there were more than it has room for. */
  branches(): Branch[] | undefined {
    const { cells } = this;
    const length = cells[Header.length];
    if (positionOf(length) > cells.length) return undefined;
    return Array.from({ length }, (_, index) => ({
      kind: cells[positionOf(index) + Field.kind] as Choice,
      ordinal: cells[positionOf(index) + Field.ordinal],
      answer: cells[positionOf(index) + Field.answer],
    }));
  }

  /** A replay that leaves any has gone another way than the run that was recorded. */
  get branchesLeft(): number {
    return this.cells[Header.length] - this.cells[Header.replayed];
  }

  record(kind: Choice, answer: number, standard: number, ordinal = this.count(kind)): void {
    if (answer !== standard) this.append(kind, ordinal, answer);
  }

  /** The answer to this question; undefined for the default. */
  replay(kind: Choice, ordinal = this.count(kind)): number | undefined {
    if (!this.isNext(kind, ordinal)) return undefined;
    return this.cells[positionOf(this.cells[Header.replayed]++) + Field.answer];
  }

  private isNext(kind: Choice, ordinal: number): boolean {
    const { cells } = this;
    const next = positionOf(cells[Header.replayed]);
    return (
      this.branchesLeft > 0 &&
      cells[next + Field.ordinal] === ordinal &&
      cells[next + Field.kind] === kind
    );
  }

  private count(kind: Choice): number {
    return ++this.cells[Header.asked + kind];
  }

  private append(kind: Choice, ordinal: number, answer: number): void {
    const { cells } = this;
    const position = positionOf(cells[Header.length]++);
    if (position >= cells.length) return;
    cells[position + Field.kind] = kind;
    cells[position + Field.ordinal] = ordinal;
    cells[position + Field.answer] = answer;
  }
}

function positionOf(index: number): number {
  return HEADER_CELLS + FIELDS * index;
}
