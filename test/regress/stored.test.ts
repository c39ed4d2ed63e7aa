/** A suite that release 0.1.0 recorded. It is never recorded anew: every release must pass it. */

import fs from 'node:fs';
import path from 'node:path';
import { parseConfig } from '../../src/regress/config.js';
import { ROOT } from '../support/ompf.js';
import { suite } from './helpers.js';

const STORED = path.join(ROOT, 'test/regress/stored');

test('every key of version 1 is read as it was written', async () => {
  const bytes = fs.readFileSync(path.join(STORED, 'ompf.json'));
  // A single item stands for a list of one.
  const plain = (config) =>
    JSON.parse(JSON.stringify(config, (_, value) => (value?.length === 1 ? value[0] : value)));
  expect(plain(await parseConfig(bytes, 'ompf.json'))).toEqual(plain(JSON.parse(`${bytes}`)));
});

test('the settings mean what they meant, and the baselines match', async () => {
  const { folder, run } = suite({});
  fs.cpSync(STORED, folder, { recursive: true });
  expect((await run()).outcomes).toEqual({
    'dialect.f': 'passed',
    files: 'passed',
    'large.f': 'passed',
    'later.f': 'skipped',
    'loud.f': 'passed',
    'slow.f': 'passed',
    'team.f': 'passed',
  });
});
