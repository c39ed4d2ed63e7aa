/** The primitive encodings of the WebAssembly binary format. */

export class Writer {
  private buffer = new Uint8Array(256);
  length = 0;

  byte(value: number): this {
    this.reserve(1);
    this.buffer[this.length++] = value;
    return this;
  }

  bytes(values: ArrayLike<number>): this {
    this.reserve(values.length);
    this.buffer.set(values, this.length);
    this.length += values.length;
    return this;
  }

  /** LEB128. */
  unsigned(value: number): this {
    let rest = value;
    for (; rest >= 0x80; rest >>>= 7) this.byte(rest | 0x80);
    return this.byte(rest);
  }

  signed(value: number): this {
    let rest = value;
    for (; rest >= 0x40 || rest < -0x40; rest >>= 7) this.byte(rest | 0x80);
    return this.byte(rest & 0x7f);
  }

  signed64(value: bigint): this {
    let rest = value;
    for (; rest >= 0x40n || rest < -0x40n; rest >>= 7n) this.byte(Number(rest & 0x7fn) | 0x80);
    return this.byte(Number(rest & 0x7fn));
  }

  real(type: 'f32' | 'f64', value: number): this {
    const { buffer } = type === 'f32' ? Float32Array.of(value) : Float64Array.of(value);
    return this.bytes(new Uint8Array(buffer));
  }

  /** Names are ASCII. */
  name(text: string): this {
    return this.vector([...text], (character) => this.byte(character.charCodeAt(0)));
  }

  vector<Item>(items: readonly Item[], write: (item: Item, index: number) => void): this {
    this.unsigned(items.length);
    items.forEach(write);
    return this;
  }

  /** The contents of another writer, after their size. */
  sized(contents: Writer): this {
    return this.unsigned(contents.length).bytes(contents.finish());
  }

  finish(): Uint8Array<ArrayBuffer> {
    return this.buffer.subarray(0, this.length);
  }

  private reserve(count: number): void {
    if (this.length + count <= this.buffer.length) return;
    const larger = new Uint8Array(2 * (this.length + count));
    larger.set(this.buffer);
    this.buffer = larger;
  }
}
