/** Looks for a schedule under which a mistake shows in what the program does. */

import { onTwoThreads, type Conflict } from '../detector/evidence.js';
import type { Schedule, Trial, Trials } from './trials.js';

/** Of a mistake that depends on the schedule: the runs that had it, and how it would show. */
export interface Occurrence {
  trials: Trial[];
  shows: 'ending' | 'deadlock' | 'stale' | Conflict;
}

/** Each thread is a worker that must be started, so a run with more is named but not tried. */
const MOST_TRIED_THREADS = 16;
const LARGEST_NAMED_TEAM = 64;

/** How many runs one mistake may use up. */
const MOST_SEEDS = 40;
const MOST_RELAXED_SEEDS = 24;

/** What a run that had to be cut short counts for. */
const RUNS_PER_ENDLESS_RUN = 32;

export class Witnesses {
  private readonly made = new Map<string, Trial>();
  private rightOutcome: string | undefined;

  constructor(
    private readonly trials: Trials,
    private readonly observed: readonly Trial[],
    /** How many more runs the check can afford, and the steps that each may take. */
    private runsLeft: number,
    private readonly mostSteps: number,
  ) {
    for (const trial of observed) this.made.set(keyOf(trial.schedule), trial);
  }

  /** Failing that, it yields one under which the mistake was seen. */
  async find({ trials: [first, ...others], shows }: Occurrence): Promise<Schedule> {
    if (shows === 'ending') return first.schedule;
    if (shows === 'deadlock') {
      return ((await this.search({}, ({ fault }) => fault?.code === 'deadlock')) ?? first).schedule;
    }
    if (shows === 'stale') {
      const usual = new Set(this.observed.map(({ outcome }) => outcome));
      const found = await this.search({ memory: 'relaxed' }, (it) => !usual.has(it.outcome));
      return found?.schedule ?? { index: first.schedule.index, memory: 'relaxed' };
    }
    const right = (this.rightOutcome ??= await this.findRightOutcome());
    const isWrong = ({ outcome }: Trial) => outcome !== right;
    const threads = onTwoThreads(shows) ? undefined : separatingTeamSize(shows);
    const known = threads === undefined ? [first, ...others].find(isWrong) : undefined;
    const found = known ?? (await this.search({ threads }, isWrong));
    return found?.schedule ?? (threads ? { index: first.schedule.index, threads } : first.schedule);
  }

  relaxed(shows: (trial: Trial) => boolean, observed: boolean): Promise<Trial | undefined> {
    return this.search({ memory: 'relaxed' }, shows, observed, MOST_RELAXED_SEEDS);
  }

  /** That of one thread or, if the program insists on a team, the most usual one. */
  private async findRightOutcome(): Promise<string> {
    const alone = await this.trial({ index: 0, threads: 1 }, true);
    if (alone && Math.max(...alone.evidence.teamSizes) === 1) return alone.outcome;
    const count = (trial: Trial) =>
      this.observed.filter((it) => it.outcome === trial.outcome).length;
    return this.observed.reduce((best, it) => (count(it) > count(best) ? it : best)).outcome;
  }

  private async search(
    base: Omit<Schedule, 'index'>,
    shows: (trial: Trial) => boolean,
    observed = false,
    seeds = MOST_SEEDS,
  ) {
    // In nested teams, each thread leads as many again.
    const [{ workers, evidence }] = this.observed;
    const levels = workers > Math.max(...evidence.teamSizes) ? 2 : 1;
    if ((base.threads ?? 0) ** levels > MOST_TRIED_THREADS) return undefined;
    for (let index = 0; index < seeds; index++) {
      const trial = await this.trial({ ...base, index }, observed);
      if (trial && shows(trial)) return trial;
    }
    return undefined;
  }

  private async trial(schedule: Schedule, observed: boolean): Promise<Trial | undefined> {
    const key = keyOf(schedule);
    if (!this.made.has(key) && this.runsLeft > 0 && this.trials.stopped === undefined) {
      const made = await this.trials.run(schedule, observed, this.mostSteps);
      this.runsLeft -= made.cutShort ? RUNS_PER_ENDLESS_RUN : 1;
      this.made.set(key, made);
    }
    const trial = this.made.get(key);
    return trial?.cutShort ? undefined : trial;
  }
}

function keyOf({ index, threads, memory, moves }: Schedule): string {
  return `${index} ${threads} ${memory} ${moves}`;
}

/** The smallest team in which a static schedule gives the two iterations to different threads. */
function separatingTeamSize({ earlier, later }: Conflict): number | undefined {
  const works = [earlier.context.work, later.context.work];
  const isStatic = works.every(
    (it) => it && ['static', 'auto', 'unspecified'].includes(it.node.schedule),
  );
  if (!isStatic || later.context.member?.team.sizeChosen) return undefined;
  const owner = ({ context: { work }, iteration }: Conflict['later'], size: number) => {
    const { count = 1, chunk = 0 } = work ?? {};
    if (chunk > 0) return Math.floor(iteration / chunk) % size;
    const [share, extra] = [Math.floor(count / size), count % size];
    const inLarger = extra * (share + 1);
    return Math.floor(
      iteration < inLarger ? iteration / (share + 1) : extra + (iteration - inLarger) / share,
    );
  };
  for (let size = 2; size <= LARGEST_NAMED_TEAM; size++) {
    if (owner(earlier, size) !== owner(later, size)) return size;
  }
  return undefined;
}
