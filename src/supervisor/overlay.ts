/** Runs that leave the user's files alone. */

import type { Host } from '../host/host.js';
import type { Settings } from './job.js';

/**
 * Under the settings that `use` is given, a run sees the real files, and its changes vanish: at the
 * end, and between one run and the next if `use` calls `discard`.
 */
export async function withOverlay<T>(
  host: Host,
  settings: Settings,
  use: (settings: Settings, discard: () => void) => Promise<T>,
): Promise<T> {
  const folder = host.temporaryFolder();
  try {
    return await use(
      { ...settings, files: { ...settings.files, overlay: folder.path } },
      folder.empty,
    );
  } finally {
    folder.remove();
  }
}
