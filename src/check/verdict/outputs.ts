/** Compares what runs print, statement by statement. The order of the lines does not count. */

import type { Runnable } from '../../compile/compile.js';
import { diagnostic, type Place, isSamePlace } from '../../diagnostics/diagnostic.js';
import type { Trial } from '../runs/trials.js';
import { Influence, type Influences, type Output } from '../source/influences.js';
import type { Mistake } from './verdict.js';

const REAL = /[-+]?(?:\d+\.\d*|\.\d+)(?:[ED][-+]?\d+)?/gi;

/** Reals that agree this far differ only by rounding, as do those that differ by one in the last digit. */
const TOLERANCE = 1e-4;

const SHOWN_CHARACTERS = 60;

/** The different lines of a statement, sorted; undefined if they were too many to keep. */
export function linesAt({ printed }: Trial, at: Place, { sites }: Runnable): string[] | undefined {
  const texts = printed.filter(([site]) => isSamePlace(sites[site], at)).map(([, text]) => text);
  if (texts.includes(undefined)) return undefined;
  const lines = texts
    .flatMap((text = '') => text.split('\n'))
    .map((it) => it.trim().replace(/ +/g, ' '));
  return [...new Set(lines)].filter((line) => line !== '').sort();
}

function isNear(a: string, b: string): boolean {
  const [x, y] = [a, b].map((it) => Number(it.replace(/D/i, 'E')));
  const [, decimals = '', exponent = '0'] = /\.(\d*)(?:[ED](.*))?/i.exec(a) ?? [];
  const lastDigit = 10 ** (Number(exponent) - decimals.length);
  const slack = decimals.length > 1 ? 1.5 * lastDigit : 0;
  return Math.abs(x - y) <= Math.max(slack, TOLERANCE * Math.max(Math.abs(x), Math.abs(y)));
}

function isAlike(a: string, b: string): boolean {
  if (a.replace(REAL, '#') !== b.replace(REAL, '#')) return false;
  const others = b.match(REAL) ?? [];
  return (a.match(REAL) ?? []).every((number, index) => isNear(number, others[index]));
}

/** A line of each that the other lacks; one of them may be empty. */
export function differenceOf(a: readonly string[], b: readonly string[]): string[] | undefined {
  const extra = (own: readonly string[], other: readonly string[]) => {
    const same = new Set(other);
    return own.find(
      (line, i) =>
        !same.has(line) && !isAlike(line, other[i] ?? '') && !other.some((it) => isAlike(line, it)),
    );
  };
  const lines = [extra(a, b), extra(b, a)];
  return lines.some((line) => line !== undefined) ? lines.map((line = '') => line) : undefined;
}

function quoted(line: string): string {
  if (line === '') return 'no such line';
  return `"${line.length > SHOWN_CHARACTERS ? `${line.slice(0, SHOWN_CHARACTERS)}...` : line}"`;
}

/** `trials` are runs without an error, and `alone` one with a default team of one thread. */
export function scheduleDependence(
  trials: readonly Trial[],
  alone: Trial | undefined,
  influences: () => Influences,
  runnable: Runnable,
): Mistake[] {
  const [first] = trials;
  const others = [...trials, ...(alone ? [alone] : [])].filter(
    ({ outcome, fault }) => outcome !== first.outcome && fault === undefined,
  );
  if (others.length === 0 || first.fault !== undefined) return [];
  const excused = Influence.chance | Influence.rounding | Influence.identity;
  for (const output of influences().outputs) {
    const { node, bits, isPerThread } = output;
    const usual = bits & excused || isPerThread ? undefined : linesAt(first, node.at, runnable);
    for (const other of usual?.length ? others : []) {
      if (other === alone && bits & Influence.teamSize) continue;
      const lines = linesAt(other, node.at, runnable);
      const difference = usual && lines?.length ? differenceOf(usual, lines) : undefined;
      if (difference)
        return [mistakeOf(output, difference, first, other === alone ? undefined : other)];
    }
  }
  return [];
}

function mistakeOf(
  { node, cause }: Output,
  [a, b]: string[],
  first: Trial,
  other: Trial | undefined,
): Mistake {
  const message = other
    ? `what this prints depends on the schedule: ${quoted(a)} in one run, and ${quoted(b)} in another`
    : `what this prints depends on the size of the team: ${quoted(a)}, but with one thread ${quoted(b)}`;
  const help = cause?.message.startsWith('CRITICAL')
    ? 'if the order matters, use ORDERED in place of CRITICAL'
    : 'ompf explore lists the outcomes, and --steps on a replay shows how one comes about';
  return {
    diagnostic: diagnostic('schedule-dependent', node.at, message, {
      ...(cause && { related: [cause] }),
      help,
    }),
    seen: { trials: [other ?? first], shows: 'ending' },
  };
}
