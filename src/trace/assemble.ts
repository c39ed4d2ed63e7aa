/** On the host, after the run: reads the Log into a Timeline. */

import type { Diagnostic, SourceLines } from '../diagnostics/diagnostic.js';
import { printable } from '../diagnostics/render-text.js';
import { renderDiagnostic } from '../diagnostics/render.js';
import { MAX_THREADS } from '../runtime/layout.js';
import { printedText } from '../source/decode.js';
import { arrowsOf, type LaneRecord } from './arrows.js';
import { Catalogue, type TracedProgram } from './catalogue.js';
import { RecordKind, extendPath, Field, Header, numbersOf, type Log, type Slot } from './log.js';
import { formatTime, plural } from './model.js';
import type { Ending, Lane, OutputLine, Timeline } from './model.js';

const MOST_OUTPUT_LINES = 100_000;
const LONGEST_LINE = 2000;

/** How much of its length is added to a run that got stuck, to show the threads waiting. */
const STUCK_MARGIN = 0.25;

export interface Recording extends Omit<TracedProgram, 'fileNames'> {
  log: Log;
  lines: SourceLines;
  /** When the host saw that the run had ended, if it shares the recorders' clock. */
  endSeen: number | undefined;
  tookTurns: boolean;
  exitCode: number;
  diagnostic?: Diagnostic;
}

/** The records of one thread, in the order of their starts. */
interface Track {
  /** Its number in each team around it. */
  name: number[];
  /** A member of a nested team may be one worker in one region, and another in the next. */
  workers: Set<number>;
  slots: Slot[];
}

/** Text that shows as what it is: nothing in it steers a terminal or reorders its neighbours. */
function visible(text: string): string {
  const cut = text.length > LONGEST_LINE ? `${text.slice(0, LONGEST_LINE)} [cut]` : text;
  return cut.split('\t').map(printable).join('\t');
}

function compareNames(a: number[], b: number[]): number {
  const differs = a.findIndex((number, i) => number !== b[i]);
  return differs < 0 ? a.length - b.length : a[differs] - (b[differs] ?? -1);
}

export function assemble(recording: Recording): Timeline {
  return new Assembly(recording).timeline();
}

class Assembly {
  private readonly log: Log;
  private readonly cells: Float64Array;
  private readonly catalogue: Catalogue;
  private readonly workers: number[];
  private readonly tracks: Track[];
  private readonly startTime: number;
  private readonly duration: number;
  private readonly dropped: string[] = [];

  constructor(private readonly recording: Recording) {
    this.log = recording.log;
    this.cells = this.log.cells;
    const fileNames = [...recording.lines.keys()];
    this.catalogue = new Catalogue({ ...recording, fileNames }, this.cells);
    this.workers = [...Array(MAX_THREADS).keys()].filter(
      (id) => id === 0 || this.log.get(id, Header.region) !== 0,
    );
    this.tracks = this.sortIntoTracks();
    const [main] = this.tracks[0].slots;
    this.startTime = main === undefined ? (recording.endSeen ?? 0) : this.cells[main + Field.start];
    this.duration = Math.max(1, Math.round(1e9 * (this.endTime() - this.startTime)));
  }

  timeline(): Timeline {
    const { cells, catalogue, dropped, duration } = this;
    const { lines, tookTurns } = this.recording;
    const files = [...lines].map(([name, text]) => {
      return { name: printable(name), lines: text.map(visible) };
    });
    const lanes = this.tracks.map((track) => this.lane(track));
    this.noteLosses();
    const recordsOf = (kind: RecordKind) => this.recordsOf(kind);
    const arrows = arrowsOf(cells, recordsOf, catalogue, (seconds) => this.timeOf(seconds));
    const { activities, links } = catalogue;
    const title = files[catalogue.lineAt(0).file]?.name ?? 'program';
    const [output, ending] = [this.output(), this.ending()];
    return {
      title,
      duration,
      tookTurns,
      files,
      activities,
      lanes,
      links,
      arrows,
      output,
      ending,
      dropped,
    };
  }

  /** The time that it takes to notice a deadlock would dwarf what led to it, so that is cut short. */
  private endTime(): number {
    const { cells, startTime } = this;
    const { endSeen, diagnostic } = this.recording;
    let last = startTime;
    for (const { slots } of this.tracks) {
      for (const slot of slots) {
        const end = cells[slot + Field.end];
        last = Math.max(last, end === Infinity ? cells[slot + Field.start] : end);
      }
    }
    const stuck = diagnostic?.code === 'deadlock' || diagnostic?.code === 'barrier-mismatch';
    const known = this.log.get(0, Header.endTime) || (stuck ? undefined : endSeen);
    return Math.max(last, known ?? last + STUCK_MARGIN * (last - startTime));
  }

  private timeOf(seconds: number): number {
    return Math.max(0, Math.min(this.duration, Math.round(1e9 * (seconds - this.startTime))));
  }

  private inOrder(slots: Slot[]): Slot[] {
    const { cells } = this;
    return slots.sort((a, b) => {
      const [endA, endB] = [cells[a + Field.end], cells[b + Field.end]];
      return cells[a + Field.start] - cells[b + Field.start] || (endA === endB ? 0 : endB - endA);
    });
  }

  /** A thread keeps the name under which it joined a team while it is the master of teams within. */
  private sortIntoTracks(): Track[] {
    const { cells } = this;
    const tracks = new Map<number, Track>();
    const trackOf = (path: number, id: number) => {
      const track = tracks.get(path) ?? { name: numbersOf(path), workers: new Set(), slots: [] };
      tracks.set(path, track);
      track.workers.add(id);
      return track;
    };
    const main = trackOf(extendPath(0, 0), 0);
    for (const id of this.workers) {
      let track = id === 0 ? main : undefined;
      let busyUntil = id === 0 ? Infinity : 0;
      for (const slot of this.inOrder(this.log.recordsOf(id))) {
        if (cells[slot] === RecordKind.region && cells[slot + Field.start] >= busyUntil) {
          busyUntil = cells[slot + Field.end];
          track = trackOf(cells[slot + Field.a], id);
        }
        track?.slots.push(slot);
      }
    }
    for (const { workers, slots } of tracks.values()) if (workers.size > 1) this.inOrder(slots);
    return [...tracks.values()].sort((a, b) => compareNames(a.name, b.name));
  }

  private lane({ name: numbers, workers, slots }: Track): Lane {
    const { cells, catalogue, log } = this;
    const name = `thread ${numbers.join('.')}`;
    const lane: Lane = { name, activity: [], start: [], end: [], first: [], last: [] };
    const add = (activity: number, start: number, end: number, first = 0, last = 0) => {
      lane.start.push(this.timeOf(start));
      lane.end.push(this.timeOf(end));
      lane.first.push(first);
      lane.last.push(last);
      return lane.activity.push(activity) - 1;
    };

    const lossy = [...workers].filter((id) => log.get(id, Header.lostRecords) > 0);
    let gapStart = Math.min(...lossy.map((id) => log.get(id, Header.ringSince)));
    const gapEnd = Math.max(...lossy.map((id) => log.get(id, Header.lostUntil)));
    let inGap = false;
    for (const slot of slots) {
      const [start, end] = [cells[slot + Field.start], cells[slot + Field.end]];
      const activity = catalogue.activityOf(slot);
      if (activity < 0) continue;
      if (start >= gapStart) {
        add(catalogue.add({ kind: 'gap', title: 'not recorded' }), gapStart, gapEnd);
        [gapStart, inGap] = [Infinity, true];
      }
      inGap &&= start < gapEnd;
      if (inGap && end <= gapEnd) {
        log.count(lossy[0], Header.lostRecords);
        continue;
      }
      const counted = catalogue.activities[activity].counter !== undefined;
      const [first, last] = counted ? [cells[slot + Field.a], cells[slot + Field.b]] : [0, 0];
      const span = add(activity, inGap ? gapEnd : start, end, first, last);
      if (end === Infinity && cells[slot] !== RecordKind.paused) lane.endedIn = span;
    }
    return lane;
  }

  private recordsOf(kind: RecordKind): LaneRecord[] {
    return this.tracks.flatMap(({ slots }, lane) =>
      slots.filter((slot) => this.cells[slot] === kind).map((slot) => ({ lane, slot })),
    );
  }

  /** A line belongs to the thread that began it. */
  private output(): OutputLine[] {
    const { cells, log } = this;
    const pieces = this.recordsOf(RecordKind.output).sort(
      (a, b) => cells[a.slot + Field.a] - cells[b.slot + Field.a],
    );
    const lines: OutputLine[] = [];
    let unfinished: OutputLine | undefined;
    for (const { lane, slot } of pieces) {
      const offset = cells[slot + Field.a];
      const stream = cells[slot + Field.of] ? 'stderr' : 'stdout';
      const time = this.timeOf(cells[slot + Field.start]);
      const place = this.catalogue.lineAt(cells[slot + Field.at]);
      for (const byte of log.text.subarray(offset, offset + cells[slot + Field.b])) {
        if (unfinished?.stream !== stream) {
          unfinished = { lane, time, text: '', stream, place };
          lines.push(unfinished);
        }
        if (byte === 0x0a) unfinished = undefined;
        else unfinished.text += String.fromCharCode(byte);
      }
    }
    if (lines.length > MOST_OUTPUT_LINES) {
      const more = plural(lines.splice(MOST_OUTPUT_LINES).length, 'line');
      this.dropped.push(`${more} of output were dropped, after the first ${lines.length}.`);
    }
    return lines.map((line) => ({ ...line, text: visible(printedText(line.text)) }));
  }

  private ending(): Ending {
    const { exitCode, diagnostic, lines } = this.recording;
    if (diagnostic === undefined) return { exitCode };
    const text = renderDiagnostic(diagnostic, lines, { color: false });
    const { code, message } = diagnostic;
    const place = this.catalogue.lineOf(diagnostic);
    return { exitCode, diagnostic: { code, message: printable(message), text, place } };
  }

  private noteLosses(): void {
    const { log, workers, dropped } = this;
    const total = (word: number) => workers.reduce((sum, id) => sum + log.get(id, word), 0);
    const [iterations, records] = [total(Header.lostIterations), total(Header.lostRecords)];
    if (iterations > 0) {
      dropped.push(
        `${plural(iterations, 'iteration')} came after the first million events and were dropped; ` +
          'their chunks stand for them.',
      );
    }
    if (records > 0) {
      const since = workers.map((id) => log.get(id, Header.ringSince) || Infinity);
      dropped.push(
        `The trace was full after ${formatTime(this.timeOf(Math.min(...since)))}: ` +
          `${plural(records, 'event')} were dropped from there on, output among them if there was ` +
          'any, and the last ones of each thread were kept. The summary leaves that stretch out.',
      );
    }
    const bytes = total(Header.lostBytes);
    if (bytes > 0) dropped.push(`The last ${plural(bytes, 'byte')} of output were dropped.`);
  }
}
