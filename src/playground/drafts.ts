/**
 * The edits that a browser keeps. Each lesson's program and each link has a draft of its own, so
 * opening one never overwrites the edits of another. A draft is `{ "version": 1, "work": ... }`.
 */

import { workFrom, type Work } from './work.js';

const VERSION = 1;

/** The part of `localStorage` that is used. */
export interface Store {
  readonly length: number;
  key(index: number): string | null;
  getItem(key: string): string | null;
  setItem(key: string, value: string): void;
  removeItem(key: string): void;
}

export class Drafts {
  /** What the store has refused is kept here, until the page is closed. */
  private readonly unsaved = new Map<string, Work>();
  private readonly prefix: string;

  /** `site` keeps apart the playgrounds of one host. Without a store, nothing outlasts the page. */
  constructor(
    private readonly store: Store | undefined,
    site: string,
  ) {
    this.prefix = `ompf:${site}:draft:`;
  }

  ids(): string[] {
    const { store, prefix } = this;
    const keys = Array.from({ length: store?.length ?? 0 }, (_, i) => store?.key(i) ?? '');
    const stored = keys
      .filter((key) => key.startsWith(prefix))
      .map((key) => key.slice(prefix.length));
    return [...new Set([...stored, ...this.unsaved.keys()])].filter((id) => this.read(id)).sort();
  }

  read(id: string): Work | undefined {
    const { version, work } = this.stored(id);
    return this.unsaved.get(id) ?? (version === VERSION ? workFrom(work) : undefined);
  }

  /** Yields whether it will outlast the page. A draft of a later release is left as it is. */
  write(id: string, work: Work): boolean {
    this.unsaved.set(id, work);
    if (this.store === undefined || this.isLater(id)) return false;
    try {
      this.store.setItem(this.prefix + id, JSON.stringify({ version: VERSION, work }));
    } catch {
      return false;
    }
    return this.unsaved.delete(id);
  }

  remove(id: string): void {
    this.unsaved.delete(id);
    if (!this.isLater(id)) this.store?.removeItem(this.prefix + id);
  }

  private isLater(id: string): boolean {
    return Number(this.stored(id).version) > VERSION;
  }

  private stored(id: string): { version?: unknown; work?: unknown } {
    try {
      return Object(JSON.parse(this.store?.getItem(this.prefix + id) ?? '{}')) as object;
    } catch {
      return {};
    }
  }
}
