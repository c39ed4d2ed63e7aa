/** What tests use to drive the built library and command. */

import { spawn } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { run } from '../../dist/index.js';
import { optionsOfWords } from '../../src/options/read-words.js';
import { SOURCE_SUFFIX } from '../../src/source/forms.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const COMMAND = path.join(ROOT, 'dist/ompf.cjs');

const folders = [];
afterAll(() => folders.forEach((folder) => fs.rmSync(folder, { recursive: true, force: true })));

/** A folder that holds these files and is removed when the test file ends. */
export function scratch(files = {}) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'ompf-test-'));
  folders.push(folder);
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), content);
  }
  return folder;
}

/**
 * Fixed-form source from lines that are indented freely: directives move to column 1, labels to
 * columns 1 to 5, a leading `&` to column 6, and the rest to column 7. Its first line is line 1.
 */
export function fortran(text) {
  const place = (line) => {
    if (/^[C!*]\$/i.test(line)) return line;
    if (line.startsWith('&')) return `     ${line}`;
    const [, label = '', statement] = /^(?:(\d+) +)?(.*)$/.exec(line);
    return `${label.padStart(5)} ${statement}`;
  };
  const lines = text.trim().split('\n');
  return lines.map((line) => `${place(line.trim())}\n`).join('');
}

/** Runs such a text through the library, untouched by the environment of the tests. */
export function runFortran(text, options = {}) {
  return run({ source: fortran(text), env: {}, timeout: 30, ...options });
}

/** Free-form source from a template, without the line break that opens it: its first line is line 1. */
export function freeForm(text) {
  return `${text.replace(/^\n/, '').trimEnd()}\n`;
}

export function runFreeForm(text, options = {}) {
  return run({ source: freeForm(text), form: 'free', env: {}, timeout: 30, ...options });
}

/**
 * The programs of a folder of test/cases, with their input and expected output. `flags` are the
 * words of NAME.args, and `options` the same for the library.
 */
export function casesIn(name) {
  const folder = path.join(ROOT, 'test/cases', name);
  const beside = (file, suffix) => {
    const other = file.replace(SOURCE_SUFFIX, suffix);
    return fs.existsSync(other) ? fs.readFileSync(other) : undefined;
  };
  return fs
    .readdirSync(folder)
    .filter((entry) => SOURCE_SUFFIX.test(entry))
    .map((entry) => {
      const file = path.join(folder, entry);
      const flags = beside(file, '.args')?.toString().match(/\S+/g) ?? [];
      const [stdin, out] = [beside(file, '.in'), beside(file, '.out')];
      return { name: entry, file, stdin, out, flags, options: optionsOfWords(flags) };
    });
}

/** Runs one of those in a folder of its own. `stdout` has a character for each byte. */
export async function runCase({ file, stdin, options: own }, options = {}) {
  const pieces = [];
  const onOutput = (stream, bytes) => void (stream === 'stdout' && pieces.push(bytes));
  const settings = { files: [file], stdin, cwd: scratch(), env: {}, timeout: 30, onOutput };
  const result = await run({ ...settings, ...own, ...options });
  return { ...result, stdout: Buffer.concat(pieces).toString('latin1') };
}

export function errorsOf({ diagnostics }) {
  return diagnostics.filter(({ severity }) => severity === 'error');
}

/** Starts the built command. `done` resolves when it has ended. */
export function start(args, { input = '', env = {}, ...options } = {}) {
  const child = spawn(process.execPath, [COMMAND, ...args], {
    env: { PATH: process.env.PATH, ...env },
    timeout: 50_000,
    killSignal: 'SIGKILL',
    ...options,
  });
  const text = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) {
    child[stream]?.setEncoding('utf8').on('data', (piece) => (text[stream] += piece));
  }
  child.stdin?.on('error', () => {});
  if (input !== null) child.stdin?.end(input);
  const done = new Promise((resolve) =>
    child.on('close', (status) => resolve({ ...text, status })),
  );
  return { child, done };
}

export function ompf(args, options) {
  return start(args, options).done;
}

/** Every `step`th row of a slow table, or all of them under OMPF_TEST_ALL=1. */
export function sample(rows, step) {
  return process.env.OMPF_TEST_ALL ? rows : rows.filter((_, i) => i % step === 0);
}
