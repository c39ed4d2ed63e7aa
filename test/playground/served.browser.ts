/** The playground as the command serves it, in Chromium. */

import fs from 'node:fs';
import path from 'node:path';
import { check, explore, run } from '../../dist/index.js';
import { SOURCE_SUFFIX } from '../../src/source/forms.js';
import { launchChromium } from '../support/browsers.js';
import { fortran, ROOT } from '../support/ompf.js';
import { MARKUP } from '../trace/programs.js';
import { Student } from './student.js';
import { served } from './support.js';

const COURSE = path.join(ROOT, 'programs');
const lesson = (name) => ({ files: [name], cwd: COURSE, env: {}, threads: 4 });

let browser, server, student, page;

beforeAll(async () => {
  [browser, server] = await Promise.all([launchChromium(), served()]);
  student = await Student.at(browser, server.url);
  ({ page } = student);
  await student.ready();
});

afterAll(() => Promise.all([browser?.close(), server?.close()]));
afterEach(() => expect(student.incidents.splice(0)).toEqual([]));

const output = async () => (await student.texts('#report > .output:not(.empty)')).join('');
const findings = () => student.texts('#report > .finding > p');
const headings = ({ diagnostics }) =>
  diagnostics.map(({ severity, code, message }) => `${severity}[${code}] ${message}`);

test.each(fs.readdirSync(COURSE).filter((name) => SOURCE_SUFFIX.test(name)))(
  '%s gives the results of the library',
  async (name) => {
    await student.choose(name);
    await student.set('Seed', 7);
    await student.press('Run');
    const ran = await run({ ...lesson(name), seed: 7 });
    expect([await output(), await findings()]).toEqual([ran.stdout, headings(ran)]);
    await student.press('Check');
    expect(await findings()).toEqual(headings(await check(lesson(name))));
  },
);

test("a lesson's command opens its program, with its options", async () => {
  await student.choose('14-handshake.f');
  await student.press(/^ompf explore 14-handshake-broken.f --memory relaxed$/);
  const { outcomes } = await explore({ ...lesson('14-handshake-broken.f'), memory: 'relaxed' });
  expect(await student.texts('.outcome > .output')).toEqual(
    outcomes.map(({ stdout }) => stdout || 'no output'),
  );
});

test('hot code is compiled, and threads share input and files', async () => {
  const source = fortran(`INTEGER OMP_GET_THREAD_NUM
    INTEGER*8 TOTAL
    READ *, N
    OPEN (7, FILE='squares.txt')
    TOTAL = 0
    C$OMP PARALLEL DO REDUCTION(+:TOTAL)
    DO I = 1, N
      TOTAL = TOTAL + MOD(I, 7)
    END DO
    C$OMP PARALLEL DO ORDERED SCHEDULE(STATIC,1)
    DO I = 1, 4
      C$OMP ORDERED
      WRITE (7, *) I * I
      C$OMP END ORDERED
    END DO
    REWIND 7
    READ (7, *) I, J, K, L
    PRINT '(I0,4I3)', TOTAL, I, J, K, L
    END`);
  // The tree walker alone would not be done within the time limit of a test.
  await student.follow({ source, stdin: '2100000000\n' });
  expect(await student.answer()).toBe('');
  await student.press('Run');
  expect(await output()).toBe('6300000000  1  4  9 16\n');
  const [saved] = await Promise.all([
    page.waitForEvent('download'),
    student.press('Save squares.txt'),
  ]);
  expect(
    fs
      .readFileSync(await saved.path(), 'utf8')
      .trim()
      .split(/\s+/),
  ).toEqual(['1', '4', '9', '16']);
});

test.each(['Run', 'Check', 'Explore', 'Timeline'])(
  'Stop ends an endless loop under %s',
  async (action) => {
    await student.follow({
      source: fortran('C$OMP PARALLEL\n10 X = X + 1\nGOTO 10\nC$OMP END PARALLEL\nEND'),
    });
    await student.button(action).click();
    await page.waitForTimeout(300);
    expect(await student.press('Stop')).toMatch(/Stopped|interrupted/);
    await student.follow({ source: fortran(`PRINT '(A)', 'alive'\nEND`) });
    await student.press('Run');
    expect(await output()).toBe('alive\n');
  },
);

test.each([
  ['prints', `10 PRINT *, REPEAT('more', 50)\nGOTO 10\nEND`, 'output is past'],
  ['allocates', 'REAL, POINTER :: P(:)\n10 ALLOCATE (P(10000000))\nGOTO 10\nEND', 'error['],
  ['recurses', 'CALL S\nEND\nRECURSIVE SUBROUTINE S\nCALL S\nPRINT *, 1\nEND', 'error[limit]'],
])('a program that %s without end is ended', async (_, text, message) => {
  await student.follow({ source: fortran(text) });
  await student.press('Run');
  expect((await findings()).join()).toContain(message);
  expect((await output()).length).toBeLessThan(100_000);
});

test('a recursion goes thousands of calls deep', async () => {
  const source = fortran(`PRINT '(I0)', NSUM(3000)
    END
    RECURSIVE FUNCTION NSUM(N) RESULT(K)
    K = 0
    IF (N .GT. 0) K = N + NSUM(N - 1)
    END`);
  await student.follow({ source });
  await student.press('Run');
  expect(await output()).toBe('4501500\n');
});

test('a mistake is marked as it is typed', async () => {
  await student.follow({ source: '      X = 1\n' });
  await student.append('      Y = (X\n      END\n');
  await page.locator('.cm-lint-marker-error').waitFor();
  expect(await student.answer()).toBe('');
});

test('a remedy is applied with one click, and undone with one key', async () => {
  await student.choose('04-reduction-broken.f');
  const original = await student.source();
  await student.press('Check');
  expect(await student.press(/^Apply/)).toMatch(/^No errors/);
  expect(await student.source()).toContain('C$OMP PARALLEL DO REDUCTION(+:TOTAL)');
  await page.locator('.cm-content').focus();
  await page.keyboard.press('ControlOrMeta+z');
  expect(await student.source()).toBe(original);
});

async function move(...threads) {
  for (const thread of threads) {
    const before = await page.textContent('.count');
    await page.getByTitle(`Let thread ${thread} move`).click();
    await page.locator('.count', { hasNotText: new RegExp(`^${before}$`) }).waitFor();
  }
  return page.textContent('.now p');
}

test('a student makes a race happen, goes back through it, and shares it', async () => {
  await student.choose('04-reduction-broken.f');
  await student.press('Step');
  expect(await move(0, 1, 1, 0)).toBe("thread 0 writes TOTAL = 1, losing thread 1's update");
  expect(await student.texts('.table .memory')).toEqual(['1']);
  expect(await page.textContent('.cm-line.moved')).toContain('TOTAL = TOTAL + I');
  while ((await student.texts('.table .memory'))[0] === '1') await page.keyboard.press('ArrowLeft');
  expect(await student.texts('.table .memory')).toEqual(['3']);

  await student.press('Share');
  await page.goto(await page.getByLabel('Link', { exact: true }).inputValue());
  await student.button(/Fixed schedule/).waitFor();
  await student.press('Run');
  expect(await output()).toBe('The total is 33\n');
});

test('in the run of a finding, a student goes back and lets another thread move', async () => {
  await student.choose('04-reduction-broken.f');
  await student.press('Check');
  await student.press('Step through it');
  expect(await page.textContent('.now.bad p')).toMatch(/losing thread \d's update/);
  const loser = /\d/.exec(await page.textContent('.now p'))[0];
  await student.press(/Back/);
  const other = page.locator(`.choice[aria-disabled=false]:not([title*="thread ${loser}"])`);
  const chosen = /\d/.exec(await other.first().getAttribute('title'))[0];
  expect(await move(chosen)).toMatch(`thread ${chosen} `);
});

test('a missing FLUSH opens at its stale read', async () => {
  await student.choose('15-flush-list-broken.f');
  await student.press('Check');
  await student.press('Step through it');
  expect(await page.textContent('.now.bad p')).toMatch(/reads LETTER = 0, which is stale/);
  expect((await student.texts('.table .stale')).length).toBeGreaterThan(0);
});

test('under relaxed memory a student makes a read stale', async () => {
  await student.choose('15-flush-list-broken.f');
  await page.getByLabel('Memory').selectOption('relaxed');
  await student.press('Step');
  expect(await move(0, 0, 1)).toBe('thread 1 reads FLAG = 1');
  expect(await student.texts('.table .unflushed')).toEqual(['42not flushed']);
  await student.press('Make this read stale');
  await page.getByText('reads FLAG = 0').first().waitFor();
});

test('the timeline is the page of --trace', async () => {
  await student.choose('11-ordered-schedule-slow.f');
  await student.set('Seed', 1);
  await student.press('Timeline');
  const insight = page.frameLocator('.timeline').locator('.insight');
  expect(await insight.textContent()).toContain('keeps only 1.3 of 4 threads at work');
  await student.press(/Back to the editor/);
});

test('names, source, output and findings stay text', async () => {
  await student.follow({ source: `      PRINT '(A)', '${MARKUP}'\n      END\n` });
  await student.press('Run');
  expect(await output()).toBe(`${MARKUP}\n`);
  await student.follow({ source: `      ${MARKUP}\n      END\n` });
  await student.press('Check');
  expect(await page.textContent('.finding pre')).toContain(MARKUP);
  expect(await page.locator('main img, main script').count()).toBe(0);
});

test('edits outlast a reload, a lesson and a link; a shared link carries them', async () => {
  await student.choose('04-reduction.f');
  const original = await student.source();
  await student.append('C     mine');
  await student.set('Threads', 3);
  await student.press('Share');
  const link = await page.getByLabel('Link', { exact: true }).inputValue();
  await student.choose('01-hello.f');
  await student.follow({ source: '      END\n' });
  await student.choose('04-reduction.f');
  await page.reload();
  await student.ready();
  expect(await student.source()).toBe(`${original}C     mine`);
  await student.press('Revert');
  expect(await student.source()).toBe(original);

  await page.goto(link);
  await page.getByText('C     mine').waitFor();
  expect(await page.getByLabel('Threads').inputValue()).toBe('3');
  await page.goto(link.slice(0, -9));
  await page.getByText('This link is cut').waitFor();
});

test('the keyboard alone runs a program, and Tab leaves the editor', async () => {
  await student.choose('04-reduction.f');
  await page.locator('.cm-content').focus();
  await page.keyboard.press('ControlOrMeta+Enter');
  await student.answer();
  expect(await output()).toBe(fs.readFileSync(path.join(COURSE, '04-reduction.out'), 'utf8'));
  await page.keyboard.press('Tab');
  expect(await page.locator(':focus').getAttribute('aria-label')).toBe('Threads');
});

test('on a phone nothing is wider than the screen', async () => {
  await page.setViewportSize({ width: 360, height: 740 });
  await student.choose('09-locks-broken.f');
  await student.press('Check');
  expect(await page.evaluate(() => globalThis.document.documentElement.scrollWidth)).toBe(360);
});
