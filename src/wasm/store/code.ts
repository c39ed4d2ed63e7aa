/** A compiled spot, as it is shared and kept. */

export type Quality = 'quick' | 'optimised';

export interface Code {
  quality: Quality;
  /** The routine and, for a whole procedure, the walker's way into it. */
  bytes: Uint8Array;
  /** The nodes of the routine before it is optimised. */
  size: number;
  /** The procedures that it calls through the table. */
  callees: number[];
  /** The callees that had run when it was made, which decides what is inlined. */
  ran: number[];
}
