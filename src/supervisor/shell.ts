/** A command as text that can be pasted into a shell. No word of it is ever taken for code. */

import type { System } from '../host/host.js';

export interface Command {
  /** Environment variables for this command alone. */
  variables: [name: string, value: string][];
  /** The first is the program. */
  words: string[];
}

export function posixWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

function posixLine({ variables, words }: Command): string {
  const assignments = variables.map(([name, value]) => `${name}=${posixWord(value)}`);
  return [...assignments, ...words.map(posixWord)].join(' ');
}

/** PowerShell makes a list of `1,2`, splits `-a.b`, and swallows `--`, unless they are quoted. */
const BARE_ON_WINDOWS = /^(?:--?[a-z][a-z\d-]*|[\w./][\w+=:./-]*)$/i;

/** What cmd or PowerShell acts on even between double quotes. The curly ones are quotes too. */
const ACTIVE = /[$`%!"\u201c-\u201e\p{Cc}]/gu;

/** Between double quotes, both shells read the rest alike, but for a backslash at the end. */
function isQuotable(word: string): boolean {
  return word.search(ACTIVE) < 0 && !word.endsWith('\\');
}

/** An expression of PowerShell that has no active character. */
function powerShellWord(word: string): string {
  if (BARE_ON_WINDOWS.test(word)) return word;
  const literal = `'${word.replace(/['\u2018-\u201b]/g, '$&$&')}'`;
  const spelt = literal.replace(ACTIVE, (active) => `'+[char]${active.charCodeAt(0)}+'`);
  return spelt === literal ? literal : `(${spelt})`;
}

/**
 * A program cannot tell whether its user types into cmd or PowerShell, so the line suits both. What
 * they have no common way to say is handed to a new PowerShell, which either can start.
 */
function windowsLine({ variables, words }: Command): string {
  if (variables.length === 0 && words.every(isQuotable))
    return words.map((word) => (BARE_ON_WINDOWS.test(word) ? word : `"${word}"`)).join(' ');
  const script = [
    ...variables.map(([name, value]) => `Set-Item Env:${name} ${powerShellWord(value)}`),
    words.map(powerShellWord).join(' '),
  ];
  // npm installs the command as a local script, which PowerShell does not run by default.
  return `powershell -NoProfile -ExecutionPolicy RemoteSigned -Command "${script.join('; ')}"`;
}

export function commandLine(command: Command, system: System): string {
  return system === 'windows' ? windowsLine(command) : posixLine(command);
}
