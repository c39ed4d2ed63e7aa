/**
 * Shared data as a stepper shows it: in memory, and in each thread's view. Under relaxed memory a write
 * stays in its thread's view until it is flushed, or until another thread is seen to read it.
 */

import type { Step } from '../steps/model.js';

/** A shared variable as one thread last saw it. */
export interface View {
  value: string;
  /** `stale` is older than the newest write. */
  state: 'current' | 'stale' | 'unflushed';
  /** The index of the step that made it so. */
  since: number;
}

export interface SharedValue {
  name: string;
  location: number | undefined;
  /** Unknown until it is first written or read. */
  memory: string | undefined;
  /** The indexes of the steps that last changed memory, and that last used the variable. */
  changed: number;
  used: number;
  /** By thread. */
  views: Map<number, View>;
}

export function keyOf({ location, construct, name }: Step): number | string {
  return location ?? `${construct} ${name}`;
}

export class Memory {
  readonly values = new Map<number | string, SharedValue>();
  /** By thread: the variables of which it has a view that a flush would change. */
  private readonly unsettled: Set<SharedValue>[] = [];

  access(step: Step, index: number): void {
    const { thread, name = '', value = '', location, operation, marks = [] } = step;
    const key = keyOf(step);
    const shared = this.values.get(key) ?? {
      ...{ name, location, memory: undefined, changed: -1, used: index },
      views: new Map<number, View>(),
    };
    this.values.set(key, shared);
    shared.used = index;
    const has = (kind: string) => marks.some((mark) => mark.kind === kind);
    if (operation !== 'read') {
      for (const [other, view] of shared.views) {
        if (view.state === 'current' && view.value !== value)
          this.see(shared, other, { ...view, state: 'stale' });
      }
      if (!has('unflushed')) [shared.memory, shared.changed] = [value, index];
      this.see(shared, thread, {
        value,
        state: has('unflushed') ? 'unflushed' : 'current',
        since: index,
      });
    } else if (has('stale')) {
      shared.memory ??= value;
      this.see(shared, thread, { value, state: 'stale', since: index });
    } else {
      const own = shared.views.get(thread);
      if (own?.state === 'unflushed' && own.value === value) return;
      if (shared.memory !== value) [shared.memory, shared.changed] = [value, index];
      for (const view of shared.views.values()) if (view.value === value) view.state = 'current';
      this.see(shared, thread, { value, state: 'current', since: index });
    }
  }

  /** Sends the thread's writes to memory, and takes from there what it had only read. */
  flush({ thread, covers }: Step, index: number): void {
    for (const shared of this.unsettled[thread] ?? []) {
      const { location = -1, views } = shared;
      const view = views.get(thread);
      if (covers?.some(([start, end]) => start <= location && location < end) === false) continue;
      if (view?.state === 'unflushed') [shared.memory, shared.changed] = [view.value, index];
      const value = shared.memory ?? '';
      const lags = [...views].some(
        ([other, it]) => other !== thread && it.state === 'unflushed' && it.value !== value,
      );
      if (lags && view?.value === value && view.state === 'stale') continue;
      this.see(shared, thread, { value, state: lags ? 'stale' : 'current', since: index });
    }
  }

  private see(shared: SharedValue, thread: number, view: View): void {
    shared.views.set(thread, view);
    const unsettled = (this.unsettled[thread] ??= new Set());
    if (view.state === 'current') unsettled.delete(shared);
    else unsettled.add(shared);
  }
}
