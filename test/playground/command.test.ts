/** `ompf playground`, without a browser. */

import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { commandOf } from '../../src/playground/commands.js';
import { SOURCE_SUFFIX } from '../../src/source/forms.js';
import { ompf, ROOT, scratch } from '../support/ompf.js';
import { served } from './support.js';

beforeAll(() => execFileSync(process.execPath, [path.join(ROOT, 'scripts/build-playground.js')]));

const lessonsOf = ({ parts }) => parts.flatMap(({ lessons }) => lessons);

test('it serves its own files and no others, isolated, until Ctrl-C', async () => {
  const { url, close } = await served();
  const get = async (path, options = {}) => {
    const [response] = await once(http.get(url, { path, agent: false, ...options }), 'response');
    return response.resume();
  };
  try {
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    expect((await get('/?x')).headers).toMatchObject({
      'content-type': 'text/html; charset=utf-8',
      'cross-origin-opener-policy': 'same-origin',
      'cross-origin-embedder-policy': 'require-corp',
    });
    for (const path of ['/../ompf.cjs', '/%2e%2e/ompf.cjs', '/%', '/service-worker.js'])
      expect((await get(path)).statusCode).toBe(404);
    expect((await get('/', { method: 'POST' })).statusCode).toBe(405);
    expect((await get('/', { headers: { host: 'other.invalid' } })).statusCode).toBe(403);
    const again = await ompf(['playground', '--port', new URL(url).port]);
    expect(again).toMatchObject({ status: 64, stderr: expect.stringContaining('it is in use') });
  } finally {
    expect((await close()).status).toBe(0);
  }
});

test("an export has a teacher's lessons, then all of the course", async () => {
  const cwd = scratch({
    'week/README.md':
      '## Sums\n### First\nTry it.\n```sh\nompf run a.f -t 2\n### no heading\n```\n',
    'week/a.f': '      END\r\n',
    'week/a.in': '3\n',
    'week/b.f90': Buffer.from('! caf\xe9\nend\n', 'latin1'),
    'week/b.md': 'About b.',
    'week/marks.txt': 'secret',
  });
  expect(
    (await ompf(['playground', '--export', 'a/site', '--lessons', 'week'], { cwd })).status,
  ).toBe(0);
  const menu = fs.readFileSync(path.join(cwd, 'a/site/site.json'), 'utf8');
  const [own, course] = JSON.parse(menu).courses;
  expect(own.parts.map(({ title }) => title)).toEqual(['Sums', 'week']);
  expect(lessonsOf(own)).toMatchObject([
    { title: 'First', programs: [{ name: 'a.f', source: '      END\n', stdin: '3\n' }] },
    { title: 'b.f90', text: 'About b.', programs: [{ source: '! café\nend\n' }] },
  ]);
  expect(menu).not.toContain('secret');

  const programs = fs
    .readdirSync(path.join(ROOT, 'programs'))
    .filter((it) => SOURCE_SUFFIX.test(it));
  const taught = lessonsOf(course).filter(({ text }) => text !== '');
  const names = new Set(taught.flatMap((lesson) => lesson.programs.map(({ name }) => name)));
  expect([...names].sort()).toEqual(programs.sort());
});

test('an export replaces an earlier one, and nothing else', async () => {
  const cwd = scratch({ 'site/notes.txt': 'mine', 'home/index.html': 'mine' });
  for (let i = 0; i < 2; i++)
    expect((await ompf(['playground', '--export', 'site'], { cwd })).status).toBe(0);
  const refused = await ompf(['playground', '--export', 'home'], { cwd });
  expect(refused).toMatchObject({ status: 64, stderr: expect.stringContaining('is in the way') });
  expect(fs.readdirSync(path.join(cwd, 'home'))).toEqual(['index.html']);
  expect(fs.readFileSync(path.join(cwd, 'site/notes.txt'), 'utf8')).toBe('mine');
});

test.each([
  [['--lessons', 'none'], 'cannot read the lessons in none: no such file or directory'],
  [['--lessons', '.'], '. holds no Fortran program'],
  [['--port', '70000'], 'the port'],
  [['--export', '/proc/x/y'], 'cannot write the playground into /proc/x/y'],
  [['--export', 'file/site'], 'cannot write the playground into file/site'],
])('%j is refused', async (args, message) => {
  const result = await ompf(['playground', ...args], { cwd: scratch({ file: '' }) });
  expect(result).toMatchObject({ status: 64, stderr: expect.stringContaining(message) });
});

test('a command that the page cannot follow exactly is not offered', () => {
  expect(commandOf(`ompf run 'a b.f' -t 2 --memory=relaxed --trace x.html # why`)).toMatchObject({
    task: { action: 'timeline' },
    file: 'a b.f',
    options: { threads: 2, memory: 'relaxed' },
  });
  for (const line of ['ompf test .', 'ompf run a.f b.f', 'ompf run a.f --d-lines', 'diff a.f b.f'])
    expect(commandOf(line)).toBeUndefined();
});
