/** A NAMELIST group, and the parts of its members that input can name. */

import { Condition, Iostat } from './conditions.js';
import type { ItemType } from './items.js';

/** A variable of the group, or a component of one. */
export interface Member {
  /** In upper case. */
  name: string;
  /** A `parent` is the structure that holds the inherited components of another. */
  type: ItemType | 'structure' | 'parent';
  /** Bytes in an element. */
  size: number;
  /** The address of a variable, or where a component lies in its structure. */
  offset: number;
  dimensions: { lower: number; upper: number; stride: number }[];
  components: Member[];
}

export interface Group {
  name: string;
  members: Member[];
}

/** A name in the input, and the texts within each pair of parentheses after it. */
export interface Part {
  name: string;
  qualifiers: string[];
}

/** A scalar that takes one value. */
export interface Item {
  type: ItemType;
  size: number;
  address: number;
}

/** Some elements of a member, or substrings of them, in order. */
export interface Selection {
  member: Member;
  size: number;
  count: number;
  offsetOf(index: number): number;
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

function section(member: Member, ranges: readonly Range[]): Selection {
  return {
    member,
    size: member.size,
    count: ranges.reduce((product, { count }) => product * count, 1),
    offsetOf(index) {
      let { offset } = member;
      ranges.forEach(({ first, step, count }, i) => {
        offset += (first + (index % count) * step) * member.dimensions[i].stride;
        index = Math.floor(index / count);
      });
      return offset;
    },
  };
}

export function extentsOf({ dimensions }: Member): number[] {
  return dimensions.map(({ lower, upper }) => Math.max(upper - lower + 1, 0));
}

export function allOf(member: Member): Selection {
  return section(
    member,
    extentsOf(member).map((count) => ({ first: 0, step: 1, count })),
  );
}

/** As old programs expect, the values after one element may run on into those that follow it. */
function selectElements(member: Member, name: string, subscripts: string, runsOn: boolean) {
  const { dimensions } = member;
  const bounds = dimensions.map(({ lower, upper }) => `${lower}:${upper}`).join(',');
  const mistake = (what: string): Condition =>
    namelistMistake(
      `${what} for namelist variable ${name}`,
      `the array is ${member.name}(${bounds})`,
    );
  const texts = subscripts.split(',');
  if (texts.length !== dimensions.length) throw mistake('Bad number of index fields');
  const ranges = dimensions.map(({ lower, upper }, index) => {
    const range = parseRange(texts[index], lower, upper);
    if (range === 'bad') throw mistake('Bad character in index');
    if (range === 'outside') throw mistake(`Index ${index + 1} out of range`);
    return range;
  });
  if (!runsOn || subscripts.includes(':')) return section(member, ranges);
  const [all, extents] = [allOf(member), extentsOf(member)];
  const skipped = ranges.reduceRight((rest, { first }, i) => rest * extents[i] + first, 0);
  const offsetOf = (index: number) => all.offsetOf(skipped + index);
  return { ...all, count: all.count - skipped, offsetOf };
}

/** `name` is for messages. */
function select(
  member: Member,
  name: string,
  [...qualifiers]: string[],
  isLast: boolean,
): Selection {
  const subscripts = member.dimensions.length > 0 ? qualifiers.shift() : undefined;
  const elements =
    subscripts === undefined ? allOf(member) : selectElements(member, name, subscripts, isLast);
  if (qualifiers.length === 0) return elements;
  if (member.type !== 'character' || qualifiers.length > 1) {
    throw namelistMistake(
      `Qualifier for a scalar or non-character namelist object ${name}`,
      'remove the parentheses after the name',
    );
  }
  const range = parseRange(qualifiers[0], 1, member.size);
  if (typeof range === 'string' || range.step !== 1 || !qualifiers[0].includes(':')) {
    throw namelistMistake(
      `${range === 'outside' ? 'Substring out of range' : 'Bad substring qualifier'} for namelist variable ${name}`,
      `write the substring as (first:last), within 1:${member.size}`,
    );
  }
  const offsetOf = (index: number) => elements.offsetOf(index) + range.first;
  return { ...elements, size: range.count, offsetOf };
}

/** An inherited component may be named without its parent, which lies at offset 0. */
export function memberNamed(members: readonly Member[], name: string): Member | undefined {
  const first = members.at(0);
  const own = members.find((member) => member.name === name);
  return own ?? (first?.type === 'parent' ? memberNamed(first.components, name) : undefined);
}

/** The name without its subscripts, as gfortran's messages have it. */
export function nameOf(parts: readonly Part[]): string {
  return parts.map(({ name }) => name.toLowerCase()).join('%');
}

/** A selection for each part of a name whose first part is `variable`. */
export function selectPath(variable: Member, parts: readonly Part[]): Selection[] {
  let members = [variable];
  return parts.map(({ name, qualifiers }, i) => {
    const member = memberNamed(members, name);
    if (member === undefined) {
      const known = members.map((component) => component.name).join(', ');
      throw namelistMistake(
        known === ''
          ? `Attempt to get derived component for ${nameOf(parts.slice(0, i))}`
          : `Cannot match namelist object name %${name.toLowerCase()}`,
        known === '' ? 'only a structure has components' : `the components are ${known}`,
      );
    }
    members = member.components;
    return select(member, nameOf(parts.slice(0, i + 1)), qualifiers, i === parts.length - 1);
  });
}

/** The scalars that the values after `name =` go to, in order. */
export function* itemsOf([first, ...rest]: readonly Selection[], base = 0): Generator<Item> {
  const { member, size, count } = first;
  const { type, components } = member;
  for (let index = 0; index < count; index++) {
    const address = base + first.offsetOf(index);
    if (rest.length > 0) yield* itemsOf(rest, address);
    else if (type !== 'structure' && type !== 'parent') yield { type, size, address };
    else for (const component of components) yield* itemsOf([allOf(component)], address);
  }
}
