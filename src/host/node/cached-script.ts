/**
 * Runs one of the build's bundles from the bytecode that the build left beside it. Compiling the
 * bundles would take longer than a small program does. Without bytecode that fits, V8 compiles the
 * text as usual.
 */

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';
import { readBytecode } from './bytecode.js';

/** The text of such a bundle is one function. */
type Bundle = (require: NodeJS.Require, url: string) => void;

export function runBundle(name: string): void {
  const filename = fileURLToPath(new URL(name, import.meta.url));
  const text = readFileSync(filename);
  const cachedData = readBytecode(`${filename}.bytecode`, text);
  const script = new Script(text.toString(), { filename, cachedData });
  (script.runInThisContext() as Bundle)(createRequire(filename), import.meta.url);
}
