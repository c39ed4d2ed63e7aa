/**
 * Shadow memory: a few past accesses for each element of the shared data touched in one phase.
 *
 * A page's cells are as wide as the narrowest access to it, so it is exact to the byte and yet has
 * one cell for a DOUBLE PRECISION. The nth record of every cell lies in the page's nth plane, and a
 * plane is made only when some cell needs it.
 */

const PAGE_BITS = 11;
export const PAGE_BYTES = 1 << PAGE_BITS;

/** The words of a record. A time of 0 means that it is empty. */
export const Field = { time: 0, context: 1, iteration: 2, access: 3 } as const;
export const RECORD_WORDS = 4;

/** `access` holds a reference's id above its AccessKind. */
export const KIND_BITS = 4;
export const KIND_MASK = (1 << KIND_BITS) - 1;

const WIDEST_SHIFT = 3;

/** The pages are found through a table of tables. */
const TABLE_BITS = 10;
const TABLES = 2 ** (31 - PAGE_BITS - TABLE_BITS);

export interface Page {
  number: number;
  /** A cell is `2 ** shift` bytes. */
  shift: number;
  writes: Int32Array[];
  reads: Int32Array[];
}

function emptyTable<T>(length: number): (T | undefined)[] {
  return new Array<T | undefined>(length).fill(undefined);
}

/** A cell's records are in its first planes, with no gap. */
function empty(planes: readonly Int32Array[], record: number): void {
  for (let i = 0; i < planes.length && planes[i][record + Field.time] !== 0; i++)
    planes[i][record + Field.time] = 0;
}

export class Shadow {
  private readonly tables = emptyTable<(Page | undefined)[]>(TABLES);
  private pages: Page[] = [];
  /** By shift: planes that earlier phases have finished with. */
  private readonly spare: Int32Array[][] = [[], [], [], []];

  knownPage(address: number): Page | undefined {
    const number = address >> PAGE_BITS;
    return this.tables[number >> TABLE_BITS]?.[number & ((1 << TABLE_BITS) - 1)];
  }

  /** The page of an address, with cells that an access of `length` bytes there fills wholly. */
  pageFor(address: number, length: number): Page {
    const number = address >> PAGE_BITS;
    const table = (this.tables[number >> TABLE_BITS] ??= emptyTable(1 << TABLE_BITS));
    const page = table[number & ((1 << TABLE_BITS) - 1)] ?? this.addPage(table, number);
    while (((address | length) & ((1 << page.shift) - 1)) !== 0) this.halveCells(page);
    return page;
  }

  newPlane(shift: number): Int32Array {
    const plane = this.spare[shift].pop();
    return plane?.fill(0) ?? new Int32Array(RECORD_WORDS * (PAGE_BYTES >> shift));
  }

  /** Empties the cells of storage that is aligned to the widest of them. */
  forget(start: number, length: number): void {
    for (
      let address = start;
      address < start + length;
      address = (address | (PAGE_BYTES - 1)) + 1
    ) {
      const page = this.knownPage(address);
      if (page === undefined) continue;
      const first = address & (PAGE_BYTES - 1);
      const end = Math.min(first + start + length - address, PAGE_BYTES);
      const [from, to] = [RECORD_WORDS * (first >> page.shift), RECORD_WORDS * (end >> page.shift)];
      for (let record = from; record < to; record += RECORD_WORDS) {
        empty(page.writes, record);
        empty(page.reads, record);
      }
    }
  }

  clear(): void {
    for (const { number, shift, writes, reads } of this.pages) {
      this.spare[shift].push(...writes, ...reads);
      const table = this.tables[number >> TABLE_BITS];
      if (table) table[number & ((1 << TABLE_BITS) - 1)] = undefined;
    }
    this.pages = [];
  }

  private addPage(table: (Page | undefined)[], number: number): Page {
    const page = { number, shift: WIDEST_SHIFT, writes: [], reads: [] };
    this.pages.push(page);
    return (table[number & ((1 << TABLE_BITS) - 1)] = page);
  }

  private halveCells(page: Page): void {
    const split = (wide: Int32Array) => {
      const narrow = this.newPlane(page.shift - 1);
      for (let word = 0; word < wide.length; word++) {
        const first = 2 * word - (word % RECORD_WORDS);
        narrow[first] = narrow[first + RECORD_WORDS] = wide[word];
      }
      this.spare[page.shift].push(wide);
      return narrow;
    };
    page.writes = page.writes.map(split);
    page.reads = page.reads.map(split);
    page.shift--;
  }
}
