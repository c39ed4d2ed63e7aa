/** Globs, over names and over the disk. They use `/` on every system. */

import { createRequire } from 'node:module';
import path from 'node:path';
import type Picomatch from 'picomatch';
import { filesUnder, kindOf, withSlashes } from './folders.js';

let loaded: typeof Picomatch | undefined;

export class Globs {
  private readonly matchers = new Map<string, (name: string) => boolean>();
  private readonly listings = new Map<string, string[]>();
  private readonly matching = new Map<string, string[]>();

  /** It is loaded only for a pattern, so that a plain run starts no later. */
  private get picomatch(): typeof Picomatch {
    return (loaded ??= createRequire(import.meta.url)('picomatch') as typeof Picomatch);
  }

  /** A pattern also matches its own text, so that `a(1).f` needs no escapes. */
  matches(pattern: string, name: string): boolean {
    let matcher = this.matchers.get(pattern);
    if (!matcher) this.matchers.set(pattern, (matcher = this.picomatch(pattern, { dot: true })));
    return path.posix.normalize(pattern).replace(/\/$/, '') === name || matcher(name);
  }

  /** Whether the pattern matches a case by its file, by its name or by a folder that holds it. */
  selects(pattern: string, file: string, name: string): boolean {
    const parts = file.split('/');
    const folders = parts.slice(1).map((_, index) => parts.slice(0, index + 1).join('/'));
    return [file, name, ...folders].some((candidate) => this.matches(pattern, candidate));
  }

  /** The files that a pattern names from `root`, sorted. A folder stands for all that it holds. */
  files(root: string, pattern: string): string[] {
    const key = `${root}\0${pattern}`;
    let files = this.matching.get(key);
    if (!files) this.matching.set(key, (files = this.search(root, pattern)));
    return files;
  }

  private search(root: string, pattern: string): string[] {
    const literal = path.resolve(root, pattern);
    if (kindOf(literal)) return kindOf(literal) === 'file' ? [literal] : this.listing(literal);
    const { base, glob } = this.picomatch.scan(pattern);
    const folder = path.resolve(root, base);
    if (glob === '' || kindOf(folder) !== 'folder') return [];
    return this.listing(folder).filter((file) =>
      this.matches(glob, withSlashes(path.relative(folder, file))),
    );
  }

  private listing(folder: string): string[] {
    let files = this.listings.get(folder);
    if (!files) this.listings.set(folder, (files = [...filesUnder(folder)].filter(kindOf)));
    return files;
  }
}
