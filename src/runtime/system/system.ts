/** The services that reach outside the program: ending it, clocks, arguments and the environment. */

import { Stop } from '../../diagnostics/fault.js';
import { FileError, type Files } from '../../host/host.js';
import { ProcessText, type SYSTEM_SERVICES } from '../../program/services.js';
import type { Implementation } from '../../program/signature.js';
import { calendarField, timeText } from './calendar.js';
import { variableName, type RuntimeContext } from '../context.js';
import { systemFailure } from '../io/conditions.js';
import { BLANK, decoded, NEWLINE, trimmedTextOf } from '../io/text.js';
import { createRandomNumberServices, createRandomState, createRandServices } from '../random.js';

const PAUSE_PROMPT = 'To resume execution, type go.  Other input will terminate the job.\n';

/** What the system services of all threads share. Make one for each run. */
export function createSystemState(): SharedArrayBuffer {
  return createRandomState();
}

function errnoOf(action: () => void): number {
  try {
    action();
    return 0;
  } catch (error) {
    if (error instanceof FileError) return systemFailure(error).iostat;
    throw error;
  }
}

/** Since ompf runs no command, no file counts as executable. */
function requireAccess(files: Files, path: string, letters: string): void {
  const status = files.status(path);
  if (!status) throw new FileError('ENOENT', 'No such file or directory');
  if (status.kind !== 'file') return;
  if (letters.includes('x')) throw new FileError('EACCES', 'Permission denied');
  const [read, write] = [letters.includes('r'), letters.includes('w')];
  if (read || write)
    files.close(files.open(path, { read, write, create: 'never', truncate: false }));
}

export function createSystemServices(
  context: RuntimeContext,
  state: SharedArrayBuffer,
  randomStream?: Uint32Array,
): Implementation<typeof SYSTEM_SERVICES> {
  const { memory, files, clock, terminal, settings } = context;
  const encoder = new TextEncoder();

  function load(from: number, length: number): Uint8Array {
    memory.reading(from, length);
    return memory.bytes.slice(from, from + length);
  }

  function loadName(from: number, length: number): string {
    return decoded(trimmedTextOf(load(from, length), 0, length));
  }

  /** Assigns `text`, or blanks if there is none, and yields its whole length or -1. */
  function store(to: number, length: number, text: string | undefined): number {
    const bytes = encoder.encode(text ?? '');
    memory.bytes.fill(BLANK, to, to + length).set(bytes.subarray(0, length), to);
    memory.wrote(to, length);
    return text === undefined ? -1 : bytes.length;
  }

  function say(...parts: (string | Uint8Array)[]): void {
    const bytes = Uint8Array.from(
      parts.flatMap((part) => [...(typeof part === 'string' ? encoder.encode(part) : part)]),
    );
    terminal.write('stderr', bytes, bytes.length);
  }

  /** Reads byte by byte, so that what follows the answer is left for the program. */
  function answerIsGo(): boolean {
    const byte = new Uint8Array(1);
    let answer = '';
    while (answer.length <= 'go\r'.length && terminal.read(byte) > 0) {
      if (byte[0] === NEWLINE) return answer === 'go' || answer === 'go\r';
      answer += String.fromCharCode(byte[0]);
    }
    return false;
  }

  return {
    exit(code) {
      throw new Stop(code);
    },

    stop(keyword, keywordLength, text, length, code) {
      say(load(keyword, keywordLength), ' ', load(text, length), '\n');
      throw new Stop(code);
    },

    pause(text, length) {
      say('PAUSE ', load(text, length), '\n', PAUSE_PROMPT);
      if (!answerIsGo()) throw new Stop(0);
      say('RESUMED\n');
    },

    cpuSeconds: () => clock.cpuSeconds(),
    wallSeconds: () => clock.wallSeconds(),
    epochMilliseconds: () => clock.epochMilliseconds(),
    calendarField: (moment, local, n) => calendarField(clock, moment, local !== 0, n),
    timeText: (to, length, moment, layout) => store(to, length, timeText(clock, moment, layout)),
    sleep: (seconds) => context.sleep(Math.max(seconds, 0)),

    argumentCount: () => Math.max(settings.args.length - 1, 0),
    argument: (n, to, length) => store(to, length, settings.args[n]),

    environment(name, nameLength, to, length) {
      const key = variableName(loadName(name, nameLength), settings.system);
      const { environment } = settings;
      return store(to, length, Object.hasOwn(environment, key) ? environment[key] : undefined);
    },

    processId: () => settings.process.id,

    processText(to, length, which) {
      const { folder, hostName } = settings.process;
      if (which === ProcessText.command) return store(to, length, settings.args.join(' '));
      return store(to, length, which === ProcessText.folder ? folder : hostName);
    },

    removeFile: (name, length) => errnoOf(() => files.remove(loadName(name, length))),

    accessFile(name, nameLength, mode, modeLength) {
      const path = loadName(name, nameLength);
      const letters = loadName(mode, modeLength).toLowerCase();
      return errnoOf(() => requireAccess(files, path, letters));
    },

    ...createRandServices(state),
    ...createRandomNumberServices(context, state, randomStream),
  };
}
