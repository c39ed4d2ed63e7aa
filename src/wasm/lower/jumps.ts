/**
 * Turns a statement list with labels into blocks and loops. Each strongly connected part of its
 * flow graph becomes a loop; one that has several ways in starts by choosing among them.
 */

import type { Label, Statement } from '../../program/statements.js';
import { apply, int, local, set } from '../ir/build.js';
import type { Local, Step } from '../ir/nodes.js';
import type { Activation } from './activation.js';
import { type Jump, jumpsOf } from '../../program/tree.js';

/** Statements that are entered only at the first, and left for this list only from the last. */
interface Segment {
  statements: Statement[];
  successors: Segment[];
  jumps: Jump[];
  /** Emits what comes before its statements. */
  prelude?: () => void;
  /** The one that follows it, if control can run into that. */
  next?: Segment;
  /** Emits a jump to it from the code in hand. */
  enter: () => void;
}

function newSegment(): Segment {
  return { statements: [], successors: [], jumps: [], enter: () => undefined };
}

function divide(list: readonly Statement[]): {
  segments: Segment[];
  labelled: Map<Label, Segment>;
} {
  const own = new Set(list.flatMap((node) => (node.kind === 'label' ? [node.label] : [])));
  const segments = [newSegment()];
  const labelled = new Map<Label, Segment>();
  const cut = (flows: boolean): void => {
    const next = newSegment();
    if (flows) segments[segments.length - 1].next = next;
    segments.push(next);
  };
  for (const node of list) {
    const current = segments[segments.length - 1];
    if (node.kind === 'label') {
      if (current.statements.length > 0) cut(true);
      labelled.set(node.label, segments[segments.length - 1]);
      continue;
    }
    current.statements.push(node);
    current.jumps = jumpsOf(node).filter(({ label }) => own.has(label));
    const flows = node.kind !== 'goto' && node.kind !== 'return';
    if (current.jumps.length > 0 || !flows) cut(flows);
  }
  // An empty segment stands for the end of the list, and is never part of a loop.
  cut(true);
  for (const segment of segments) {
    const targets = segment.jumps.map(({ label }) => labelled.get(label) as Segment);
    segment.successors = segment.next ? [...targets, segment.next] : targets;
  }
  return { segments, labelled };
}

/** Tarjan's algorithm. The components come in an order in which every edge between them goes on. */
function components(roots: Segment[], successors: (segment: Segment) => Segment[]): Segment[][] {
  const found: Segment[][] = [];
  const stack: Segment[] = [];
  const lowest = new Map<Segment, number>();
  const visit = (segment: Segment): number => {
    const known = lowest.get(segment);
    if (known !== undefined) return known;
    const position = stack.push(segment) - 1;
    lowest.set(segment, position);
    const low = successors(segment).reduce((least, next) => Math.min(least, visit(next)), position);
    lowest.set(segment, low);
    if (low < position) return low;
    found.push(stack.splice(position));
    for (const member of found[found.length - 1]) lowest.set(member, Infinity);
    return Infinity;
  };
  roots.forEach(visit);
  return found.reverse();
}

/** A component, as something to jump to. */
interface Part {
  members: Segment[];
  headers: Segment[];
  /** Says which header is meant, if there are several. */
  choice: Local;
  label: symbol;
  /** The positions of the parts that have jumped to it. */
  sources: number[];
}

class Stackifier {
  constructor(
    private readonly cx: Activation,
    private readonly lower: (node: Statement) => void,
  ) {}

  /**
   * Emits `start`, which jumps to one of the `roots`, and then all that those lead to `within` a set
   * of segments. After `start`, the roots are reached only as `again` says.
   */
  sequence(within: Set<Segment>, roots: Segment[], start: () => void, again?: () => void): Step[] {
    const { builder } = this.cx;
    const onward = ({ successors }: Segment): Segment[] =>
      successors.filter((next) => within.has(next) && !(again && roots.includes(next)));
    const groups = components(roots, onward);
    const groupOf = new Map(
      groups.flatMap((members) => members.map((member) => [member, members])),
    );
    const entered = new Set(roots);
    for (const [segment, group] of groupOf) {
      for (const next of onward(segment)) if (groupOf.get(next) !== group) entered.add(next);
    }

    let position = -1;
    const parts = groups.map((members): Part => {
      const headers = members.filter((member) => entered.has(member));
      const part: Part = { members, headers, choice: local('i32'), label: Symbol(), sources: [] };
      this.route(part, part.label, () => part.sources.push(position));
      return part;
    });
    // Runs of steps, each with the position of the last part in it.
    const runs = [{ last: position, steps: builder.collect(start) }];
    again?.();
    for (const part of parts) {
      this.arrive(runs, part);
      position++;
      const [first] = part.members;
      const loops = part.members.length > 1 || onward(first).includes(first);
      runs.push({
        last: position,
        steps: builder.collect(() => (loops ? this.loop(part) : this.segment(first))),
      });
    }
    return runs.flatMap(({ steps }) => steps);
  }

  private route({ headers, choice }: Part, label: symbol, note?: () => void): void {
    const { builder } = this.cx;
    headers.forEach((header, i) => {
      header.enter = () => {
        note?.();
        if (headers.length > 1) builder.emit(set(choice, int(i)));
        builder.emit({ kind: 'jump', label });
      };
    });
  }

  /** Closes a block just before `part`, which starts no earlier than the jumps to it require. */
  private arrive(runs: { last: number; steps: Step[] }[], { label, sources }: Part): void {
    const { last, steps } = runs[runs.length - 1];
    const final = steps.at(-1);
    if (final?.kind === 'jump' && final.label === label) {
      steps.pop();
      sources.pop();
    }
    if (sources.length === 0) return;
    const inside = runs.splice(runs.findIndex((run) => run.last >= sources[0]));
    runs.push({
      last,
      steps: [{ kind: 'block', label, body: inside.flatMap((run) => run.steps) }],
    });
  }

  private segment({ prelude, statements, next }: Segment): void {
    prelude?.();
    statements.forEach((node) => this.lower(node));
    next?.enter();
  }

  private loop(part: Part): void {
    const { cx } = this;
    const { builder } = cx;
    const { members, headers, choice } = part;
    const choose = (): void =>
      headers.forEach((header, i) => {
        if (i === headers.length - 1) header.enter();
        else builder.when(apply('i32.eq', choice, int(i)), header.enter);
      });
    const closing = members.findLast(({ jumps }) => jumps.length > 0) as Segment;
    const body = builder.collect(() => {
      cx.poll(closing.jumps[0].at);
      builder.enclose((_, lap) =>
        builder.emitAll(
          this.sequence(new Set(members), headers, choose, () => this.route(part, lap)),
        ),
      );
    });
    builder.emit({ kind: 'loop', body });
  }
}

/** Where a list is begun, if not at its top. */
export interface Resumption {
  label: Label;
  /** Emits what is done each time that control reaches the label. */
  prelude(): void;
}

export function lowerLabelled(
  cx: Activation,
  list: readonly Statement[],
  lower: (node: Statement) => void,
  resumption?: Resumption,
): void {
  const { builder } = cx;
  const { segments, labelled } = divide(list);
  const scopes = cx.scopes.length;
  for (const [label, segment] of labelled)
    cx.routes.set(label, { scopes, go: () => segment.enter() });
  const end = segments.pop() as Segment;
  const first = resumption ? (labelled.get(resumption.label) as Segment) : segments[0];
  first.prelude = resumption?.prelude;
  builder.enclose((leave) => {
    end.enter = leave;
    builder.emitAll(
      new Stackifier(cx, lower).sequence(new Set(segments), [first], () => first.enter()),
    );
  });
}
