/** What a compilation has read besides its sources, so that a later run can tell if that has changed. */

import { FileError, type Cache, type FileScope, type Host } from '../host/host.js';

/** All that compiling asks of a host's files. */
const QUESTIONS = {
  readFile: (host: Host, scope: FileScope, path: string, most?: number) =>
    host.files(scope).readFile(path, most),
  status: (host: Host, scope: FileScope, path: string) => host.files(scope).status(path),
  filesMatching: (host: Host, pattern: string, cwd: string) =>
    host.filesMatching?.(pattern, cwd) ?? [],
};

type Name = keyof typeof QUESTIONS;
type Answer<Asked extends Name = Name> = ReturnType<(typeof QUESTIONS)[Asked]>;
type Details<Asked extends Name> =
  Parameters<(typeof QUESTIONS)[Asked]> extends [Host, ...infer Rest] ? Rest : never;

export interface Reading {
  name: Name;
  details: unknown[];
  /** Of what was found. That a file was not there counts too. */
  digest: string;
}

function ask(host: Host, name: Name, details: unknown[]): Answer | FileError {
  try {
    return (QUESTIONS[name] as (host: Host, ...rest: unknown[]) => Answer)(host, ...details);
  } catch (error) {
    if (error instanceof FileError) return error;
    throw error;
  }
}

function digestOf(answer: Answer | FileError, cache: Cache): string {
  if (answer instanceof FileError) return answer.code;
  if (answer instanceof Uint8Array) return cache.digest([answer]);
  return Array.isArray(answer) ? cache.digest(answer) : (answer?.kind ?? 'absent');
}

export function stillHolds({ name, details, digest }: Reading, host: Host, cache: Cache): boolean {
  return digest === digestOf(ask(host, name, details), cache);
}

/** A host that adds to `readings` whatever is read through it. */
export function recordingHost(host: Host, cache: Cache, readings: Reading[]): Host {
  function recorded<Asked extends Name>(name: Asked, ...details: Details<Asked>): Answer<Asked> {
    const answer = ask(host, name, details);
    readings.push({ name, details, digest: digestOf(answer, cache) });
    if (answer instanceof FileError) throw answer;
    return answer as Answer<Asked>;
  }
  return {
    ...host,
    filesMatching: (pattern, cwd) => recorded('filesMatching', pattern, cwd),
    files(scope) {
      const files = host.files(scope);
      const recording: Pick<typeof files, 'readFile' | 'status'> = {
        readFile: (path, most) => recorded('readFile', scope, path, most),
        status: (path) => recorded('status', scope, path),
      };
      return Object.assign(Object.create(files) as typeof files, recording);
    },
  };
}
