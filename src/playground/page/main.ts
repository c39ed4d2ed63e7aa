/** The entry of the page. */

import type { Site } from '../course.js';
import { notify } from './parts.js';
import { Playground } from './playground.js';
import { secureSharedMemory } from './shared-memory.js';
import { Shelf } from './shelf.js';

async function loadSite(): Promise<Site | undefined> {
  try {
    return (await (await fetch('site.json')).json()) as Site;
  } catch {
    return undefined;
  }
}

async function start(): Promise<void> {
  const site = await loadSite();
  if (site === undefined) {
    return notify(
      location.protocol === 'file:'
        ? 'A browser gives no threads to a page that is opened as a file. Put this folder on a web server, or type: ompf playground'
        : 'The lessons could not be loaded. Reload the page.',
    );
  }
  const obstacle = await secureSharedMemory(site.isStatic);
  const playground = new Playground(new Shelf(site.courses));
  await playground.open();
  if (obstacle) notify(`Programs cannot run here. Threads need shared memory, but ${obstacle}`);
  else playground.enable();
}

void start();
