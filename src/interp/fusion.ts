/**
 * Makes a hot tree of closures fast where there is no hot tier.
 *
 * All the closures of one kind share their machine code, which must then fetch its children and
 * call them blindly. But when the JavaScript engine optimises a function of which there is only one
 * closure, it treats what that closure holds as constants and inlines it: the children, theirs, and
 * so on down. So a subtree that has become hot is given a root that belongs to it alone.
 *
 * A root is a copy of one of two fixed functions. Nothing of the program goes into its text.
 */

import type { ThreadHost } from '../host/host.js';
import type { Code, Signal, Value } from './code.js';

/** One trip of a loop, which is told the loop's step. */
export type Trip = (fp: number, step: Value) => Signal;

/** Up to `trips` trips: as many as end in NEXT, and the one that does not. */
export type Trips = (fp: number, trips: number, step: Value) => Signal;

/**
 * A subtree of more nodes than this gets a root of its own, to keep within what is inlined. Under
 * V8's usual limits, the kernels of the benchmark ran fastest with 5 to 8.
 */
const MOST_NODES = { usual: 6, raised: 80 };

/** A subtree is hot when it has cost this many visits of nodes. */
const HOT_VISITS = 200_000;

// These two are copied as text, so they must use nothing from around them.

function root<T>(code: Code<T>): Code<T> {
  return (fp) => code(fp);
}

function repeated(trip: Trip): Trips {
  return (fp, trips, step) => {
    for (; trips > 0; trips--) {
      const signal = trip(fp, step);
      if (signal !== 0) return signal;
    }
    return 0;
  };
}

export class Fuser {
  /** The nodes so far in the subtree being specialised, and the shape of the node in hand. */
  private nodes = 0;
  private shape = '';
  private readonly mostNodes: number;

  constructor(
    private readonly host: ThreadHost,
    /** Whether the run has lasted long enough for compiling to pay. */
    private readonly pays: () => boolean,
  ) {
    this.mostNodes = host.raisesInlining() ? MOST_NODES.raised : MOST_NODES.usual;
  }

  /** Specialises one node. Nodes of one `shape` are closures of one function. */
  node<T>(shape: string, specialise: () => Code<T>): Code<T> {
    const [parent, before] = [this.shape, this.nodes];
    this.shape = shape;
    const code = specialise();
    this.shape = parent;
    const size = ++this.nodes - before;
    if (size > this.mostNodes) {
      this.nodes = before + 1;
      return this.rooted(code, size);
    }
    // A function is never inlined directly into itself.
    return shape === parent ? root(code) : code;
  }

  /** Counts code that a node calls, and that will be inlined with it. */
  charge(nodes: number): void {
    this.nodes += nodes;
  }

  /** Specialises code that its parent calls blindly. */
  subtree<T>(specialise: () => Code<T>): Code<T> {
    return this.rooted(...this.apart(specialise));
  }

  /** Specialises a trip, and yields the loop around it. */
  loop(specialise: () => Trip): Trips {
    const [trip, size] = this.apart(specialise);
    const shared = repeated(trip);
    let cold = Math.ceil(HOT_VISITS / size);
    const cell: { run: Trips } = {
      run: (fp, trips, step) => {
        for (; trips > 0 && cold > 0; trips--, cold--) {
          const signal = shared(fp, 1, step);
          if (signal !== 0) return signal;
        }
        if (trips <= 0) return 0;
        if (this.pays()) cell.run = this.host.privateCopy(repeated)(trip);
        else cold = Math.ceil(HOT_VISITS / size);
        return cell.run(fp, trips, step);
      },
    };
    return (fp, trips, step) => cell.run(fp, trips, step);
  }

  private apart<T>(specialise: () => T): [T, number] {
    const [parent, before] = [this.shape, this.nodes];
    this.shape = '';
    const code = specialise();
    const size = this.nodes - before + 1;
    [this.shape, this.nodes] = [parent, before + 1];
    return [code, size];
  }

  /** The call through a changing cell also keeps the subtree from being inlined into its parent. */
  private rooted<T>(code: Code<T>, size: number): Code<T> {
    let cold = HOT_VISITS / size;
    const cell: { run: Code<T> } = {
      run: (fp) => {
        if (--cold >= 0) return code(fp);
        if (this.pays()) cell.run = this.host.privateCopy(root)(code);
        else cold = HOT_VISITS / size;
        return code(fp);
      },
    };
    return (fp) => cell.run(fp);
  }
}
