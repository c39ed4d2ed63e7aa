/**
 * What a student has before them: a program with its input and options. Links and drafts store it,
 * so a field keeps its meaning for good, and a new one has a default.
 */

import * as v from 'valibot';
import { MOST_WORKERS } from '../host/browser/host.js';
import { MAX_SEED } from '../threads/seeded/random.js';

const count = (least: number, most: number) =>
  v.pipe(v.number(), v.integer(), v.minValue(least), v.maxValue(most));

const WORK = v.object({
  name: v.pipe(v.string(), v.minLength(1), v.maxLength(200)),
  source: v.string(),
  form: v.picklist(['fixed', 'free']),
  stdin: v.optional(v.string(), ''),
  threads: v.optional(count(1, MOST_WORKERS), 4),
  memory: v.optional(v.picklist(['native', 'relaxed']), 'native'),
  /** At most one of these two fixes the order of the threads. */
  seed: v.optional(count(0, MAX_SEED)),
  schedule: v.optional(v.string()),
});

export type Work = v.InferOutput<typeof WORK>;

/** Undefined if it is not one. */
export function workFrom(stored: unknown): Work | undefined {
  const { success, output } = v.safeParse(WORK, stored);
  return success ? output : undefined;
}
