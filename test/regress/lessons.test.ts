/** The course in programs/ passes `ompf test`, and its index leaves no lesson out. */

import fs from 'node:fs';
import path from 'node:path';
import { ompf, ROOT } from '../support/ompf.js';

const folder = path.join(ROOT, 'programs');
const lessons = fs.readdirSync(folder).filter((name) => /\.f(90)?$/.test(name));

test('every lesson does what it teaches', async () => {
  const { stdout, status } = await ompf(['test', '.', '--threads', '4'], {
    cwd: folder,
    timeout: 170_000,
  });
  expect(stdout.split('\n').slice(0, -2)).toEqual(lessons.sort().map((name) => `PASS ${name}`));
  expect(status).toBe(0);
}, 180_000);

test('the index names every lesson, and no other file', () => {
  const index = fs.readFileSync(path.join(folder, 'README.md'), 'utf8');
  expect([...new Set(index.match(/\d\d-[\w-]+\.f(90)?\b/g))].sort()).toEqual(lessons.sort());
});
