/** The OMP_ environment variables, which give the initial thread its control variables. */

import { MAX_THREADS } from '../runtime/layout.js';
import { RUNTIME_SCHEDULES, scheduleChunk, type Controls } from './team.js';

const ANY_LEVELS = 255;

const COUNT = /^(0*[1-9]\d{0,8})$/;
const COUNTS = /^(0*[1-9]\d{0,8}(?:\s*,\s*0*[1-9]\d{0,8})*)$/;

/** In the order of omp_lib's constants. */
const BINDINGS = ['false', 'true', 'primary', 'close', 'spread'];
const BINDING =
  /^(true|false|master|primary|close|spread)(?:\s*,\s*(?:master|primary|close|spread))*$/;

/** `threads` is 0 if the environment does not say. */
export function controlsOf(
  environment: Readonly<Record<string, string>>,
  warn: (message: string) => void,
): Controls {
  function read(name: string, form: RegExp, expected: string): string[] | undefined {
    const value = environment[name]?.trim();
    const match = value ? form.exec(value.toLowerCase()) : undefined;
    if (match === null) warn(`${name}=${value} is ignored: it should be ${expected}`);
    return match?.slice(1);
  }
  const flag = (name: string) => read(name, /^(true|false)$/, 'TRUE or FALSE')?.[0];
  const number = (name: string) => read(name, /^(\d{1,9})$/, 'a number')?.[0];
  const count = (name: string) => Number(read(name, COUNT, 'a number above 0')?.[0] ?? 0);

  const [list] = read('OMP_NUM_THREADS', COUNTS, 'a number above 0, or a list of them') ?? [];
  const threadsByLevel = list?.split(',').map(Number) ?? [];
  const threadLimit = count('OMP_THREAD_LIMIT');
  const [kind = 'dynamic', chunk] =
    read(
      'OMP_SCHEDULE',
      /^(?:(?:non)?monotonic\s*:\s*)?(static|dynamic|guided|auto)(?:\s*,\s*(\d{1,9}))?$/,
      'STATIC, DYNAMIC, GUIDED or AUTO, and perhaps a comma and a chunk size',
    ) ?? [];
  const levels = number('OMP_MAX_ACTIVE_LEVELS');
  const [binding = 'false'] =
    read('OMP_PROC_BIND', BINDING, 'TRUE, FALSE, or a list of PRIMARY, CLOSE and SPREAD') ?? [];
  const nested = flag('OMP_NESTED');
  const schedule = RUNTIME_SCHEDULES.find((name) => name === kind) ?? 'dynamic';
  return {
    threads: threadsByLevel[0] ?? 0,
    threadsByLevel,
    threadLimit,
    dynamic: flag('OMP_DYNAMIC') === 'true',
    nested:
      nested === undefined ? threadsByLevel.length > 1 || Number(levels) > 1 : nested === 'true',
    maxActiveLevels: Number(levels ?? ANY_LEVELS),
    schedule,
    chunk: scheduleChunk(schedule, Number(chunk ?? 0)),
    teamNumber: 0,
    teams: 1,
    defaultTeams: count('OMP_NUM_TEAMS'),
    teamsThreadLimit: count('OMP_TEAMS_THREAD_LIMIT'),
    baseLevel: 0,
    baseActiveLevel: 0,
    defaultDevice: Number(number('OMP_DEFAULT_DEVICE') ?? 0),
    maxTaskPriority: Number(number('OMP_MAX_TASK_PRIORITY') ?? 0),
    procBind: BINDINGS.indexOf(binding.replace('master', 'primary')),
    cancellation: Number(flag('OMP_CANCELLATION') === 'true'),
  };
}

/** What OMP_DISPLAY_ENV prints. */
export function describeControls(controls: Controls): string {
  const { threads, threadsByLevel, schedule, chunk, nested, maxActiveLevels } = controls;
  const values = {
    _OPENMP: 201811,
    OMP_DYNAMIC: controls.dynamic,
    OMP_NESTED: nested,
    OMP_NUM_THREADS: [threads, ...threadsByLevel.slice(1)],
    OMP_SCHEDULE: chunk > 0 ? [schedule, chunk] : schedule,
    OMP_PROC_BIND: BINDINGS[controls.procBind],
    OMP_THREAD_LIMIT: controls.threadLimit || MAX_THREADS,
    OMP_MAX_ACTIVE_LEVELS: nested ? maxActiveLevels : Math.min(maxActiveLevels, 1),
    OMP_NUM_TEAMS: controls.defaultTeams,
    OMP_TEAMS_THREAD_LIMIT: controls.teamsThreadLimit,
    OMP_CANCELLATION: controls.cancellation !== 0,
    OMP_DEFAULT_DEVICE: controls.defaultDevice,
    OMP_MAX_TASK_PRIORITY: controls.maxTaskPriority,
  };
  const lines = Object.entries(values).map(
    ([name, value]) => `  ${name} = '${String(value).toUpperCase()}'\n`,
  );
  return `\nOPENMP DISPLAY ENVIRONMENT BEGIN\n${lines.join('')}OPENMP DISPLAY ENVIRONMENT END\n`;
}
