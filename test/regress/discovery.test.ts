/** No program is left out of a suite without a word. */

import fs from 'node:fs';
import path from 'node:path';
import { fortran, ompf } from '../support/ompf.js';
import { config, printing, suite } from './helpers.js';

test('a main program is a case even if another file INCLUDEs it', async () => {
  const includes = (...names) => fortran(names.map((name) => `INCLUDE '${name}'`).join('\n'));
  const { run } = suite({
    ...config({ defaults: { output: 'task.out' } }),
    'task.out': 'right\n',
    'right.f': printing('right'),
    'wrong.f': printing('wrong'),
    'unended.f': fortran('PROGRAM P\nX = 1'),
    'wrapper.f': includes('right.f'),
    'common.f': fortran('COMMON /C/ END'),
    'library.f': fortran('SUBROUTINE S\nEND'),
    'user.f': includes('library.f', 'common.f', 'wrong.f', 'wrapper.f', 'unended.f'),
  });
  expect((await run()).outcomes).toEqual({
    'common.f': 'skipped',
    'library.f': 'skipped',
    'right.f': 'passed',
    'unended.f': 'diagnostic',
    'user.f': 'diagnostic',
    'wrapper.f': 'passed',
    'wrong.f': 'output',
  });
});

test('a link that leads nowhere fails', async () => {
  const { folder, run } = suite({});
  fs.symlinkSync('absent', path.join(folder, 'lost.f'));
  expect((await run()).of['lost.f']).toMatchObject({
    status: 'failed',
    message: 'cannot read lost.f: no such file or directory',
  });
});

// Other systems have no names that are not Unicode.
(process.platform === 'linux' ? describe : describe.skip)('names in Latin-1', () => {
  const inLatin1 = (folder, name) => Buffer.from(path.join(folder, name), 'latin1');

  test('serve for folders, sources, included files, input, baselines and replays', async () => {
    const { folder, run } = suite({});
    fs.mkdirSync(inLatin1(folder, 'übung'));
    const write = (name, text) => fs.writeFileSync(inLatin1(folder, `übung/${name}`), text);
    write('müller.f', fortran("INCLUDE 'größe.h'\nREAD *, N\nPRINT '(I0)', K*N\nEND"));
    write('größe.h', fortran('PARAMETER (K = 2)'));
    write('müller.in', '21\n');
    write('müller.out', '41\n');
    const { details } = (await run()).of['übung/müller.f'];
    expect(details).toContain('-41\n+42');
    const replayed = await ompf(['run', 'übung/müller.f'], { cwd: folder, input: '21\n' });
    expect(replayed.stdout).toBe('42\n');

    await run({ update: true });
    expect(fs.readFileSync(inLatin1(folder, 'übung/müller.out'), 'utf8')).toBe('42\n');
    expect(fs.readdirSync(inLatin1(folder, 'übung'))).toHaveLength(4);
  });

  test('are refused where UTF-8 has the same name', async () => {
    const { folder, run } = suite({ 'é.f': printing('one') });
    fs.writeFileSync(inLatin1(folder, 'é.f'), printing('other'));
    await expect(run()).rejects.toThrow('é.f, named in UTF-8 and in Latin-1');
  });
});
