/** Puts the host's files and standard streams behind the one interface that a channel uses. */

import type { Files } from '../../host/host.js';
import type { Terminal } from '../context.js';
import type { Device } from './channel.js';
import type { Endpoint } from './unit.js';

export function terminalDevice(terminal: Terminal, stream: 'stdin' | 'stdout' | 'stderr'): Device {
  return {
    seekable: false,
    read: (into) => (stream === 'stdin' ? terminal.read(into) : 0),
    write: (bytes) => terminal.write(stream === 'stderr' ? stream : 'stdout', bytes, bytes.length),
    truncate() {},
    charge() {},
  };
}

export function fileDevice(
  files: Files,
  { kind, descriptor }: Extract<Endpoint, { descriptor: number }>,
  charge: (length: number) => void,
): Device {
  const seekable = kind !== 'pipe';
  return {
    seekable,
    read: (into, position) => files.read(descriptor, into, seekable ? position : null),
    write: (bytes, position) => files.write(descriptor, bytes, seekable ? position : null),
    truncate(size) {
      if (kind === 'file') files.truncate(descriptor, size);
    },
    charge,
  };
}

/** For those who only set up or take down a connection to a standard stream. */
export const NO_DEVICE: Device = {
  seekable: false,
  read: () => 0,
  write() {},
  truncate() {},
  charge() {},
};
