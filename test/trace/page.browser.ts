/** The page of a trace, in headless Chromium. */

import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { run } from '../../dist/index.js';
import { launchChromium } from '../support/browsers.js';
import { fortran, scratch } from '../support/ompf.js';
import { AWKWARD_SOURCE, LOCK_KEPT, manyIterations, MARKUP, orderedLoop } from './programs.js';

const WORK = [0, 114, 178];

let browser;
let page;
/** Errors, breaches of the policy, dialogs and requests: a page must cause none. */
let incidents;

beforeAll(async () => {
  browser = await launchChromium();
});

afterAll(() => browser?.close());

afterEach(async () => {
  await page.close();
  expect(incidents).toEqual([]);
});

async function open(options, device = {}) {
  const trace = path.join(scratch(), 'trace.html');
  await run({ env: {}, threads: 4, trace, ...options });
  const url = pathToFileURL(trace).href;
  incidents = [];
  page = await browser.newPage({
    viewport: { width: 1280, height: 800 },
    offline: true,
    ...device,
  });
  page.on('pageerror', (error) => incidents.push(error.message));
  page.on('console', (message) => incidents.push(message.text()));
  page.on('dialog', (dialog) => incidents.push(dialog.message()));
  page.on('request', (request) => request.url() !== url && incidents.push(request.url()));
  await page.goto(url);
  await page.getByText('Showing').waitFor();
}

const texts = (selector) => page.locator(selector).allTextContents();

async function status() {
  await page.evaluate(() => new Promise((resolve) => globalThis.requestAnimationFrame(resolve)));
  return page.textContent('.status');
}

/** A place in the row of work of a lane, at a share of the time that is in view. */
async function spot(lane, lanes, share) {
  const { x, y, width, height } = await page.locator('canvas').boundingBox();
  return [x + 92 + share * (width - 106), y + 26 + ((lane + 0.82) * (height - 30)) / lanes];
}

function colourAt([x, y]) {
  return page.locator('canvas').evaluate(
    (canvas, [x, y]) => {
      const { left, top } = canvas.getBoundingClientRect();
      // Chromium warns of repeated reads from the page's own canvas.
      const pixel = new globalThis.OffscreenCanvas(1, 1).getContext('2d');
      pixel.drawImage(canvas, Math.ceil(left - x), Math.ceil(top - y));
      return [...pixel.getImageData(0, 0, 1, 1).data].slice(0, 3);
    },
    [x, y],
  );
}

const STAIRCASE = { source: fortran(orderedLoop('STATIC')), seed: 1 };

test('STATIC shows as a staircase of work, with waits at the gate beneath it', async () => {
  await open(STAIRCASE);
  expect(await page.textContent('.insight')).toContain('keeps only 1.3 of 4 threads at work');
  expect(await texts('.legend li')).toContain('waiting at the ORDERED gate');
  expect(await colourAt(await spot(0, 4, 0.2))).toEqual(WORK);
  expect(await colourAt(await spot(3, 4, 0.2))).not.toEqual(WORK);
  expect(await colourAt(await spot(3, 4, 0.96))).toEqual(WORK);
  await page.mouse.move(...(await spot(3, 4, 0.4)));
  expect(await page.textContent('.tooltip strong')).toBe('wait at the ORDERED gate I=100');
  expect(await texts('.tooltip code')).toContain('5: C$OMP ORDERED');
});

test('lanes, source and output are linked both ways', async () => {
  await open(STAIRCASE);
  const picture = async () => (
    await status(),
    page.locator('canvas').evaluate((c) => c.toDataURL())
  );
  const plain = await picture();
  await page.mouse.click(...(await spot(1, 4, 0.4)));
  expect(await texts('.source .marked .margin')).toEqual(['2', '5']);
  expect(await page.textContent('.tooltip')).toMatch(/I=50.*for 1 s.*before line 5/);

  await page.locator('.output .row').last().click();
  expect(await texts('.source .marked .margin')).toEqual(['6']);
  await page.locator('.source .row').nth(5).click();
  expect(await texts('.output .marked')).toHaveLength(12);
  expect(await picture()).not.toBe(plain);
  await page.keyboard.press('Escape');
  expect(await texts('.marked')).toEqual([]);
  expect(await picture()).toBe(plain);
});

test('on a phone a tap shows the times of a block, and they stay', async () => {
  await open(STAIRCASE, { viewport: { width: 390, height: 800 }, hasTouch: true });
  await page.touchscreen.tap(...(await spot(1, 4, 0.4)));
  await status();
  expect(await page.locator('.tooltip').isVisible()).toBe(true);
  expect(await page.textContent('.tooltip')).toMatch(/thread 1, at .* for 1 s/);
});

test("a repeated loop's link shows all of its executions", async () => {
  const source = fortran(`
    CALL SLEEP(20)
    DO K = 1, 5
      C$OMP PARALLEL DO
      DO I = 1, 4
        CALL SLEEP(2)
      END DO
    END DO
    CALL SLEEP(20)
    END`);
  await open({ source, seed: 1 });
  await page.keyboard.press('0');
  await page
    .getByRole('button', { name: /line 3, 5 times/ })
    .first()
    .click();
  const [length, from] = /Showing ([\d.]+) s of .* from ([\d.]+)/
    .exec(await status())
    .slice(1)
    .map(Number);
  expect(from).toBeLessThanOrEqual(20);
  expect(from + length).toBeGreaterThanOrEqual(30);
  expect(length).toBeLessThan(15);
});

test('buttons, keys and the mouse zoom and pan', async () => {
  await open(STAIRCASE);
  const view = async () => {
    const [, length, from] = /Showing ([\d.]+) s of .* from ([\d.]+)/.exec(await status());
    return [Number(length), Number(from)];
  };
  const [whole] = await view();
  await page.getByTitle('Zoom in').click();
  const [length, from] = await view();
  expect(length).toBeCloseTo(whole / 1.6, 1);
  await page.keyboard.press('ArrowRight');
  const [, later] = await view();
  expect(later).toBeCloseTo(from + 0.15 * length, 1);
  await page.mouse.move(...(await spot(0, 4, 0.5)));
  await page.mouse.down();
  await page.mouse.move(...(await spot(0, 4, 0.6)));
  await page.mouse.up();
  expect((await view())[1]).toBeCloseTo(later - 0.1 * length, 1);
  await page.mouse.wheel(0, -120);
  await page.getByText(/Showing 3\.5\d s/).waitFor();
  await page.keyboard.press('0');
  expect(await view()).toEqual([whole, 0]);
});

test('the keyboard reaches the blocks, and leaves the arrows to a pane that has the focus', async () => {
  await open(STAIRCASE);
  await page.locator('canvas').focus();
  for (const key of ['ArrowDown', 'ArrowDown', '+']) await page.keyboard.press(key);
  const headings = new Set();
  for (let i = 0; i < 12; i++) {
    await page.keyboard.press('ArrowRight');
    headings.add(await page.textContent('.tooltip strong'));
  }
  expect(headings).toContain('wait at the ORDERED gate I=40');
  await page.locator('.source .listing').focus();
  const before = await status();
  await page.keyboard.press('ArrowRight');
  expect(await status()).toBe(before);
});

test('the names of the threads are light on a dark theme', async () => {
  await open(STAIRCASE);
  await page.emulateMedia({ colorScheme: 'dark' });
  await page.waitForFunction(() => globalThis.matchMedia('(prefers-color-scheme: dark)').matches);
  await status();
  await status();
  const [, y] = await spot(0, 4, 0);
  const reds = [];
  for (let x = 20; x < 80; x += 2) reds.push((await colourAt([x, y - 14]))[0]);
  expect(Math.min(...reds)).toBe(0x14);
  expect(Math.max(...reds)).toBeGreaterThan(150);
});

test('the lanes shrink to fit the window', async () => {
  await open({ ...STAIRCASE, threads: 6 });
  const hidden = () =>
    page.locator('.lanes').evaluate((all) => all.scrollHeight - all.clientHeight);
  expect(await hidden()).toBe(0);
  await page.setViewportSize({ width: 1280, height: 640 });
  await status();
  expect(await hidden()).toBe(0);
});

test('a deadlock is named, with its line and where each thread was', async () => {
  await open({ source: fortran(LOCK_KEPT) });
  expect(await page.textContent('.insight.failed')).toContain('error[deadlock]');
  expect(await texts('.source .failed .margin')).toEqual(['7']);
  expect(await page.textContent('.ending')).toContain('thread 1: wait for lock DOOR, line 7');
});

test('source, output and file names stay text', async () => {
  await open({ files: [{ name: `${MARKUP}.f`, text: AWKWARD_SOURCE }] });
  expect(await page.title()).toContain(MARKUP);
  expect((await texts('.source .text'))[0]).toBe(`C     ${MARKUP}`);
  expect(await texts('.output .text')).toEqual([MARKUP, 'a\\u2028b\\u202ec', 'café']);
  expect(await page.locator('img').count()).toBe(0);
  expect(await page.locator('script').count()).toBe(2);
});

test('a million events can be zoomed into, down to one iteration', async () => {
  await open({ source: fortran(manyIterations(1_200_000)), seed: 1 });
  expect(await page.textContent('.dropped')).toMatch(/iterations came after .* were dropped/);
  const place = await spot(0, 2, 0.3);
  expect(await colourAt(place)).toEqual(WORK);
  await page.mouse.dblclick(...place);
  await page.mouse.move(...(await spot(0, 2, 0.5)));
  expect(await page.textContent('.tooltip strong')).toMatch(/^I=\d+$/);
  expect(await status()).not.toMatch(/Showing (.*) of \1,/);
});
