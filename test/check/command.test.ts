import fs from 'node:fs';
import path from 'node:path';
import { fortran, ompf, scratch } from '../support/ompf.js';
import { casePath } from './support.js';

const RACY = `
  PRINT *, 'OWN OUTPUT'
  C$OMP PARALLEL DO
  DO I = 1, 40
    N = N + I
  END DO
  PRINT *, N`;

function checkText(text, flags = [], options = {}) {
  const cwd = options.cwd ?? scratch();
  fs.writeFileSync(path.join(cwd, 'p.f'), fortran(text));
  return ompf(['check', 'p.f', ...flags], { ...options, cwd });
}

test('the report goes to standard output, without the output of the program', async () => {
  const { stdout, stderr, status } = await checkText(`${RACY}\nEND`);
  expect(stdout).toMatch(/^p\.f:4:\d+: error\[data-race\]: threads \d and \d both write N, /);
  expect(stdout).toMatch(/\n {2}replay: ompf run p\.f --threads 4 --seed \d+\n/);
  expect(stdout).not.toContain('OWN OUTPUT');
  expect({ stderr, status }).toEqual({ stderr: '', status: 1 });
});

test('a clean report says what was covered', async () => {
  expect(await ompf(['check', casePath('clean/odd-even-writes'), '-t', '3'])).toEqual({
    stdout:
      'No errors. Checked on this input, with a team of 3 threads, under 16 schedules.\nA search of all other schedules was complete.\n',
    stderr: '',
    status: 0,
  });
});

test('every run gets the same input, and the files are left alone', async () => {
  const cwd = scratch({ 'log.txt': 'old\n' });
  const program = `
    READ *, N
    OPEN (8, FILE='new.txt', STATUS='NEW')
    OPEN (9, FILE='log.txt')
    C$OMP PARALLEL
    WRITE (9, *) 10/N
    C$OMP END PARALLEL
    END`;
  expect((await checkText(program, [], { cwd, input: '5\n' })).status).toBe(0);
  expect(fs.readdirSync(cwd).sort()).toEqual(['log.txt', 'p.f']);
  expect(fs.readFileSync(path.join(cwd, 'log.txt'), 'utf8')).toBe('old\n');
});

describe('when the time budget runs out', () => {
  const FOR_EVER = `10 K = K + 1\nPRINT *, K\nGO TO 10\nEND`;

  test('the check is partial, and exits 124', async () => {
    const { stdout, status } = await checkText(FOR_EVER, ['--timeout', '0.3']);
    expect(stdout).toContain('The check is partial');
    expect(status).toBe(124);
  });

  test('what was found by then is reported', async () => {
    const flags = ['--timeout', '2', '--format', 'json'];
    const { stdout, status } = await checkText(`${RACY}\n${FOR_EVER}`, flags);
    expect(JSON.parse(stdout)).toMatchObject({
      diagnostics: [{ code: 'data-race' }],
      partial: true,
    });
    expect(status).toBe(1);
  });
});
