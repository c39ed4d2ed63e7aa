/**
 * The service worker of an exported site. It adds the isolation headers, which a static host cannot,
 * and answers from its copy of the site when the network does not.
 */

import { ISOLATION_HEADERS } from '../isolation.js';

declare const self: ServiceWorkerGlobalScope;

/** The export puts this before the script. The digest makes a changed site a new service worker. */
declare const SITE: { files: string[]; digest: string };

/** A lecture hall's network may be there in name only. */
const PATIENCE_MILLISECONDS = 3000;

const { scope } = self.registration;
const family = `ompf ${scope} `;
const cacheName = family + SITE.digest;
const addresses = ['', ...SITE.files].map((file) => scope + file);

async function install(): Promise<void> {
  const cache = await caches.open(cacheName);
  await cache.addAll(addresses.map((address) => new Request(address, { cache: 'no-cache' })));
  await self.skipWaiting();
}

async function activate(): Promise<void> {
  const old = (await caches.keys()).filter((name) => name.startsWith(family) && name !== cacheName);
  await Promise.all(old.map((name) => caches.delete(name)));
}

async function respond(address: string): Promise<Response> {
  const fresh = fetch(address, { cache: 'no-cache' });
  const late = new Promise<undefined>((resolve) => setTimeout(resolve, PATIENCE_MILLISECONDS));
  const prompt = await Promise.race([fresh.catch(() => undefined), late]);
  const response = prompt?.ok
    ? prompt
    : ((await caches.match(address, { cacheName })) ?? (await fresh));
  const headers = new Headers(response.headers);
  for (const [name, value] of Object.entries(ISOLATION_HEADERS)) headers.set(name, value);
  return new Response(response.body, { status: response.status, headers });
}

self.addEventListener('install', (event) => event.waitUntil(install()));
self.addEventListener('activate', (event) => event.waitUntil(activate()));
self.addEventListener('fetch', (event) => {
  const address = event.request.url.replace(/[?#].*/s, '');
  // Other pages under the same path are left alone.
  if (addresses.includes(address)) event.respondWith(respond(address));
});
