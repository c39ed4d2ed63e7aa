/** A NAMELIST group, and the parts of its members that input can name. */

import { Condition, Iostat } from './conditions.js';
import type { ItemType } from './items.js';

export interface Member {
  /** In upper case. */
  name: string;
  type: ItemType;
  /** Bytes in an element. */
  size: number;
  count: number;
  address: number;
  dimensions: { lower: number; upper: number }[];
}

export interface Group {
  name: string;
  members: Member[];
}

/** The storage that the values after `name =` go to, in order. */
export interface Selection {
  size: number;
  count: number;
  addressOf(index: number): number;
}

interface Range {
  first: number;
  step: number;
  count: number;
}

export function namelistMistake(message: string, help: string, detail?: string): Condition {
  return new Condition(Iostat.badValue, message, { help, detail });
}

/** A subscript or triplet, counted from the lower bound. */
function parseRange(text: string, lower: number, upper: number): Range | 'bad' | 'outside' {
  const parts = text.split(':').map((part) => part.trim());
  if (parts.length > 3 || text.trim() === '') return 'bad';
  if (!parts.every((part) => /^([+-]?\d+)?$/.test(part))) return 'bad';
  const first = parts[0] === '' ? lower : Number(parts[0]);
  const last = parts.length === 1 ? first : parts[1] === '' ? upper : Number(parts[1]);
  const step = parts.length === 3 ? Number(parts[2]) : 1;
  if (Math.min(first, last) < lower || Math.max(first, last) > upper) return 'outside';
  if (step === 0 || (last - first) * step < 0) return 'bad';
  return { first: first - lower, step, count: Math.floor((last - first) / step) + 1 };
}

function selectElements(member: Member, subscripts: string | undefined): Selection {
  const { size, address, dimensions } = member;
  const from = (first: number): Selection => ({
    size,
    count: member.count - first,
    addressOf: (index) => address + (first + index) * size,
  });
  if (subscripts === undefined) return from(0);

  const bounds = dimensions.map(({ lower, upper }) => `${lower}:${upper}`).join(',');
  const mistake = (what: string): Condition =>
    namelistMistake(
      `${what} for namelist variable ${member.name.toLowerCase()}`,
      `the array is ${member.name}(${bounds})`,
    );
  const texts = subscripts.split(',');
  if (texts.length !== dimensions.length) throw mistake('Bad number of index fields');
  const ranges = dimensions.map(({ lower, upper }, index) => {
    const range = parseRange(texts[index], lower, upper);
    if (range === 'bad') throw mistake('Bad character in index');
    if (range === 'outside') throw mistake(`Index ${index + 1} out of range`);
    return { ...range, extent: upper - lower + 1 };
  });
  const elementOf = (index: number): number => {
    let element = 0;
    let stride = 1;
    for (const { first, step, count, extent } of ranges) {
      element += (first + (index % count) * step) * stride;
      index = Math.floor(index / count);
      stride *= extent;
    }
    return element;
  };
  // As old programs expect, the values after one element run on into those that follow it.
  if (!subscripts.includes(':')) return from(elementOf(0));
  return {
    size,
    count: ranges.reduce((product, { count }) => product * count, 1),
    addressOf: (index) => address + elementOf(index) * size,
  };
}

/** `qualifiers` are the texts within each pair of parentheses after the member's name. */
export function select(member: Member, qualifiers: readonly string[]): Selection {
  const name = member.name.toLowerCase();
  const rest = [...qualifiers];
  const elements = selectElements(member, member.dimensions.length > 0 ? rest.shift() : undefined);
  if (rest.length === 0) return elements;
  if (member.type !== 'character' || rest.length > 1) {
    throw namelistMistake(
      `Qualifier for a scalar or non-character namelist object ${name}`,
      'remove the parentheses after the name',
    );
  }
  const range = parseRange(rest[0], 1, member.size);
  if (typeof range === 'string' || range.step !== 1 || !rest[0].includes(':')) {
    throw namelistMistake(
      `${range === 'outside' ? 'Substring out of range' : 'Bad substring qualifier'} for namelist variable ${name}`,
      `write the substring as (first:last), within 1:${member.size}`,
    );
  }
  return {
    size: range.count,
    count: elements.count,
    addressOf: (index) => elements.addressOf(index) + range.first,
  };
}
