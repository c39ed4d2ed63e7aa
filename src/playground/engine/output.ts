/** What a program has printed, cut to what a page can show without slowing down. */

const KEPT_AT_EACH_END = 30_000;

export class Output {
  private readonly decoder = new TextDecoder();
  private head = '';
  private tail = '';
  private dropped = 0;

  write(bytes: Uint8Array): void {
    this.add(this.decoder.decode(bytes.slice(), { stream: true }));
  }

  add(text: string): this {
    const room = KEPT_AT_EACH_END - this.head.length;
    this.head += text.slice(0, room);
    const rest = this.tail + text.slice(room);
    this.tail = rest.slice(-KEPT_AT_EACH_END);
    this.dropped += rest.length - this.tail.length;
    return this;
  }

  get text(): string {
    const count = this.dropped.toLocaleString('en-US');
    return this.head + (this.dropped ? `\n[${count} characters are left out]\n` : '') + this.tail;
  }
}
