import fs from 'node:fs';
import path from 'node:path';
import { run, UsageError } from '../dist/index.js';
import { OPTION_ROWS } from '../src/options/table.js';
import { parseConfig } from '../src/regress/config.js';
import { fortran, ompf, ROOT, runFortran, scratch } from './support/ompf.js';

/** A value that is not the default, and its words after the flag. */
function sample({ value }) {
  switch (value.kind) {
    case 'switch':
      return { given: !value.default, words: [] };
    case 'count':
    case 'limit':
      return { given: 99, words: ['99'] };
    case 'choice':
      return { given: value.choices.at(-1), words: [value.choices.at(-1)] };
    case 'path':
      return { given: 'inner', words: ['inner'] };
    case 'paths':
    case 'texts':
      return { given: ['inner'], words: ['inner'] };
  }
  throw new Error(`no sample of a ${value.kind}`);
}

describe('every row of the table of options', () => {
  test('goes from its flag to the replay command', async () => {
    const cwd = scratch({ 'p.f': fortran('K = 0\nPRINT *, 1 / K\nEND'), 'inner/x.f': '' });
    // A serial run has no team size to replay, and a seeded one no engine.
    const rows = OPTION_ROWS.filter(([name]) => name !== 'threads' && name !== 'engine');
    const flags = rows.map(([, row]) => [
      ['paths', 'texts'].includes(row.value.kind) && row.alias ? `-${row.alias}` : `--${row.flag}`,
      ...sample(row).words,
    ]);
    const { stderr } = await ompf(['run', 'p.f', ...flags.flat()], { cwd });
    const [replay] = /ompf run p\.f .*/.exec(stderr);
    for (const words of flags) expect(`${replay} `).toContain(` ${words.join(' ')} `);
  });

  test('is a key of ompf.json', async () => {
    const values = Object.fromEntries(OPTION_ROWS.map(([name, row]) => [name, sample(row).given]));
    const defaults = { ...values, threads: [2], sandbox: true };
    const bytes = Buffer.from(JSON.stringify({ version: 1, defaults }));
    expect((await parseConfig(bytes, 'ompf.json')).defaults).toEqual(defaults);
  });

  test('is in the manual', () => {
    const manual = fs.readFileSync(path.join(ROOT, 'docs/commands.md'), 'utf8');
    const flags = OPTION_ROWS.map(([, { flag }]) => `--${flag}`);
    expect(flags.filter((flag) => !manual.includes(`\`${flag}`))).toEqual([]);
  });
});

describe('--dump', () => {
  const PROGRAM = `
    DO 10 I = 1, 3
    10 K = K + I
    STOP 7
    END`;

  test('ast shows the nesting, the fields and the lines', async () => {
    const { stdout, exitCode } = await runFortran(PROGRAM, { dump: 'ast' });
    expect(exitCode).toBe(0);
    expect(stdout).toMatchInlineSnapshot(`
     "program@program.f:1
       recursive: false
       body:
         do
           control: counted(variable: name(I), start: integer(1), end: integer(3))
           terminal: (value: 10)
           body:
             assignment@2
               target: name(K)
               value: binary(operator: +, left: name(K), right: name(I))
               label: (value: 10)
           end: @2
         stop@3(code: integer(7))
       end: @4
     "
    `);
  });

  test('program prints the Program, and does not run it', async () => {
    const cwd = scratch({ 'p.f': fortran(PROGRAM) });
    const result = await ompf(['run', '--dump', 'program', 'p.f'], { cwd });
    const library = await run({ files: ['p.f'], cwd, dump: 'program' });
    expect(result).toEqual({ stdout: library.stdout, stderr: '', status: 0 });
    expect(result.stdout).toMatch(/var .*\bK\b/);
  });

  test('a form is printed only if the source gets that far', async () => {
    const outcome = async (text, dump) => {
      const { exitCode, stdout, diagnostics } = await runFortran(text, { dump });
      return [exitCode, stdout !== '', diagnostics.length];
    };
    expect(await outcome('GOTO 5\nEND', 'ast')).toEqual([0, true, 0]);
    expect(await outcome('GOTO 5\nEND', 'typed')).toEqual([1, false, 1]);
    expect(await outcome('GOTO 5\nEND', 'program')).toEqual([1, false, 1]);
    expect(await outcome('K = (\nEND', 'ast')).toEqual([1, false, 1]);
  });

  test.each(['ast', 'typed', 'program'])(
    "%s spells out a program's control characters",
    async (dump) => {
      const source = Buffer.from(fortran("PRINT *, 'a\x1b[2J\x9b'\nEND"), 'latin1');
      const { stdout } = await run({ source, dump });
      expect(stdout).toContain('[2J');
      expect(stdout.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
    },
  );

  test.each([{ dump: 'tokens' }, { dump: 'ast', trace: 't.html' }])('%j is refused', (options) =>
    expect(runFortran(PROGRAM, options)).rejects.toThrow(UsageError),
  );
});
