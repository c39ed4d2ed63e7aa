/** `test` through the library: what it finds, how it judges, and what it records. */

import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fortran } from '../support/ompf.js';
import { config, ENDLESS, printing, suite } from './helpers.js';

const ECHO = fortran("READ *, N\nPRINT '(I0)', 2*N\nEND");
const OUT_OF_BOUNDS = printing(
  'before',
  'N = 2\nCALL S(N)\nEND\nSUBROUTINE S(N)\nREAL A(1)\nA(N) = 0',
);
const TEAM_SIZE = fortran(`
  INCLUDE 'omp_lib.h'
  PRINT '(I0)', OMP_GET_MAX_THREADS()
  END`);
const RACY = fortran(`
  N = 0
  C$OMP PARALLEL
  N = N + 1
  C$OMP END PARALLEL
  PRINT '(I0)', N
  END`);

test('a folder with no configuration', async () => {
  const { run } = suite({
    'a.f': ECHO,
    'a.in': '21\n',
    'a.out': '42\r\n',
    'deep/er/B.FOR': ECHO,
    'deep/er/B.IN': '1\n',
    'deep/er/B.OUT': '2\n',
    'c.f77': printing('now'),
    'c.out': 'then\n',
    'd.Ftn': printing('new'),
    'e.f': fortran('X = (1\nEND'),
    'f.f': OUT_OF_BOUNDS,
    'f.out': 'before\n',
    'g.f': printing('x', 'STOP 3'),
    'g.out': 'x\n',
    'h.f': fortran("INCLUDE 'inc/outer.h'\nPRINT '(I0)', K\nEND"),
    'h.out': '7\n',
    'inc/outer.h': fortran("INCLUDE 'inner.f'"),
    'inc/inner.f': fortran('PARAMETER (K = 7)'),
    'library.f': fortran('SUBROUTINE S\nEND'),
    'lost-main.f': fortran('SUBROUTINE S\nEND'),
    'lost-main.out': '',
    'needs-data.f': fortran("OPEN (1, FILE='table.dat', STATUS='OLD')\nEND"),
    'needs-link.f': fortran('CALL S\nEND'),
    'needs-input.f': ECHO,
    'table.dat': '',
    'order.f': printing('a', "PRINT '(A)', 'b'"),
    'order.out': 'b\na\n',
    'rounding.f': printing('1.000001'),
    'rounding.out': '1.000002\n',
    'timed.f': printing('now', 'CALL CPU_TIME(T)'),
    'timed.out': 'then\n',
    '.hidden/i.f': ENDLESS,
    'j.txt': 'end\n',
  });
  const told = [];
  const { outcomes, of, summary, exitCode } = await run({
    jobs: 2,
    threads: 2,
    onCase: ({ name }) => told.push(name),
  });
  expect(outcomes).toEqual({
    'a.f': 'passed',
    'c.f77': 'output',
    'd.Ftn': 'no-baseline',
    'deep/er/B.FOR': 'passed',
    'e.f': 'diagnostic',
    'f.f': 'diagnostic',
    'g.f': 'exit-code',
    'h.f': 'passed',
    'inc/inner.f': 'skipped',
    'library.f': 'skipped',
    'lost-main.f': 'diagnostic',
    'needs-data.f': 'diagnostic',
    'needs-input.f': 'diagnostic',
    'needs-link.f': 'diagnostic',
    'order.f': 'output',
    'rounding.f': 'output',
    'timed.f': 'output',
  });
  expect(told).toEqual(Object.keys(outcomes).sort());
  expect(summary).toMatchObject({ passed: 3, failed: 11, noBaseline: 1, skipped: 2 });
  expect(exitCode).toBe(1);
  expect(of['c.f77'].details).toBe('--- c.out\n+++ ompf with 2 threads\n@@ line 1 @@\n-then\n+now');
  expect(of['c.f77'].replay).toBe('ompf run c.f77 --threads 2');
  expect(of['f.f'].details).toMatch(/^f\.f:7:\d+: error\[bounds\]/);
  expect(of['inc/inner.f'].message).toBe('inc/outer.h INCLUDEs it');
  const advised = Object.values(of).filter(({ help }) => help);
  expect(advised.map(({ name, help }) => `${name} ${/".*["\w}](?= in ompf)/.exec(help)}`)).toEqual([
    'g.f "exitCode": 3',
    'needs-data.f "data": "table.dat"',
    'needs-input.f "input"',
    'needs-link.f "link"',
    'order.f "anyOrder": true',
    'rounding.f "tolerance": {"relative":0.00001}',
    'timed.f "ignoreLines"',
  ]);
});

test('a suite that ompf.json describes', async () => {
  const { run, list } = suite({
    ...config({
      exclude: 'attic',
      defaults: { input: '{name}.DAT', output: 'expected/{name}.txt', link: '*.f' },
      cases: [
        { name: 'small', sources: ['parts/*.f'], args: 'one' },
        { name: 'large', sources: ['parts/*.f'], args: 'two' },
        { match: 'sub/files', data: ['{dir}/*.csv', { from: 'shared.txt', to: 'fort.10' }] },
        { match: 'sub/**', outputFiles: 'fort.7', output: null },
        { match: 'stop.f', exitCode: 3, env: { WHO: 'me' } },
        { match: 'fault', error: 'bounds', link: [] },
        { match: 'loose', tolerance: { absolute: 0.1 }, anyOrder: true, ignoreLines: '^at ' },
        { match: 'zero', signZero: false },
        { match: 'slow', skip: 'takes a day' },
        { match: 'lacking', data: 'absent.dat' },
        { name: 'sourceless', sources: '{name}.f' },
        { name: 'clash', sources: 'parts/*.f', data: { from: 'shared.txt', to: '.' } },
      ],
    }),
    'attic/old.f': ENDLESS,
    'parts/main.f': fortran('CHARACTER*3 A\nCALL GETARG(1, A)\nCALL SHOW(A)\nEND'),
    'parts/show.f': fortran("SUBROUTINE SHOW(A)\nCHARACTER*3 A\nPRINT '(A)', A\nEND"),
    'expected/small.txt': 'one\n',
    'expected/large.txt': 'two\n',
    'linked.f': fortran("READ *, N\nPRINT '(I0)', NEXT(N)\nEND"),
    'linked.DAT': '4\n',
    'next.f': fortran('FUNCTION NEXT(N)\nNEXT = N + 1\nEND'),
    'expected/linked.txt': '5\n',
    'sub/files.f': fortran(`
      OPEN (1, FILE='a.csv', STATUS='OLD')
      READ (1, *) I
      READ (10, *) J
      CLOSE (1, STATUS='DELETE')
      WRITE (7, '(I0)') I + J
      END`),
    'sub/a.csv': '1\n',
    'shared.txt': '2\n',
    'sub/files.fort.7.out': '3\n',
    'stop.f': fortran("CHARACTER*2 A\nCALL GETENV('WHO', A)\nPRINT '(A)', A\nSTOP 3\nEND"),
    'expected/stop.txt': 'me\n',
    'fault.f': OUT_OF_BOUNDS,
    'loose.f': fortran("PRINT '(A)', 'b 2.05', 'at noon', 'a 1.0'\nEND"),
    'expected/loose.txt': 'at night\na 1.0\nb 2.0\n',
    'zero.f': fortran("PRINT '(F4.1)', -0.01\nEND"),
    'expected/zero.txt': ' 0.0\n',
    'slow.f': ENDLESS,
    'lacking.f': printing('x'),
    'nested/ompf.json': '{"version": 1}',
    'nested/own.f': printing('own'),
    'nested/own.out': 'own\n',
  });
  const before = list();
  const { outcomes, of } = await run();
  const passed = ['small', 'large', 'linked.f', 'sub/files.f', 'stop.f', 'fault.f', 'loose.f'];
  expect(outcomes).toEqual({
    ...Object.fromEntries([...passed, 'zero.f', 'nested/own.f'].map((name) => [name, 'passed'])),
    'slow.f': 'skipped',
    'lacking.f': 'file',
    sourceless: 'file',
    clash: 'file',
  });
  expect(of['lacking.f'].message).toContain('absent.dat');
  expect(list()).toEqual(before);

  const some = await run({ paths: ['sub/files.f', 'parts'], only: ['large', 'files'] });
  expect(some.outcomes).toEqual({ large: 'passed', 'sub/files.f': 'passed' });
});

test('nothing passes from one case to the next, and a bad one harms no other', async () => {
  const leaver = fortran(`
    COMMON N
    LOGICAL THERE
    INQUIRE (FILE='left', EXIST=THERE)
    PRINT '(I0,L2)', N, THERE
    N = 1
    OPEN (1, FILE='left')
    WRITE (1, *) N
    END`);
  const { run } = suite({
    ...config({
      defaults: { output: 'fresh.txt' },
      cases: [
        { match: 'b-hangs', timeout: 0.2 },
        { match: 'd-floods', maxOutput: 0.1 },
        { match: 'g-sandboxed', sandbox: false },
      ],
    }),
    'fresh.txt': '0 F\n',
    'a.f': leaver,
    'b-hangs.f': ENDLESS,
    'c.f': leaver,
    'd-floods.f': fortran("10 PRINT *, 'again and again'\nGO TO 10\nEND"),
    'e.f': leaver,
    'f.f': leaver,
    'g-sandboxed.f': fortran("OPEN (1, FILE='../outside')\nEND"),
  });
  const { outcomes, of } = await run({ sandbox: true });
  expect(Object.values(outcomes).join(' ')).toBe(
    'passed timeout passed diagnostic passed passed diagnostic',
  );
  expect(of['d-floods.f'].diagnostics[0].code).toBe('limit');
  expect(of['g-sandboxed.f'].details).toContain('outside the sandbox');
});

test('repeats expose an answer that depends on the team or on the schedule', async () => {
  const { run } = suite({
    ...config({
      cases: [
        { match: 'racy', threads: 2, seed: 1, seeds: 40 },
        { match: 'pinned', threads: 3 },
        { match: 'named', check: 'data-race' },
        { match: 'not-named', check: 'deadlock' },
        { match: 'unexpected', check: [] },
      ],
    }),
    'size.f': TEAM_SIZE,
    'size.out': '1\n',
    'pinned.f': TEAM_SIZE,
    'pinned.out': '3\n',
    'racy.f': RACY,
    'racy.out': '2\n',
    'named.f': RACY,
    'not-named.f': printing('x'),
    'unexpected.f': RACY,
  });
  const { of } = await run({ threads: [1, 2] });
  expect(of['size.f'].message).toBe('the output differs, with 2 threads but not with 1 thread');
  expect(of['pinned.f'].status).toBe('passed');
  expect(of['racy.f'].details).toContain('-2\n+1');
  expect(of['racy.f'].replay).toBe(`ompf run racy.f --threads 2 --seed ${of['racy.f'].seed}`);
  expect(of['named.f'].status).toBe('passed');
  expect(of['not-named.f'].message).toBe('check does not report deadlock');
  expect(of['unexpected.f'].message).toBe('check reports data-race');
  expect(of['unexpected.f'].details).not.toContain('replay');
  expect(of['unexpected.f'].replay).toBe('ompf check unexpected.f --threads 2');
});

test('an update records only from runs that ended well and agree', async () => {
  const { run, read, list, folder } = suite({
    ...config({
      cases: [
        { match: 'timed', ignoreLines: 'time' },
        { match: 'writes', outputFiles: { file: 'fort.7', baseline: 'files/seven' } },
        { match: 'expected-fault', error: 'bounds' },
      ],
    }),
    'new.f': printing('caf\u00e9'),
    'changed.f': printing('now'),
    'changed.out': 'then\n',
    'timed.f': printing('time 2'),
    'timed.out': 'time 1\n',
    'writes.f': printing('x', "WRITE (7, '(A)') 'seven'"),
    'fault.f': OUT_OF_BOUNDS,
    'fault.out': 'kept\n',
    'expected-fault.f': OUT_OF_BOUNDS,
    'varies.f': TEAM_SIZE,
    'twin.f': printing('one'),
    'twin.for': printing('other'),
    'pipe.f': printing('x'),
  });
  execFileSync('mkfifo', [path.join(folder, 'pipe.out')]);
  const before = list();
  const { outcomes } = await run({ update: true, threads: [1, 2] });
  expect(outcomes).toEqual({
    'new.f': 'recorded',
    'changed.f': 'recorded',
    'timed.f': 'passed',
    'writes.f': 'recorded',
    'fault.f': 'diagnostic',
    'expected-fault.f': 'passed',
    'varies.f': 'output',
    'twin.f': 'recorded',
    'twin.for': 'file',
    'pipe.f': 'file',
  });
  const added = ['files', path.join('files', 'seven'), 'new.out', 'twin.out', 'writes.out'];
  expect(list().filter((name) => !before.includes(name))).toEqual(added);
  expect(['new.out', 'changed.out', 'timed.out', 'fault.out', 'files/seven'].map(read)).toEqual([
    'caf\xc3\xa9\n',
    'now\n',
    'time 1\n',
    'kept\n',
    'seven\n',
  ]);
});

test('shards split a suite by its names alone', async () => {
  const names = ['B.f', 'a.f', 'a/z.f', 'c.f', 'd.f'];
  const { run } = suite({
    ...config({ defaults: { skip: true } }),
    ...Object.fromEntries(names.map((name) => [name, ''])),
  });
  const part = async (shard, paths = ['.']) => Object.keys((await run({ shard, paths })).outcomes);
  expect(await part('1/2')).toEqual(['B.f', 'a/z.f', 'd.f']);
  expect(await part('2/2', ['d.f', 'a', '.'])).toEqual(['a.f', 'c.f']);
  expect(await run({ shard: '6/6' })).toMatchObject({ exitCode: 0, cases: [] });
});

test('a link back to an outer folder is not followed', async () => {
  const { run, folder } = suite({ ...config({ defaults: { skip: true } }), 'sub/a.f': '' });
  fs.symlinkSync(folder, path.join(folder, 'sub/loop'), 'junction');
  expect(await run()).toMatchObject({ exitCode: 1, cases: [{ name: 'sub/a.f' }] });
});

test.each([
  [{ paths: ['absent'] }, {}, 'cannot read absent'],
  [{ paths: [] }, {}, 'no path was given'],
  [{ shard: '0/2' }, {}, 'the shard must be K/N'],
  [{ shard: '3/2' }, {}, 'the shard must be K/N'],
  [{ threads: [1, NaN] }, {}, 'the number of threads'],
  [{ jobs: 0 }, {}, 'the number of jobs'],
  [{ seeds: -1 }, {}, 'the number of seeds'],
  [{ reference: './absent' }, {}, 'the reference compiler ./absent could not be started'],
  [{ reference: './absent', sandbox: true }, {}, 'a sandbox cannot hold'],
  [{}, { cases: [{ match: 'solvr' }] }, 'matches no program; did you mean "solver"?'],
  [{}, { cases: [0, 1].map(() => ({ name: 'a', sources: '*.f' })) }, 'name of an earlier case'],
])('%j with %j is a mistake of the caller', async (options, settings, message) => {
  const { run } = suite({ ...config(settings), 'solver.f': '' });
  await expect(run(options)).rejects.toMatchObject({
    name: 'UsageError',
    message: expect.stringContaining(message),
  });
});
