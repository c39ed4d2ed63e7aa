/**
 * Runs one of the build's bundles from the bytecode that the build left beside it. Compiling the
 * bundles would take longer than a small program does. V8 refuses bytecode of another version, and
 * then compiles the text as usual.
 */

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';

/** The text of such a bundle is one function. */
type Bundle = (require: NodeJS.Require, url: string) => void;

function bytecodeOf(filename: string): Buffer | undefined {
  try {
    return readFileSync(`${filename}.bytecode`);
  } catch {
    return undefined;
  }
}

export function runBundle(name: string): void {
  const filename = fileURLToPath(new URL(name, import.meta.url));
  const text = readFileSync(filename, 'utf8');
  const script = new Script(text, { filename, cachedData: bytecodeOf(filename) });
  (script.runInThisContext() as Bundle)(createRequire(filename), import.meta.url);
}
