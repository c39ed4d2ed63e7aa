/** List-directed and NAMELIST output, in gfortran's layout. */

import type { Memory } from '../memory.js';
import { writeInteger, writeLogical } from './field-output.js';
import { ABSENT } from './format-parser.js';
import { type ItemType, loadInteger, loadReal, type Transfer } from './items.js';
import { allOf, extentsOf, type Group, type Member, type Selection } from './namelist.js';
import { type EditModes, type RealField, writeGeneral } from './real-output.js';
import { TextRecord } from './record.js';
import { BLANK, LEFT_PARENTHESIS, RIGHT_PARENTHESIS } from './text.js';

/** The delimiter of character values that have none. */
export const UNDELIMITED = 0;

const INTEGER_WIDTHS: Record<number, number> = { 1: 4, 2: 6, 4: 11, 8: 20 };
const SINGLE: RealField = { width: 16, digits: 9, exponentWidth: 2 };
const DOUBLE: RealField = { width: 25, digits: 17, exponentWidth: 3 };
const TIGHT_SINGLE: RealField = { ...SINGLE, width: 0 };
const TIGHT_DOUBLE: RealField = { ...DOUBLE, width: 0 };
const NAMELIST_VALUES_PER_LINE = 6;

/** Where a value is written before it is known how many blanks go with it. */
const fieldBuffer = new TextRecord();

function realField(size: number): RealField {
  return size === 4 ? SINGLE : DOUBLE;
}

function subscriptsOf(member: Member, index: number): string {
  const subscripts = extentsOf(member).map((extent, i) => {
    const subscript = member.dimensions[i].lower + (index % extent);
    index = Math.floor(index / extent);
    return subscript;
  });
  return subscripts.length === 0 ? '' : `(${subscripts.join(',')})`;
}

export class ListOutput implements Transfer {
  private afterBareText = false;

  constructor(
    protected readonly memory: Memory,
    protected readonly record: TextRecord,
    protected readonly modes: EditModes,
    protected readonly delimiter: number,
  ) {
    modes.scale = 1;
  }

  items(type: ItemType, size: number, count: number, address: number): void {
    const bareText = type === 'character' && this.delimiter === UNDELIMITED;
    this.memory.reading(address, size * count);
    for (let index = 0; index < count; index++) {
      if (!(bareText && this.afterBareText)) this.record.put(BLANK);
      this.afterBareText = bareText;
      this.value(type, size, address + index * size);
    }
  }

  finish(): void {
    this.record.nextOutput();
  }

  abandon(): void {
    if (this.record.length > 0) this.record.suspendOutput();
  }

  protected value(type: ItemType, size: number, address: number): void {
    const { record, modes } = this;
    const { view } = this.memory;
    switch (type) {
      case 'integer':
        return writeInteger(
          record,
          loadInteger(view, address, size),
          INTEGER_WIDTHS[size],
          ABSENT,
          modes.plus,
        );
      case 'logical':
        return writeLogical(record, loadInteger(view, address, size), 1);
      case 'real':
        return writeGeneral(
          record,
          loadReal(view, address, size),
          size,
          realField(size),
          true,
          modes,
        );
      case 'complex':
        this.bufferComplex(size / 2, address);
        record.putRepeated(BLANK, 2 * realField(size / 2).width + 3 - fieldBuffer.length);
        return record.putBytes(fieldBuffer.bytes, 0, fieldBuffer.length);
      case 'character':
        return this.text(size, address);
    }
  }

  /** Leaves a complex value, without blanks, in `fieldBuffer`. */
  protected bufferComplex(partSize: number, address: number): void {
    const { view } = this.memory;
    const field = partSize === 4 ? TIGHT_SINGLE : TIGHT_DOUBLE;
    fieldBuffer.clear();
    fieldBuffer.put(LEFT_PARENTHESIS);
    writeGeneral(
      fieldBuffer,
      loadReal(view, address, partSize),
      partSize,
      field,
      false,
      this.modes,
    );
    fieldBuffer.put(this.modes.separator);
    writeGeneral(
      fieldBuffer,
      loadReal(view, address + partSize, partSize),
      partSize,
      field,
      false,
      this.modes,
    );
    fieldBuffer.put(RIGHT_PARENTHESIS);
  }

  private text(length: number, address: number): void {
    const { record, delimiter } = this;
    const { bytes } = this.memory;
    if (delimiter === UNDELIMITED) return record.putBytes(bytes, address, length);
    record.put(delimiter);
    for (let at = address; at < address + length; at++) {
      record.putRepeated(bytes[at], bytes[at] === delimiter ? 2 : 1);
    }
    record.put(delimiter);
  }
}

export class NamelistOutput extends ListOutput {
  constructor(
    memory: Memory,
    record: TextRecord,
    modes: EditModes,
    delimiter: number,
    private readonly group: Group,
    /** An internal file of one record takes the whole group on that one line. */
    private readonly oneLine: boolean,
  ) {
    super(memory, record, modes, delimiter);
  }

  override finish(): void {
    this.record.putText(`&${this.group.name}`);
    for (const member of this.group.members) this.member(member, member.name, 0);
    this.newLine();
    this.record.putText('/');
    super.finish();
  }

  private newLine(): void {
    if (this.oneLine) this.record.put(BLANK);
    else this.record.nextOutput();
    this.record.put(BLANK);
  }

  /** Each component of each element of a structure has a line of its own. */
  private member(member: Member, name: string, base: number): void {
    const { type, components } = member;
    const elements = allOf(member);
    if (type !== 'structure' && type !== 'parent') {
      this.newLine();
      this.record.putText(`${name}=`);
      return this.values(type, elements, base);
    }
    for (let index = 0; index < elements.count; index++) {
      const [element, address] = [
        name + subscriptsOf(member, index),
        base + elements.offsetOf(index),
      ];
      for (const component of components)
        this.member(component, `${element}%${component.name}`, address);
    }
  }

  private values(type: ItemType, elements: Selection, base: number): void {
    const { size, count } = elements;
    const addressOf = (index: number) => base + elements.offsetOf(index);
    for (let index = 0; index < count; index++) this.memory.reading(addressOf(index), size);
    // The name takes the place of a value on the first line.
    let places = 1;
    for (let first = 0, next = 1; first < count; first = next++) {
      const at = addressOf(first);
      while (next < count && this.same(at, addressOf(next), size)) next++;
      const repeated = next - first > 1;
      if (repeated) this.record.putText(` ${next - first}*`);
      this.element(type, size, at, repeated);
      const endsLine = ++places % NAMELIST_VALUES_PER_LINE === 0;
      if (type !== 'character' || this.delimiter !== UNDELIMITED || endsLine)
        this.record.put(this.modes.separator);
      if (endsLine) this.newLine();
    }
  }

  /** Integers, and reals after a repeat count, stand at the left of their fields. */
  private element(type: ItemType, size: number, address: number, repeated: boolean): void {
    const { record } = this;
    const { view } = this.memory;
    let width = 0;
    fieldBuffer.clear();
    if (type === 'integer') {
      writeInteger(fieldBuffer, loadInteger(view, address, size), 0, ABSENT, this.modes.plus);
      width = INTEGER_WIDTHS[size];
    } else if (type === 'real' && repeated) {
      writeGeneral(
        fieldBuffer,
        loadReal(view, address, size),
        size,
        realField(size),
        true,
        this.modes,
      );
      width = fieldBuffer.length;
    } else if (type === 'complex') {
      this.bufferComplex(size / 2, address);
    } else {
      return this.value(type, size, address);
    }
    const start = fieldBuffer.bytes.findIndex((byte) => byte !== BLANK);
    record.putBytes(fieldBuffer.bytes, start, fieldBuffer.length - start);
    record.putRepeated(BLANK, width - (fieldBuffer.length - start));
  }

  private same(first: number, second: number, size: number): boolean {
    const { bytes } = this.memory;
    for (let index = 0; index < size; index++) {
      if (bytes[first + index] !== bytes[second + index]) return false;
    }
    return true;
  }
}
