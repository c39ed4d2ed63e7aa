/** Data files that release 0.1.0 wrote. They are never written anew: every release must read them. */

import fs from 'node:fs';
import path from 'node:path';
import { ROOT, runCase, scratch } from '../support/ompf.js';

const STORED = path.join(ROOT, 'test/io/stored');

function dataFilesIn(folder) {
  const names = fs.readdirSync(folder).filter((name) => name.endsWith('.dat'));
  return Object.fromEntries(names.map((name) => [name, fs.readFileSync(path.join(folder, name))]));
}

test('every value of the stored files is read, and nothing more is in them', async () => {
  const cwd = scratch(dataFilesIn(STORED));
  const { stdout, exitCode } = await runCase({ file: path.join(STORED, 'read.f') }, { cwd });
  expect([stdout, exitCode]).toEqual([fs.readFileSync(path.join(STORED, 'read.out'), 'utf8'), 0]);
  expect(dataFilesIn(cwd)).toEqual(dataFilesIn(STORED));
});

test('the same program still writes the same bytes', async () => {
  const cwd = scratch();
  await runCase({ file: path.join(STORED, 'write.f') }, { cwd });
  expect(dataFilesIn(cwd)).toEqual(dataFilesIn(STORED));
});
