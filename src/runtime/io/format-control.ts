/** Format control: walks a format in step with the items of a READ or WRITE. */

import type { Memory } from '../memory.js';
import { Condition, Iostat } from './conditions.js';
import { giveValue, indexAfter } from './format-expressions.js';
import { ABSENT, type Descriptor, type Format } from './format-parser.js';
import type { ItemType, Transfer } from './items.js';
import type { EditModes } from './real-output.js';
import type { TextRecord } from './record.js';
import { COMMA, PERIOD, quoted } from './text.js';

const GENERAL_CODES = { integer: 'I', logical: 'L', character: 'A' } as const;

const ROUNDINGS = {
  RN: 'nearest',
  RP: 'nearest',
  RC: 'ties-away',
  RZ: 'toward-zero',
  RU: 'up',
  RD: 'down',
} as const;

export abstract class FormatControl implements Transfer {
  /** Whether the format has had a `$`, after which no output record is ended. */
  protected suppressesNewline = false;
  private next = 0;
  private current: Descriptor | undefined = undefined;
  private repeatsLeft = 0;
  private readonly groupRepeats: number[] = [];
  private itemNumber = 0;
  /** How many expressions of the descriptor in hand have their values. */
  private supplied = 0;
  /** Since the last item. With repeat counts of zero, a format may have nothing to edit one. */
  private reversions = 0;

  constructor(
    protected readonly memory: Memory,
    protected readonly record: TextRecord,
    private readonly format: Format,
    protected readonly modes: EditModes,
    protected readonly advances: boolean,
  ) {}

  abstract finish(): void;
  abstract abandon(): void;
  protected abstract nextRecord(): void;
  protected abstract literal(text: string): void;
  protected abstract field(
    code: Descriptor['code'],
    descriptor: Descriptor,
    type: ItemType,
    size: number,
    address: number,
  ): void;

  items(type: ItemType, size: number, count: number, address: number): void {
    if (type === 'complex') return this.items('real', size / 2, 2 * count, address);
    for (let index = 0; index < count; index++) {
      this.itemNumber++;
      const descriptor = this.nextDataDescriptor();
      this.field(this.codeFor(descriptor, type), descriptor, type, size, address + index * size);
    }
  }

  /** Goes on until an expression needs its value, and yields its number, or 0 if none does. */
  wants(hasItem: boolean): number {
    for (;;) {
      const descriptor = this.inHand;
      const { code, isData, expressions } = descriptor;
      if (!hasItem && (isData || code === ':' || code === 'end')) return 0;
      // A width is evaluated for each item, and a repeat count once.
      if (this.repeatsLeft > 0 && expressions?.at(this.supplied)?.field === 'repeat')
        this.supplied++;
      const expression = expressions?.at(this.supplied);
      if (expression) return expression.number;
      this.supplied = 0;
      if (isData && descriptor.repeat > 0) return (this.reversions = 0);
      if (code === 'end' && ++this.reversions > 1) throw this.exhausted();
      this.next = descriptor.repeat > 0 ? this.next + 1 : indexAfter(this.format, this.next);
      if (descriptor.repeat > 0) this.control(descriptor);
    }
  }

  supply(value: number): void {
    const { inHand } = this;
    const expression = inHand.expressions?.at(this.supplied++);
    if (expression) giveValue(inHand, expression, value);
  }

  private get inHand(): Descriptor {
    return (this.repeatsLeft > 0 && this.current) || this.format.descriptors[this.next];
  }

  describe(): string {
    const format = `format ${quoted(this.format.text)}`;
    if (this.current === undefined) return format;
    return `item ${this.itemNumber}, ${this.current.text} of ${format}`;
  }

  /** After the last item, control goes on to a data descriptor, a colon or the end. */
  protected controlAfterItems(): void {
    this.current = undefined;
    while (this.repeatsLeft === 0) {
      const descriptor = this.format.descriptors[this.next++];
      if (descriptor.isData || descriptor.code === ':' || descriptor.code === 'end') return;
      this.control(descriptor);
    }
  }

  private nextDataDescriptor(): Descriptor {
    if (this.repeatsLeft > 0 && this.current !== undefined) {
      this.repeatsLeft--;
      return this.current;
    }
    this.current = undefined;
    for (;;) {
      const descriptor = this.format.descriptors[this.next++];
      if (descriptor.isData) {
        this.repeatsLeft = descriptor.repeat - 1;
        return (this.current = descriptor);
      }
      this.control(descriptor);
    }
  }

  /** A, L, B, O and Z take any type, as they did before there was CHARACTER. */
  private codeFor({ code }: Descriptor, type: Exclude<ItemType, 'complex'>): Descriptor['code'] {
    // eslint-disable-next-line @typescript-eslint/switch-exhaustiveness-check -- each stage takes its own edit descriptors
    switch (code) {
      case 'G':
        return type === 'real' ? code : GENERAL_CODES[type];
      case 'Q':
      case 'I':
        if (type !== 'integer') throw this.mismatch('INTEGER', type);
        return code;
      case 'F':
      case 'E':
      case 'D':
      case 'ES':
      case 'EN':
        if (type !== 'real') throw this.mismatch('REAL', type);
        return code;
      default:
        return code;
    }
  }

  private mismatch(expected: string, type: ItemType): Condition {
    return new Condition(
      Iostat.format,
      `Expected ${expected} for item ${this.itemNumber} in formatted transfer, got ${type.toUpperCase()}`,
      { help: 'edit an INTEGER with I, a REAL with F, E or G, a LOGICAL with L, and text with A' },
    );
  }

  private control(descriptor: Descriptor): void {
    const { record, modes, groupRepeats } = this;
    const { code, width } = descriptor;
    // eslint-disable-next-line @typescript-eslint/switch-exhaustiveness-check -- each stage takes its own edit descriptors
    switch (code) {
      case 'literal':
        return this.literal(descriptor.text);
      case 'TR':
        record.position += width;
        return;
      case 'TL':
        record.position = Math.max(record.position - width, 0);
        return;
      case 'T':
        record.position = width - 1;
        return;
      case '(':
        groupRepeats.push(descriptor.repeat);
        return;
      case ')':
        if (--groupRepeats[groupRepeats.length - 1] > 0) this.next = width + 1;
        else groupRepeats.pop();
        return;
      case '/':
        for (let count = 0; count < descriptor.repeat; count++) this.nextRecord();
        return;
      case 'end':
        return this.revert();
      case 'P':
        modes.scale = width;
        return;
      case '$':
        this.suppressesNewline = true;
        return;
      case 'S':
      case 'SS':
      case 'SP':
        modes.plus = code === 'SP';
        return;
      case 'BN':
      case 'BZ':
        modes.blankIsZero = code === 'BZ';
        return;
      case 'DC':
      case 'DP':
        modes.point = code === 'DC' ? COMMA : PERIOD;
        return;
      case 'RN':
      case 'RP':
      case 'RC':
      case 'RZ':
      case 'RU':
      case 'RD':
        modes.rounding = ROUNDINGS[code];
        return;
    }
  }

  private exhausted(): Condition {
    return new Condition(Iostat.format, 'Insufficient data descriptors in format after reversion', {
      detail: `nothing edits item ${this.itemNumber + Number(this.reversions > 0)}`,
      help: 'add a descriptor such as I, F or A for each item of the list',
    });
  }

  private revert(): void {
    if (this.format.reversion === ABSENT) throw this.exhausted();
    this.next = this.format.reversion;
    this.nextRecord();
  }
}
