/** The exported site, under a sub-path of a host that sets no headers. */

import fs from 'node:fs';
import path from 'node:path';
import { run } from '../../dist/index.js';
import { launchChromium, launchFirefox } from '../support/browsers.js';
import { ompf, ROOT, scratch } from '../support/ompf.js';
import { Student } from './student.js';
import { hosted } from './support.js';

const site = scratch();
const inCourse = (name) => path.join(ROOT, 'programs', name);

beforeAll(() => ompf(['playground', '--export', site]));

async function visit(options, use) {
  const [browser, host] = await Promise.all([launchChromium(), hosted(site)]);
  try {
    await use(await Student.at(browser, host.url, options), host);
  } finally {
    host.close();
    await browser.close();
  }
}

test('Chromium runs threads, a seed and a check, with the host gone', () =>
  visit({}, async (student, host) => {
    await student.ready();
    host.close();
    await student.page.reload();
    await student.ready();

    await student.choose('10-ordered.f');
    await student.press('Run');
    expect(await student.texts('.output')).toEqual([
      fs.readFileSync(inCourse('10-ordered.out'), 'utf8'),
    ]);

    await student.choose('04-reduction-broken.f');
    await student.set('Seed', 4);
    await student.press('Run');
    const { stdout } = await run({ files: [inCourse('04-reduction-broken.f')], env: {}, seed: 4 });
    expect(await student.texts('.output')).toEqual([stdout]);
    await student.press('Check');
    expect(await student.texts('.finding strong')).toEqual(['error[data-race]']);
    expect(student.incidents).toEqual([]);
  }));

test('without a service worker, the page says why nothing can run', () =>
  visit({ serviceWorkers: 'block' }, async (student) => {
    await student.page.getByText(/Threads need shared memory, but .* service worker/).waitFor();
    expect(await student.button('Run').isDisabled()).toBe(true);
    expect(await student.source()).toContain('PROGRAM');
  }));

test('Firefox runs threads and a check, with the host gone', async () => {
  const [browser, host] = await Promise.all([launchFirefox(), hosted(site)]);
  try {
    const page = await browser.newPage();
    page.setDefaultTimeout(90_000);
    const ready = () => page.waitForSelector('#actions button:enabled');
    async function press(name, lesson, selector) {
      await page.select('#menu', `ompf/${lesson}`);
      await page.click(`#actions ::-p-text(${name})`);
      await page.waitForSelector('#status:not(.busy)');
      return page.$$eval(selector, (all) => all.map(({ textContent }) => textContent));
    }
    // The page reloads itself, which would cut a plain navigation short.
    await page.evaluate((url) => void (globalThis.location.href = url), host.url);
    await ready();
    host.close();
    await page.reload();
    await ready();
    const expected = fs.readFileSync(inCourse('10-ordered.out'), 'utf8');
    expect(await press('Run', '10-ordered.f', '.output')).toEqual([expected]);
    expect(await press('Check', '04-reduction-broken.f', '.finding strong')).toEqual([
      'error[data-race]',
    ]);
  } finally {
    host.close();
    await browser.close();
  }
});
