/** Stretches of memory that do not overlap, kept in order of address. */

export interface Range {
  start: number;
  end: number;
}

export class Ranges<R extends Range = Range> {
  private readonly list: R[] = [];

  get isEmpty(): boolean {
    return this.list.length === 0;
  }

  /** The first range that has a byte of `start..end - 1`. */
  find(start: number, end: number): R | undefined {
    const { list } = this;
    const index = this.firstBeyond(start);
    return index < list.length && list[index].start < end ? list[index] : undefined;
  }

  /** Puts in a range, which must overlap no other. */
  insert(range: R): void {
    this.list.splice(this.firstBeyond(range.start), 0, range);
  }

  /** Takes out every range that has a byte of `start..end - 1`. */
  remove(start: number, end: number): R[] {
    const { list } = this;
    const first = this.firstBeyond(start);
    let last = first;
    while (last < list.length && list[last].start < end) last++;
    return list.splice(first, last - first);
  }

  private firstBeyond(address: number): number {
    const { list } = this;
    let low = 0;
    for (let high = list.length; low < high;) {
      const middle = (low + high) >> 1;
      if (list[middle].end > address) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}

/** Takes out `start..end - 1`, and keeps what lies on each side of it. */
export function uncover(ranges: Ranges, start: number, end: number): void {
  for (const range of ranges.remove(start, end)) {
    if (range.start < start) ranges.insert({ start: range.start, end: start });
    if (range.end > end) ranges.insert({ start: end, end: range.end });
  }
}

/** Adds `start..end - 1`, and merges it with the ranges that it touches. */
export function cover(ranges: Ranges, start: number, end: number): void {
  const known = ranges.find(start, end);
  if (known !== undefined && known.start <= start && known.end >= end) return;
  const touched = ranges.remove(start - 1, end + 1);
  ranges.insert({
    start: Math.min(start, touched[0]?.start ?? start),
    end: Math.max(end, touched.at(-1)?.end ?? end),
  });
}
