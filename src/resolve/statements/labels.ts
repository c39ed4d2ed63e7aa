/** The rules for jumps: their labels exist, and they stay in their OpenMP construct. */

import { isLoopLeaf, type Leaf } from '../../ast/openmp-names.js';
import { related, type Place } from '../../diagnostics/diagnostic.js';
import { refuse } from '../../diagnostics/reporter.js';
import { FIRST_MADE_LABEL } from '../../typed/statements.js';
import type { Label } from '../../typed/tree.js';
import type { Context } from '../core/context.js';

/** An OpenMP construct that encloses the statement. */
export interface Construct {
  name: Exclude<Leaf, 'SECTIONS'> | 'SECTION';
  at: Place;
  outer: Construct | undefined;
  /** Whether a DO has the ORDERED clause. */
  ordered?: boolean;
  /** The names of the variables of its loops, if it has ORDERED(n). */
  doacross?: string[];
  criticalName?: string;
  /** Where a CANCEL jumps to, once one has been met. */
  cancelled?: Label;
}

interface Jump {
  label: Label;
  at: Place;
  from: Construct | undefined;
  what: string;
}

/** The labels of one unit, the user's and made ones alike. */
export class Labels {
  private readonly definitions = new Map<Label, { at: Place; construct: Construct | undefined }>();
  private readonly jumps: Jump[] = [];
  private readonly afterDefinitions: (() => void)[] = [];
  private readonly targets = new Set<Label>();
  private nextMade = FIRST_MADE_LABEL;

  constructor(private readonly cx: Context) {}

  make(): Label {
    return this.nextMade++;
  }

  /** Whether a statement so far jumps to it. */
  isTarget(label: Label): boolean {
    return this.targets.has(label);
  }

  define(label: Label, at: Place, construct: Construct | undefined): void {
    const earlier = this.definitions.get(label);
    if (!earlier) this.definitions.set(label, { at, construct });
    else if (!this.cx.unit.syntax.damage)
      this.cx.resolution.reporter.report('syntax', at, `the label ${label} is defined twice`, {
        related: [related(earlier.at, 'first defined here')],
      });
  }

  /** `what` names the jump for a message. */
  use(label: Label, at: Place, from: Construct | undefined, what: string): void {
    this.jumps.push({ label, at, from, what });
    this.targets.add(label);
  }

  /** The label must exist, though nothing jumps to it from here. */
  expect(label: Label, at: Place): void {
    this.later(() => this.use(label, at, this.definitions.get(label)?.construct, 'this statement'));
  }

  /** Whether a jump from inside `construct` may go to the label, once all labels are defined. */
  isWithin(label: Label, construct: Construct | undefined): boolean {
    const definition = this.definitions.get(label);
    return definition !== undefined && definition.construct === construct;
  }

  /** Runs `work` when all labels are defined. */
  later(work: () => void): void {
    this.afterDefinitions.push(work);
  }

  check(): void {
    for (const work of this.afterDefinitions) work();
    for (const jump of this.jumps) this.cx.resolution.reporter.guard(() => this.checkJump(jump));
  }

  private checkJump({ label, at, from, what }: Jump): void {
    if (this.cx.unit.formats.has(label))
      refuse(
        'syntax',
        at,
        `${label} is the label of a FORMAT statement, so nothing can jump to it`,
      );
    if (this.cx.unit.mayHideLabel(label)) return;
    const to =
      this.definitions.get(label) ??
      refuse('syntax', at, `${this.cx.unit.name} has no statement labelled ${label}`);
    if (to.construct === from || this.cx.unit.syntax.damage) return;
    let entered = to.construct;
    while (entered && entered.outer !== from) entered = entered.outer;
    refuseBranch(what, at, entered ? 'into' : 'out of', entered ?? from!, to.at);
  }
}

export function describeConstruct({ name }: Construct): string {
  if (name === 'PARALLEL') return 'a PARALLEL region';
  if (name === 'DO') return 'a work-sharing DO loop';
  if (name === 'SECTION' || name === 'TASK' || name === 'TASKLOOP') return `a ${name}`;
  return `${/^[AO]/.test(name) ? 'an' : 'a'} ${name} ${isLoopLeaf(name) ? 'loop' : 'block'}`;
}

export function refuseBranch(
  what: string,
  at: Place,
  direction: 'into' | 'out of',
  construct: Construct,
  target?: Place,
): never {
  const leaving =
    construct.name !== 'SECTION' && isLoopLeaf(construct.name)
      ? 'every iteration must run: set a flag, and let the rest do nothing'
      : 'jump to a CONTINUE at the end of the block instead';
  refuse('illegal-branch', at, `${what} jumps ${direction} ${describeConstruct(construct)}`, {
    related: [
      related(construct.at, 'it begins here'),
      ...(target ? [related(target, 'the jump goes here')] : []),
    ],
    help: direction === 'into' ? 'jump to a CONTINUE just before the directive instead' : leaving,
  });
}
