/** `--reference`, with a stand-in for the compiler, so that the tests need none. */

import fs from 'node:fs';
import path from 'node:path';
import { scratch } from '../support/ompf.js';
import { config, printing, suite } from './helpers.js';

/** It builds a shell script from the comment lines that start with `C!`, and logs its arguments. */
const COMPILER = `#!/bin/sh
[ "$1" = --version ] && { echo GNU Fortran; exit; }
echo "$@" >> "$0.log"
for word; do
  case $word in *.f) source=$word;; esac
  [ "$last" = -o ] && target=$word
  last=$word
done
grep -q '^C!' "$source" || { echo 'Error: nothing to build' >&2; exit 1; }
{ echo '#!/bin/sh'; sed -n 's/^C!//p' "$source"; } > "$target"
chmod +x "$target"
`;

const program = (script, text, more) => `C!${script}\n${printing(text, more)}`;

function standIn() {
  const file = path.join(scratch({ fc: COMPILER }), 'fc');
  fs.chmodSync(file, 0o755);
  return { file, env: { PATH: process.env.PATH } };
}

test('the reference takes the place of the baselines', async () => {
  const { file, env } = standIn();
  const { run } = suite({
    ...config({
      cases: [
        { match: 'hangs', timeout: 0.2 },
        { match: 'same', signZero: false, lineLength: 132 },
      ],
    }),
    'same.f': program('cat; exit 3', 'a', 'STOP 3'),
    'same.in': 'a\n',
    'same.out': 'stale\n',
    'a; $(b).f': program('echo b', 'a'),
    'hangs.f': program('sleep 100; echo a', 'a'),
    'crashes.f': program('echo a; kill -SEGV $$', 'a'),
    'refused.f': printing('a'),
  });
  const { outcomes, of } = await run({ reference: `${file} -O2`, env, threads: 1 });
  expect(outcomes).toEqual({
    'same.f': 'passed',
    'a; $(b).f': 'output',
    'hangs.f': 'reference',
    'crashes.f': 'reference',
    'refused.f': 'reference',
  });
  expect(of['a; $(b).f'].replay).toBe(
    `ompf test 'a; $(b).f' --threads 1 --reference '${file} -O2'`,
  );
  expect(of['hangs.f'].message).toBe('the program that fc built ran past the time limit of 0.2 s');
  expect(of['hangs.f'].replay).toMatch(/^ompf test hangs\.f .*--timeout 0\.2 --reference/);
  expect(of['refused.f'].details).toBe('Error: nothing to build');
  expect(fs.readFileSync(`${file}.log`, 'utf8')).toMatch(
    /-ffixed-line-length-132 .*-fno-sign-zero .*same\.f .* -O2\n/,
  );
});

test('an update records from the reference, unless it failed or varied', async () => {
  const { file, env } = standIn();
  const { run, read, list } = suite({
    'good.f': program('echo theirs', 'ours'),
    'fails.f': program('echo a; echo "Fortran runtime error: x" >&2; exit 2', 'a'),
    'varies.f': program('echo $OMP_NUM_THREADS', 'a'),
  });
  const { outcomes } = await run({ reference: file, env, update: true, threads: [1, 2] });
  expect(outcomes).toEqual({ 'good.f': 'recorded', 'fails.f': 'reference', 'varies.f': 'output' });
  expect(list().filter((name) => name.endsWith('.out'))).toEqual(['good.out']);
  expect(read('good.out')).toBe('theirs\n');
});
