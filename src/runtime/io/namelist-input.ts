/** NAMELIST input: finds the group, then reads `name = values` until its end. */

import { IOSTAT_END } from '../../program/io.js';
import type { Memory } from '../memory.js';
import { badValue, Condition, endOfFile } from './conditions.js';
import type { ItemType } from './items.js';
import { END_OF_RECORD, isBlank, ListInput } from './list-input.js';
import {
  type Group,
  itemsOf,
  type Member,
  memberNamed,
  namelistMistake,
  nameOf,
  type Part,
  selectPath,
} from './namelist.js';
import type { EditModes } from './real-output.js';
import type { TextRecord } from './record.js';
import { LEFT_PARENTHESIS, RIGHT_PARENTHESIS, SLASH, textOf, upperCase } from './text.js';

const COMMENT = 33;
const DOLLAR = 36;
const PERCENT = 37;
const AMPERSAND = 38;
const EQUALS = 61;

function marksGroup(byte: number): boolean {
  return byte === AMPERSAND || byte === DOLLAR;
}

function isLetter(byte: number): boolean {
  return upperCase(byte) >= 65 && upperCase(byte) <= 90;
}

export class NamelistInput extends ListInput {
  /** What was named last. */
  private named: { name: string; member: Member } | undefined = undefined;

  constructor(
    memory: Memory,
    record: TextRecord,
    modes: EditModes,
    private readonly group: Group,
  ) {
    super(memory, record, modes);
  }

  override finish(): void {
    const { name } = this.group;
    let help = `the input must have a group that starts with &${name}`;
    try {
      this.findGroup();
      help = `end the group &${name} with a slash, and close every character value`;
      for (
        let next = this.skipCommas();
        next !== SLASH && !marksGroup(next);
        next = this.skipCommas()
      ) {
        this.readAssignment();
      }
      this.checkTerminator();
    } catch (error) {
      throw error instanceof Condition && error.iostat === IOSTAT_END ? endOfFile(help) : error;
    }
    super.finish();
  }

  describe(): string {
    return `NAMELIST group ${this.group.name}`;
  }

  protected override endsValue(byte: number): boolean {
    return super.endsValue(byte) || byte === COMMENT || marksGroup(byte);
  }

  protected override skipBlanks(): number {
    while (super.skipBlanks() === COMMENT) this.record.nextInput();
    return this.peek();
  }

  protected override mistake(_message: string, found: string): Condition {
    return badValue(`Bad data for namelist object ${this.named?.name}`, found);
  }

  private skipCommas(): number {
    while (this.isComma(this.skipBlanks())) this.record.position++;
    return this.peek();
  }

  private findGroup(): void {
    for (;;) {
      const byte = this.skipBlanks();
      this.record.position++;
      if (marksGroup(byte) && this.takeName() === this.group.name) return;
    }
  }

  /** A slash, `&END` or `$END`, or the bare `$` of older programs. */
  private checkTerminator(): void {
    if (this.peek() === SLASH) return;
    this.record.position++;
    const word = this.takeName();
    if (word !== '' && !word.startsWith('END')) {
      throw namelistMistake(
        'namelist not terminated with / or &end',
        `end the group &${this.group.name} with a slash before the next one starts`,
      );
    }
  }

  private nameLength(): number {
    for (let length = 0; ; length++) {
      const byte = this.peek(length);
      if (byte === EQUALS || byte === LEFT_PARENTHESIS || byte === PERCENT) return length;
      if (this.endsValue(byte) && (byte !== DOLLAR || length === 0)) return length;
    }
  }

  private peekName(): string {
    const length = this.nameLength();
    const { bytes, position } = this.record;
    return textOf(bytes, position, position + length).replace(/[a-z]+/g, (letters) =>
      letters.toUpperCase(),
    );
  }

  private takeName(): string {
    const name = this.peekName();
    this.record.position += name.length;
    return name;
  }

  /** Tells the next name from a value such as T, INF or undelimited text. */
  private atName(type: ItemType): boolean {
    if (!isLetter(this.peek())) return false;
    let ahead = this.nameLength();
    while (isBlank(this.peek(ahead))) ahead++;
    const next = this.peek(ahead);
    if (next === EQUALS || next === PERCENT) return true;
    const name = this.peekName();
    if (type === 'real') return !/^(INF|INFINITY|NAN)$/.test(name);
    if (type !== 'logical') return true;
    const mayGoOn = next === END_OF_RECORD && name.length > 1;
    return (
      !/^[TF]/.test(name) ||
      next === LEFT_PARENTHESIS ||
      (mayGoOn && !!memberNamed(this.group.members, name))
    );
  }

  private takeQualifiers(): string[] {
    const { record } = this;
    const qualifiers: string[] = [];
    while (this.skipBlanks() === LEFT_PARENTHESIS) {
      const start = ++record.position;
      while (this.peek() !== RIGHT_PARENTHESIS && this.peek() !== END_OF_RECORD) record.position++;
      qualifiers.push(textOf(record.bytes, start, record.position++));
    }
    return qualifiers;
  }

  private unknownName(name: string): Condition {
    const names = this.group.members.map((member) => member.name).join(', ');
    const previous = this.named;
    const message =
      previous !== undefined && previous.member.dimensions.length > 0
        ? `Bad data for namelist object ${previous.name}`
        : `Cannot match namelist object name ${name.toLowerCase()}`;
    return namelistMistake(
      message,
      `the group has ${names}; put text in quotes, and give no more values than a name holds`,
      badValue(message, name).advice.detail,
    );
  }

  private readAssignment(): void {
    const first = this.takeName();
    const variable = memberNamed(this.group.members, first);
    if (variable === undefined) throw this.unknownName(first);
    const parts: Part[] = [{ name: first, qualifiers: this.takeQualifiers() }];
    while (this.peek() === PERCENT) {
      this.record.position++;
      parts.push({ name: this.takeName(), qualifiers: this.takeQualifiers() });
    }
    const name = nameOf(parts);
    const path = selectPath(variable, parts);
    this.named = { name, member: path[path.length - 1].member };
    if (this.peek() !== EQUALS) {
      throw namelistMistake(
        `Equal sign must follow namelist object name ${name}`,
        `write ${name.toUpperCase()} = value`,
      );
    }
    this.record.position++;
    this.afterValue = false;
    let count = 0;
    for (const { type, size, address } of itemsOf(path)) {
      if (this.repeatsLeft === 0) {
        const next = this.skipSeparator();
        if (next === SLASH || marksGroup(next) || this.atName(type)) return;
      }
      this.readValue(type, size, address);
      count++;
    }
    if (this.repeatsLeft > 0) {
      throw namelistMistake(
        `Repeat count too large for namelist object ${name}`,
        `give at most ${count} values there`,
      );
    }
  }
}
