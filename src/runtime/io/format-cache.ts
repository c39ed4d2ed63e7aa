/** Remembers parsed formats. A program may rebuild one in place, so the bytes are always compared. */

import type { Memory } from '../memory.js';
import { Condition, Iostat } from './conditions.js';
import { type Format, FormatMistake, parseFormat } from './format-parser.js';
import { quoted, trimmedTextOf } from './text.js';

const MOST_FORMATS = 4096;

function remember<Key>(cache: Map<Key, Format>, key: Key, format: Format): void {
  if (cache.size >= MOST_FORMATS) cache.clear();
  cache.set(key, format);
}

export class FormatCache {
  private readonly byAddress = new Map<number, Format>();
  private readonly byText = new Map<string, Format>();

  constructor(private readonly memory: Memory) {}

  get(address: number, length: number): Format | Condition {
    const last = this.byAddress.get(address);
    if (last !== undefined && this.hasText(address, length, last.text)) return last;
    const text = trimmedTextOf(this.memory.bytes, address, address + length);
    const format = this.byText.get(text) ?? parseFormat(text);
    if (format instanceof FormatMistake) {
      return new Condition(Iostat.format, format.message, {
        detail: `at character ${format.offset + 1} of ${quoted(text)}`,
        help: 'correct the text that the program uses as this format',
      });
    }
    remember(this.byText, text, format);
    remember(this.byAddress, address, format);
    return format;
  }

  private hasText(address: number, length: number, text: string): boolean {
    if (text.length > length) return false;
    const { bytes } = this.memory;
    for (let index = 0; index < text.length; index++) {
      if (bytes[address + index] !== text.charCodeAt(index)) return false;
    }
    return true;
  }
}
