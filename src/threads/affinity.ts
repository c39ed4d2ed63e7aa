/** The routines that say where a thread runs. No thread is bound, so any may run on any processor. */

import type { AFFINITY_SERVICES } from '../program/services.js';
import type { Implementation } from '../program/signature.js';
import type { RuntimeContext } from '../runtime/context.js';
import { allocate } from '../runtime/heap.js';
import { Run } from '../runtime/layout.js';
import { Team } from './team.js';
import type { Thread } from './thread.js';

/** libgomp's. */
const DEFAULT_FORMAT = 'level %L thread %i affinity %A';

/** `%`, a `0` to pad with zeros, a `.` to pad on the left, a width, and a letter or a name in braces. */
const FIELD = /%(0?)(\.?)(\d{0,4})(\w|%|\{\w+\})/g;

const BLANK = 32;

export function createAffinityServices(
  thread: Thread,
  { terminal, settings }: RuntimeContext,
): Implementation<typeof AFFINITY_SERVICES> {
  const { memory, words } = thread;
  const bytesOf = (text: string) => Uint8Array.from(text, (character) => character.charCodeAt(0));

  function load(from: number, length: number): string {
    const bytes = memory.bytes.subarray(from, from + length);
    return Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
  }

  /** Assigns the text, and yields its whole length. */
  function store(to: number, length: number, text: string): number {
    memory.bytes.fill(BLANK, to, to + length).set(bytesOf(text.slice(0, length)), to);
    memory.wrote(to, length);
    return text.length;
  }

  function currentFormat(): string {
    const address = words[Run.affinityFormat];
    if (address !== 0) return load(address, words[Run.affinityFormat + 1]);
    return settings.environment.OMP_AFFINITY_FORMAT ?? DEFAULT_FORMAT;
  }

  function fields(): [letter: string, name: string, value: string | number][] {
    const { team, number, size, level, controls } = thread.member;
    const { processors } = thread.settings;
    const nesting = level - controls.baseLevel;
    return [
      ['t', 'team_num', controls.teamNumber],
      ['T', 'num_teams', controls.teams],
      ['L', 'nesting_level', nesting],
      ['n', 'thread_num', number],
      ['N', 'num_threads', size],
      ['a', 'ancestor_tnum', nesting === 0 ? -1 : words[team + Team.parentNumber]],
      ['H', 'host', settings.process.hostName],
      ['P', 'process_id', settings.process.id],
      ['i', 'native_thread_id', thread.id],
      ['A', 'thread_affinity', processors > 1 ? `0-${processors - 1}` : 0],
    ];
  }

  function describe(format: number, length: number): string {
    memory.reading(format, length);
    const text = load(format, length) || currentFormat();
    return text.replace(FIELD, (_, zeros: string, right: string, width: string, key: string) => {
      if (key === '%') return key;
      const field = fields().find(([letter, name]) => key === letter || key === `{${name}}`);
      const value = String(field?.[2] ?? 'undefined');
      return right ? value.padStart(Number(width), zeros || ' ') : value.padEnd(Number(width));
    });
  }

  return {
    setAffinityFormat(from, length) {
      const address = allocate(memory, length + 1, 'the affinity format');
      memory.reading(from, length);
      memory.bytes.copyWithin(address, from, from + length);
      words.set([address, length], Run.affinityFormat);
    },
    getAffinityFormat: (to, length) => store(to, length, currentFormat()),
    captureAffinity: (to, room, format, length) => store(to, room, describe(format, length)),
    displayAffinity(format, length) {
      const line = bytesOf(`${describe(format, length)}\n`);
      terminal.write('stderr', line, line.length);
    },
  };
}
