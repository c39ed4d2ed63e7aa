/** Reads a command line, as a lesson or a replay gives it, into what the page would do for it. */

import type { Work } from './work.js';

export type Action = 'run' | 'check' | 'explore' | 'timeline' | 'step' | 'explain';

/** What a command asks for besides the options of a Work. */
export interface Task {
  action: Action;
  /** Of `explore`. */
  runs?: number;
  all?: boolean;
  /** Of `explain`. */
  code?: string;
}

export interface Command {
  text: string;
  task: Task;
  file?: string;
  options: Partial<Pick<Work, 'threads' | 'memory' | 'seed' | 'schedule'>>;
}

/** Undefined for a command that the page has no counterpart of. */
export function commandOf(text: string): Command | undefined {
  const quoted = text.replace(/\s#.*/, '').match(/(?:'[^']*'|"[^"]*"|[^\s'"])+/g) ?? [];
  const [program, verb, ...words] = quoted.map((word) => word.replace(/(['"])(.*?)\1/g, '$2'));
  if (program !== 'ompf') return undefined;
  if (verb === 'explain') return { text, task: { action: verb, code: words[0] }, options: {} };
  if (verb !== 'run' && verb !== 'check' && verb !== 'explore') return undefined;

  const command: Command = { text, task: { action: verb }, options: {} };
  const { task, options } = command;
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const [, flag, attached] = /^(--[\w-]+)=(.*)$/s.exec(word) ?? [word, word];
    const value = () => attached ?? words.shift() ?? '';
    if (flag === '-t' || flag === '--threads') options.threads = Number(value());
    else if (flag === '--seed') options.seed = Number(value());
    else if (flag === '--schedule') options.schedule = value();
    else if (flag === '--memory') options.memory = value() === 'relaxed' ? 'relaxed' : 'native';
    else if (flag === '--runs') task.runs = Number(value());
    else if (flag === '--all') task.all = true;
    else if (flag === '--steps') task.action = 'step';
    else if (flag === '--trace' && value()) task.action = 'timeline';
    else if (PAGE_SETS.includes(flag)) value();
    else if (flag.startsWith('-') || command.file !== undefined) return undefined;
    else command.file = word;
  }
  return command;
}

/** A replay repeats these, which the page gives every run anyway. */
const PAGE_SETS = ['--form', '--max-memory', '--max-output', '--timeout'];
