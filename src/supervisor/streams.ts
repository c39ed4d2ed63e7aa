/** The host's side of a run's standard streams. Nothing here blocks. */

import { Ending } from '../runtime/layout.js';
import type { Memory } from '../runtime/memory.js';
import { giveInput, inputWanted, takeOutput, type Stream } from '../threads/terminal.js';
import { endRun, ringHost } from '../threads/wait.js';

export interface Streams {
  /** The next piece of standard input; undefined at its end. */
  read(): Promise<Uint8Array | undefined>;
  /** The program waits for a slow promise. A failure means that nobody reads any more. */
  write(stream: Stream, bytes: Uint8Array): void | Promise<void>;
}

export class StreamPump {
  private writing: Promise<void> | undefined;
  private reading = false;
  private unread: Uint8Array = new Uint8Array(0);
  private inputEnded = false;
  /** The Ending for which output is being dropped, if it is. */
  cutOff: number | undefined;

  constructor(
    private readonly memory: Memory,
    private readonly streams: Streams,
    /** How many more bytes the program may write. */
    private room: number,
  ) {}

  pump(): void {
    this.pumpOutput();
    if (!this.reading) this.pumpInput();
  }

  /** Resolves when all that has been written so far is delivered. */
  async drain(): Promise<void> {
    for (this.pumpOutput(); this.writing !== undefined; this.pumpOutput()) await this.writing;
  }

  private pumpOutput(): void {
    if (this.writing !== undefined) return;
    const pieces = takeOutput(this.memory);
    if (pieces.length === 0 || this.cutOff !== undefined) return;
    const deliver = async () => {
      for (const { stream, bytes } of pieces) {
        await this.streams.write(stream, bytes.subarray(0, Math.min(bytes.length, this.room)));
        this.room -= bytes.length;
        if (this.room < 0) return this.cut(Ending.outputLimit);
      }
    };
    this.writing = deliver()
      .catch(() => this.cut(Ending.outputClosed))
      .then(() => {
        this.writing = undefined;
        ringHost(this.memory.words);
      });
  }

  private cut(ending: number): void {
    this.cutOff = ending;
    endRun(this.memory.words, ending);
  }

  private pumpInput(): void {
    const wanted = inputWanted(this.memory);
    if (wanted === 0) return;
    if (this.unread.length > 0 || this.inputEnded) {
      giveInput(this.memory, this.unread.subarray(0, wanted));
      this.unread = this.unread.subarray(wanted);
      return;
    }
    this.reading = true;
    void this.streams
      .read()
      .catch(() => undefined)
      .then((bytes) => {
        this.reading = false;
        if (bytes === undefined) this.inputEnded = true;
        else this.unread = bytes;
        ringHost(this.memory.words);
      });
  }
}
