/** The I/O runtime, as the host and the engines see it. */

import { Fault } from '../../diagnostics/fault.js';
import type { Files } from '../../host/host.js';
import { IO_SERVICES } from '../../program/io.js';
import type { Implementation } from '../../program/signature.js';
import type { RuntimeContext } from '../context.js';

export type IoServices = Implementation<typeof IO_SERVICES> & {
  /**
   * For a thread that unwinds on a Fault or STOP: ends the statements that it is in the middle of,
   * writing out what they had produced and releasing their units. It never throws or blocks on a lock.
   */
  abandonStatements(): void;
};

/** The units of one run, which all its threads share. */
export function createIoState(): SharedArrayBuffer {
  return new SharedArrayBuffer(8);
}

/** The services of one thread. */
export function createIoServices(_context: RuntimeContext, _state: SharedArrayBuffer): IoServices {
  const refuse = (): never => {
    throw new Fault('unsupported', 'input and output are not supported');
  };
  const services = Object.fromEntries(Object.keys(IO_SERVICES).map((name) => [name, refuse]));
  return { ...(services as Record<keyof typeof IO_SERVICES, () => never>), abandonStatements() {} };
}

/** Flushes and closes every file once all threads have stopped. Yields what went wrong, if anything. */
export function closeUnits(_state: SharedArrayBuffer, _files: Files): string | undefined {
  return undefined;
}
