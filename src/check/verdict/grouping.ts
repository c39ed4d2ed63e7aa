/** Ways to group what the runs of a check have shown. */

import type { Trial } from '../runs/trials.js';

export interface Group<T> {
  items: T[];
  /** The runs that had any of them. */
  trials: Trial[];
}

/** Groups the items of all the runs by a key. */
export function gather<T>(
  trials: readonly Trial[],
  itemsOf: (trial: Trial) => Iterable<T>,
  keyOf: (item: T) => unknown,
): Group<T>[] {
  const groups = new Map<unknown, Group<T>>();
  for (const trial of trials) {
    for (const item of itemsOf(trial)) {
      const key = keyOf(item);
      const group = groups.get(key) ?? { items: [], trials: [] };
      groups.set(key, group);
      group.items.push(item);
      if (group.trials.at(-1) !== trial) group.trials.push(trial);
    }
  }
  return [...groups.values()];
}

/** The connected components of items that share a key, by union-find. It keeps their order. */
export function connectedBy<T>(items: readonly T[], keysOf: (item: T) => string[]): T[][] {
  const parents = items.map((_, index) => index);
  const find = (index: number) => {
    while (parents[index] !== index) index = parents[index] = parents[parents[index]];
    return index;
  };
  const holders = new Map<string, number>();
  items.forEach((item, index) => {
    for (const key of keysOf(item)) {
      const holder = holders.get(key);
      if (holder === undefined) holders.set(key, index);
      else parents[find(index)] = find(holder);
    }
  });
  const components = new Map<number, T[]>();
  items.forEach((item, index) => {
    const root = find(index);
    if (!components.get(root)?.push(item)) components.set(root, [item]);
  });
  return [...components.values()];
}
