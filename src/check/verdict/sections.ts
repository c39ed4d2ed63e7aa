/** Sections may all go to one thread, so one of them must not wait for a later one. */

import { diagnostic, related } from '../../diagnostics/diagnostic.js';
import type { Trial } from '../runs/trials.js';
import type { Outline } from '../source/outline.js';
import type { Mistake } from './verdict.js';

/** `alone` is a run with a default team of one thread. */
export function waitBetweenSections(alone: Trial, outline: Outline): Mistake[] {
  const { fault } = alone;
  if (fault?.code !== 'deadlock') return [];
  const sections = outline.all('sections').find(({ node: { at, end } }) => {
    return at.file === fault.file && at.line < fault.line && fault.line <= end.line;
  });
  if (sections === undefined) return [];
  const message = 'this section waits for another, so the program hangs if one thread gets both';
  const found = diagnostic('deadlock', fault, message, {
    related: [
      related(sections.node.at, 'any thread may run any of these sections, or all of them'),
    ],
    help: 'pick the two parts by OMP_GET_THREAD_NUM in a region with NUM_THREADS(2)',
  });
  const seen = { trials: [alone], shows: 'ending' as const };
  return [{ diagnostic: { ...found, severity: 'warning' }, seen }];
}
