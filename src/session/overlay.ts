/** Runs that leave the user's files alone. */

import type { Host } from '../host/host.js';
import type { Settings } from './job.js';

/** Under the settings that `use` is given, a run sees the real files, and its changes vanish. */
export async function withOverlay<T>(
  host: Host,
  settings: Settings,
  use: (settings: Settings) => Promise<T>,
): Promise<T> {
  const folder = host.temporaryFolder();
  try {
    return await use({ ...settings, files: { ...settings.files, overlay: folder.path } });
  } finally {
    folder.remove();
  }
}
