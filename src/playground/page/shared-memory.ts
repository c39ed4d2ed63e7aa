/** Gets the page shared memory, which threads need, or finds out why it cannot be had. */

const RELOADED = 'ompf:reloaded';

async function installServiceWorker(): Promise<void> {
  const { installing } = await navigator.serviceWorker.register('service-worker.js');
  await new Promise<void>((resolve, reject) => {
    if (installing === null) return resolve();
    installing.addEventListener('statechange', () => {
      if (installing.state === 'activated') resolve();
      if (installing.state === 'redundant') reject(new Error('it could not fetch the site'));
    });
  });
}

/** Yields the obstacle, if there is one. On a static host it may reload the page, once. */
export async function secureSharedMemory(isStatic: boolean): Promise<string | undefined> {
  const mayInstall = isStatic && 'serviceWorker' in navigator;
  if (crossOriginIsolated) {
    // Now it only keeps the site for use offline.
    if (mayInstall) void installServiceWorker().catch(() => undefined);
    if (mayInstall) sessionStorage.removeItem(RELOADED);
    return 'WebAssembly' in globalThis ? undefined : 'this browser has WebAssembly turned off.';
  }
  if (!isSecureContext) return 'a browser gives it only to a page on HTTPS, or on this computer.';
  if (top !== self) return 'this page is inside another. Open it in a tab of its own.';
  if (!isStatic) return 'something between ompf and the browser has removed the isolation headers.';
  const needs = 'this host sends no isolation headers, and the service worker that would add them';
  try {
    await installServiceWorker();
    if (sessionStorage.getItem(RELOADED) !== null) {
      sessionStorage.removeItem(RELOADED);
      return `${needs} had no effect. Try another browser.`;
    }
    sessionStorage.setItem(RELOADED, '');
  } catch {
    return `${needs} could not start. A private window, or blocking site data, has this effect.`;
  }
  location.reload();
  return new Promise(() => undefined);
}
