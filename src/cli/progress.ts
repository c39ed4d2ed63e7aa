/** One line of progress on standard error, if that is a terminal. */

import { printable } from '../diagnostics/render-text.js';
import { isTerminal, print } from './stdio.js';

/** A command that ends sooner than this shows nothing. */
const REDRAW_MILLISECONDS = 100;

const ERASE_LINE = '\r\x1b[K';

export class ProgressLine {
  private readonly enabled = process.env.TERM !== 'dumb' && isTerminal('stderr');
  private drawnAt = performance.now();
  private visible = false;

  /** May be called as often as is convenient. */
  show(text: string): void {
    if (!this.enabled || performance.now() - this.drawnAt < REDRAW_MILLISECONDS) return;
    this.drawnAt = performance.now();
    this.visible = true;
    // A line that wraps could not be erased.
    const width = (process.stderr.columns || 80) - 1;
    print('stderr', ERASE_LINE + printable(text).slice(0, width));
  }

  /** Call this before anything else is printed. */
  clear(): void {
    if (this.visible) print('stderr', ERASE_LINE);
    this.visible = false;
  }
}
