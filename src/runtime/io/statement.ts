/** One I/O statement in progress: the specifiers that it was given, and what it holds. */

import type { IO_SPECIFIERS, IO_VERBS } from '../../program/io.js';
import type { Memory } from '../memory.js';
import { Condition, Iostat } from './conditions.js';
import type { Format } from './format-parser.js';
import { storeInteger, type Transfer } from './items.js';
import type { Group } from './namelist.js';
import type { InternalFile } from './record-files.js';
import type { TextRecord } from './record.js';
import { BLANK, quoted } from './text.js';
import type { LockedSlot } from './unit-table.js';
import { EDIT_MODES, type EditMode, type ModeSettings } from './unit.js';

export type Verb = (typeof IO_VERBS)[number];
export type Specifier = (typeof IO_SPECIFIERS)[number];

interface Span {
  address: number;
  length: number;
}

export class Statement {
  iostat = 0;
  unit: number | undefined = undefined;
  format: Format | Condition | 'list' | undefined = undefined;
  group: Group | undefined = undefined;
  internal: InternalFile | undefined = undefined;
  locked: LockedSlot | undefined = undefined;
  transfer: Transfer | undefined = undefined;
  /** The rarer specifiers. Texts have lost their trailing blanks. */
  private values: Map<Specifier, number | string> | undefined = undefined;
  private results: Map<Specifier, Span> | undefined = undefined;

  constructor(
    readonly verb: Verb,
    /** The bits of `Handles`. */
    readonly handles: number,
    readonly record: TextRecord,
    private readonly memory: Memory,
  ) {}

  give(specifier: Specifier, value: number | string): void {
    (this.values ??= new Map()).set(specifier, value);
  }

  ask(specifier: Specifier, variable: Span): void {
    (this.results ??= new Map()).set(specifier, variable);
  }

  asks(specifier: Specifier): boolean {
    return this.results?.has(specifier) ?? false;
  }

  number(specifier: Specifier): number | undefined {
    const value = this.values?.get(specifier);
    return typeof value === 'number' ? value : undefined;
  }

  text(specifier: Specifier): string | undefined {
    const value = this.values?.get(specifier);
    return typeof value === 'string' ? value : undefined;
  }

  /** A specifier whose value is one of `words`, in any case. */
  choice<const Word extends string>(
    specifier: Specifier,
    words: readonly Word[],
  ): Word | undefined {
    const text = this.text(specifier);
    if (text === undefined) return undefined;
    const word = words.find((candidate) => candidate === text.toUpperCase());
    if (word !== undefined) return word;
    const { verb } = this;
    const kind = verb === 'read' || verb === 'write' ? 'data transfer' : verb.toUpperCase();
    throw new Condition(
      Iostat.badOption,
      `Bad ${specifier.toUpperCase()} parameter in ${kind} statement`,
      {
        detail: `found ${quoted(text)}`,
        help: `use one of ${words.join(', ')}`,
      },
    );
  }

  /** The modes that the statement sets. */
  modes(): ModeSettings | undefined {
    if (this.values === undefined) return undefined;
    const given = Object.entries(EDIT_MODES).map(([mode, words]) => [
      mode,
      this.choice(mode as EditMode, words),
    ]);
    return Object.fromEntries(given.filter(([, word]) => word !== undefined));
  }

  /** Defines the variable of a specifier, if the statement has it and there is a value. */
  answer(specifier: Specifier, value: string | number | boolean | undefined): void {
    const variable = this.results?.get(specifier);
    if (variable === undefined || value === undefined) return;
    const { address, length } = variable;
    const { memory } = this;
    if (typeof value === 'string') {
      for (let index = 0; index < length; index++) {
        memory.bytes[address + index] = index < value.length ? value.charCodeAt(index) : BLANK;
      }
    } else {
      storeInteger(memory.view, address, length, Number(value));
    }
    memory.wrote(address, length);
  }
}
