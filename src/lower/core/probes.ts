/** Probes: flags in static storage that a run sets as it reaches lines, for coverage and for graders. */

import type { Place } from '../../diagnostics/diagnostic.js';
import { assign, compare, int, service, when, whole } from '../build/build.js';
import { DATA_START, type Variable } from '../../program/program.js';
import type * as typed from '../../typed/tree.js';
import type { Context } from './context.js';

export type Line = Pick<Place, 'file' | 'line'>;

export interface Probe extends Line {
  /** Whether only a thread in a team of more than one sets it. */
  inTeam: boolean;
  /** Of an i32 that starts as 0. */
  address: number;
}

export function lineKey({ file, line }: Line): string {
  return `${line}:${file}`;
}

function placeOf(node: typed.Statement): Place | undefined {
  if ('at' in node) return node.at;
  if ('branches' in node) return node.branches[0].at;
  if ('control' in node) return node.control.at;
  if ('call' in node) return node.call.at;
  return 'negative' in node ? node.negative.at : undefined;
}

/** It serves one lowering. */
export class Probes {
  readonly placed: Probe[] = [];
  /** A region's team is seen only from inside, so its first statement stands for it. */
  private readonly regions = new Map<typed.Statement, Place>();

  /** `teamLines` are the keys of the lines that get a probe for teams. */
  constructor(
    private readonly everyLine: boolean,
    private readonly teamLines: ReadonlySet<string>,
  ) {}

  before(cx: Context, statement: typed.Statement): void {
    const region = this.regions.get(statement);
    if (region) this.emit(cx, region, true);
    const at = placeOf(statement);
    if (!at) return;
    if (this.everyLine) this.emit(cx, at, false);
    if (!this.teamLines.has(lineKey(at))) return;
    if (statement.kind === 'parallel') this.regions.set(statement.body[0], at);
    else this.emit(cx, at, true);
  }

  private emit({ frame, lowering }: Context, at: Place, inTeam: boolean): void {
    const address = DATA_START + lowering.staticData.reserve(4);
    const flag: Variable = {
      name: '',
      role: 'temporary',
      type: 'i32',
      dimensions: [],
      storage: { class: 'static', address },
      block: lowering.newBlock(),
      visible: true,
    };
    const site = lowering.site(at);
    const set = assign(whole(flag, site), int(1));
    frame.emit(inTeam ? when(compare('gt', service('teamSize', site), int(1)), [set]) : set);
    this.placed.push({ file: at.file, line: at.line, inTeam, address });
  }
}
