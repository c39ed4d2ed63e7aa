/** `ompf test` as a command: its reports, its exit status, and Ctrl-C. */

import { once } from 'node:events';
import fs from 'node:fs';
import { SaxesParser } from 'saxes';
import { fortran, ompf, scratch, start } from '../support/ompf.js';
import { ENDLESS, printing, suite } from './helpers.js';

/** The elements of a document, which must be well formed. */
function elementsOf(xml) {
  const elements = [];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) =>
    elements.push({ tag: name, ...attributes, text: '' }),
  );
  parser.on('text', (text) => elements.length > 0 && (elements.at(-1).text += text));
  parser.write(xml).close();
  return elements;
}

const FILES = {
  'bad <&>.f': fortran(
    "PRINT '(9A)', CHAR(27), CHAR(0), ']]>&amp;',\n& CHAR(239), CHAR(191), CHAR(191)\nEND",
  ),
  'bad <&>.in': '',
  'bad <&>.out': 'plain\n',
  'good.f': printing('a'),
  'good.out': 'a\n',
  'library.f': fortran('SUBROUTINE S\nEND'),
  'new.f': printing('a'),
};

test('a log has a plain line for each case, and the JUnit report is XML whatever was printed', async () => {
  const { folder, read } = suite(FILES);
  const args = ['test', '.', '-t', '1,2', '-j', '1', '--junit', 'reports/junit.xml'];
  const { stdout, stderr, status } = await ompf(args, { cwd: folder });
  expect(stdout.replace(/in [\d.]+ s/, 'in T').split('\n')).toEqual([
    'FAIL bad <&>.f: the output differs',
    '    --- bad <&>.out',
    '    +++ ompf with 1 thread',
    '    @@ line 1 @@',
    '    -plain',
    '    +\\x1b\\x00]]>&amp;\uffff',
    "    replay: ompf run 'bad <&>.f' --threads 1 < 'bad <&>.in'",
    'PASS good.f',
    'SKIP library.f: it has no main program',
    'NO BASELINE new.f: there is no new.out',
    '1 passed, 1 failed, 1 with no baseline, 1 skipped in T',
    'Record baselines with --update, or with --update --reference gfortran.',
    '',
  ]);
  expect([stderr, status]).toEqual(['', 1]);
  expect(elementsOf(Buffer.from(read('reports/junit.xml'), 'latin1').toString())).toMatchObject([
    { tag: 'testsuites' },
    { tag: 'testsuite', tests: '4', failures: '2', skipped: '1' },
    { tag: 'testcase', name: 'bad <&>.f' },
    { tag: 'failure', type: 'output', text: expect.stringContaining('+\\x1b\\x00]]>&amp;') },
    { tag: 'testcase', name: 'good.f' },
    { tag: 'testcase', name: 'library.f' },
    { tag: 'skipped' },
    { tag: 'testcase', name: 'new.f' },
    { tag: 'failure', type: 'no-baseline' },
  ]);
});

test('--format json prints one object', async () => {
  const args = ['test', '--format', 'json', '--only', 'good', '.'];
  const { stdout, status } = await ompf(args, { cwd: suite(FILES).folder });
  expect(JSON.parse(stdout)).toEqual({
    exitCode: 0,
    seconds: expect.any(Number),
    summary: { passed: 1, failed: 0, noBaseline: 0, recorded: 0, skipped: 0, notRun: 0 },
    cases: [{ name: 'good.f', status: 'passed', seconds: expect.any(Number) }],
  });
  expect(status).toBe(0);
});

test('finding no case is a failure, and a wrong ompf.json is a mistake of usage', async () => {
  const empty = await ompf(['test', scratch()]);
  expect([empty.status, empty.stdout]).toEqual([1, expect.stringContaining('No case was found')]);
  const wrong = await ompf(['test', '.'], { cwd: scratch({ 'ompf.json': '{"version": 9}' }) });
  expect([wrong.status, wrong.stderr]).toEqual([64, expect.stringContaining('version 9')]);
});

test.each(['SIGINT', 'SIGTERM'])(
  '%s leaves no scratch folder and no half baseline',
  async (signal) => {
    const { folder, list } = suite({
      'a.f': printing('a'),
      'b.f': fortran("PRINT *, 'half'") + ENDLESS,
      'c.f': printing('c'),
    });
    const env = { TMPDIR: scratch() };
    const { child, done } = start(['test', '.', '--update', '-j', '1'], { cwd: folder, env });
    await once(child.stdout, 'data');
    expect(fs.readdirSync(env.TMPDIR)).toHaveLength(1);
    child.kill(signal);
    const { status, stdout } = await done;
    expect([status, stdout]).toEqual([130, expect.stringContaining('1 recorded, 2 not run')]);
    expect(fs.readdirSync(env.TMPDIR)).toEqual([]);
    expect(list()).toEqual(['a.f', 'a.out', 'b.f', 'c.f']);
  },
);
