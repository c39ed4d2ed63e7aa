/** Starts a headless browser: that of $CHROMIUM or $FIREFOX, or else the one on the PATH. */

import fs from 'node:fs';
import path from 'node:path';
import { chromium } from 'playwright-core';
import puppeteer from 'puppeteer-core';

function find(variable, ...names) {
  const folders = process.env.PATH.split(path.delimiter);
  const onPath = names.flatMap((name) => folders.map((folder) => path.join(folder, name)));
  const found = process.env[variable] ?? onPath.find((file) => fs.existsSync(file));
  if (found === undefined) throw new Error(`install ${names[0]}, or set ${variable}`);
  return found;
}

export function launchChromium() {
  const args = ['--disable-gpu', '--disable-quic', '--disable-background-networking'];
  return chromium.launch({ executablePath: find('CHROMIUM', 'chromium'), args });
}

/** Playwright drives only its own build of Firefox, so this is a browser of Puppeteer's. */
export function launchFirefox() {
  const executablePath = find('FIREFOX', 'firefox-esr', 'firefox');
  return puppeteer.launch({ browser: 'firefox', executablePath, timeout: 90_000 });
}
