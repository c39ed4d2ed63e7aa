/** Runs another program, without a shell and within limits. */

import { spawn } from 'node:child_process';
import { causeOf } from './disk.js';

export interface Launch {
  cwd: string;
  env: Readonly<Record<string, string>>;
  input?: Uint8Array;
  seconds: number;
  maxBytes: number;
  signal?: AbortSignal;
}

export interface Exited {
  stdout: Buffer;
  stderr: string;
  exitCode: number;
  /** Why it did not exit by itself, as the rest of a sentence. */
  mishap?: string;
}

/** The longest delay that a timer takes. */
export const FOREVER_MILLISECONDS = 2 ** 31 - 1;

export function runProcess([command, ...args]: readonly string[], launch: Launch): Promise<Exited> {
  const { cwd, env, signal, seconds } = launch;
  // A compiler is a driver with children, which only a process group lets us end with it.
  const detached = process.platform !== 'win32';
  const child = spawn(command, args, { cwd, env, detached });
  const pieces = { stdout: [] as Buffer[], stderr: [] as Buffer[] };
  let room = launch.maxBytes;
  let mishap: string | undefined;

  const end = (why: string) => {
    mishap ??= why;
    try {
      if (child.pid !== undefined) process.kill(detached ? -child.pid : child.pid, 'SIGKILL');
    } catch {
      // It has ended already.
    }
    child.stdout.destroy();
    child.stderr.destroy();
  };
  const interrupt = () => end('was interrupted');
  const timer = setTimeout(
    () => end(`ran past the time limit of ${seconds} s`),
    Math.min(1000 * seconds, FOREVER_MILLISECONDS),
  );
  signal?.addEventListener('abort', interrupt);
  if (signal?.aborted) interrupt();
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream].on('data', (piece: Buffer) => {
      room -= piece.length;
      if (room < 0) end('wrote more than the limit on output');
      else pieces[stream].push(piece);
    });
  }
  // A program need not read all of its input.
  child.stdin.on('error', () => undefined).end(launch.input);
  child.on('error', (error) => end(`could not be started: ${causeOf(error)}`));

  return new Promise((resolve) => {
    child.on('close', (exitCode, killedBy) => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', interrupt);
      resolve({
        stdout: Buffer.concat(pieces.stdout),
        stderr: Buffer.concat(pieces.stderr).toString(),
        exitCode: exitCode ?? -1,
        mishap: mishap ?? (killedBy ? `was ended by ${killedBy}` : undefined),
      });
    });
  });
}
