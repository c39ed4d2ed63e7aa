/** Whose turn is next. */

import type { Dice } from './dice.js';
import { Standing, Tally, type Ledger } from './ledger.js';
import type { Strategy } from './strategy.js';

/** Ranks alone would let two threads that wake each other starve a third. */
const UNRANKED_TURNS = 1 / 32;

/** While a thread sleeps, each turn takes this long, so that those who poll need not fill the time. */
const TURN_SECONDS = 1e-3;

export class Chooser {
  constructor(
    private readonly ledger: Ledger,
    private readonly dice: Dice,
    private readonly strategy: Strategy,
  ) {}

  /** Undefined if no thread can ever go on. `unwanted` can, but has just stepped aside. */
  next(now: number, unwanted: number | undefined): number | undefined {
    const { ledger } = this;
    const free: number[] = [];
    const held: number[] = [];
    let sleeper: number | undefined;
    let alarm = Infinity;
    for (let id = 0; id < ledger.threads; id++) {
      if (id === unwanted) continue;
      if (ledger.canRun(id, now)) (ledger.isHeld(id) ? held : free).push(id);
      else if (ledger.sleeps(id) && ledger.get(id, Standing.wakesAt) < alarm) {
        alarm = ledger.get(id, Standing.wakesAt);
        sleeper = id;
      }
    }
    const self = unwanted !== undefined && !ledger.isHeld(unwanted) ? unwanted : undefined;
    const awake = this.among(free) ?? self ?? this.among(held) ?? unwanted;
    if (sleeper !== undefined) {
      ledger.tally[Tally.extraSeconds] += awake === undefined ? alarm - now : TURN_SECONDS;
    }
    return awake ?? sleeper;
  }

  private among(threads: number[]): number | undefined {
    const { ledger, dice } = this;
    if (threads.length <= 1) return threads.at(0);
    if (this.strategy.order === 'random' || dice.chance(UNRANKED_TURNS)) return dice.pick(threads);
    const rank = (id: number) => ledger.get(id, Standing.rank);
    return threads.reduce((best, id) => (rank(id) > rank(best) ? id : best));
  }
}
