/** What a compilation has read besides its sources, so that a later run can tell if that has changed. */

import { FileError, type Cache, type FileScope, type Host } from '../host/host.js';

type Question =
  | { ask: 'contents'; scope: FileScope; path: string; most?: number }
  | { ask: 'kind'; scope: FileScope; path: string }
  | { ask: 'matches'; pattern: string; cwd: string };

export interface Reading {
  question: Question;
  /** The digest of what was found. That a file was not there counts too. */
  answer: string;
}

function answerTo(question: Question, host: Host): string | Uint8Array {
  switch (question.ask) {
    case 'contents':
      return host.files(question.scope).readFile(question.path, question.most);
    case 'kind':
      return host.files(question.scope).status(question.path)?.kind ?? '';
    case 'matches':
      return JSON.stringify(host.filesMatching?.(question.pattern, question.cwd) ?? []);
  }
}

function digestOfFailure(error: unknown): string {
  if (error instanceof FileError) return error.code;
  throw error;
}

export function stillHolds({ question, answer }: Reading, host: Host, cache: Cache): boolean {
  try {
    return answer === cache.digest([answerTo(question, host)]);
  } catch (error) {
    return answer === digestOfFailure(error);
  }
}

/** A host that adds to `readings` whatever is read through it. */
export function recordingHost(host: Host, cache: Cache, readings: Reading[]): Host {
  function recorded<Found>(
    question: Question,
    find: () => Found,
    answerOf: (found: Found) => string | Uint8Array,
  ): Found {
    try {
      const found = find();
      readings.push({ question, answer: cache.digest([answerOf(found)]) });
      return found;
    } catch (error) {
      readings.push({ question, answer: digestOfFailure(error) });
      throw error;
    }
  }
  return {
    ...host,
    filesMatching: (pattern, cwd) =>
      recorded(
        { ask: 'matches', pattern, cwd },
        () => host.filesMatching?.(pattern, cwd) ?? [],
        JSON.stringify,
      ),
    files(scope) {
      const files = host.files(scope);
      const recording: Pick<typeof files, 'readFile' | 'status'> = {
        readFile: (path, most) =>
          recorded(
            { ask: 'contents', scope, path, most },
            () => files.readFile(path, most),
            (bytes) => bytes,
          ),
        status: (path) =>
          recorded(
            { ask: 'kind', scope, path },
            () => files.status(path),
            (status) => status?.kind ?? '',
          ),
      };
      return Object.assign(Object.create(files) as typeof files, recording);
    },
  };
}
