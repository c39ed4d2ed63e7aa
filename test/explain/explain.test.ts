/** Every explanation is true: its wrong program gets the code, and its right one gets nothing. */

import fs from 'node:fs';
import path from 'node:path';
import { check, explain, run } from '../../dist/index.js';
import { CODES } from '../../src/diagnostics/codes.js';
import { ompf, ROOT } from '../support/ompf.js';

const WITHOUT_A_PROGRAM = ['interrupted', 'internal'];

const codesOf = ({ diagnostics }) => [...new Set(diagnostics.map(({ code }) => code))];

describe.each(CODES.filter((code) => !WITHOUT_A_PROGRAM.includes(code)))('%s', (code) => {
  const { wrong, right } = explain(code);

  test('is what the wrong program gets', async () => {
    const result = await (code === 'timeout'
      ? run({ source: wrong, env: {}, timeout: 0.1 })
      : check({ source: wrong, env: {}, threads: 2 }));
    expect(codesOf(result)).toEqual([code]);
  });

  test('is mended in the right program', async () => {
    const result = await check({ source: right, env: {}, threads: 2 });
    expect(result).toMatchObject({ diagnostics: [], exitCode: 0 });
  });
});

test('the manual has a row for every code', () => {
  const manual = fs.readFileSync(path.join(ROOT, 'docs/diagnostics.md'), 'utf8');
  const rows = manual.replace(/ +/g, ' ');
  for (const code of CODES) expect(rows).toContain(`| \`${code}\` | ${explain(code).summary} |`);
});

test('a code may be given as a message shows it', () => {
  expect(explain('error[Data-Race]:').code).toBe('data-race');
});

test('the command prints the programs in their columns', async () => {
  const { stdout, status } = await ompf(['explain', 'data-race']);
  const { wrong, right } = explain('data-race');
  expect(stdout).toMatch(/^error\[data-race\]: /);
  expect(stdout).toContain(`Wrong:\n\n${wrong}\nRight:\n\n${right}`);
  expect(status).toBe(0);
});

test('without a code, the command lists them all', async () => {
  const { stdout, status } = await ompf(['explain']);
  expect(stdout.match(/(?<=^ {2})[\w-]+/gm)).toEqual(CODES);
  expect(status).toBe(0);
});

test('an unknown code gets a suggestion', async () => {
  const { stderr, status } = await ompf(['explain', 'uninitialised']);
  expect([status, stderr]).toEqual([64, expect.stringContaining('did you mean "uninitialized"?')]);
  expect(() => explain('race')).toThrow('did you mean "data-race"?');
  expect(() => explain('constructor')).toThrow('there is no code "constructor"');
});
