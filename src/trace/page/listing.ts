/** A pane of numbered lines, for the source and for the output. Only those near the view exist. */

import { element } from './dom.js';

const ROW_HEIGHT = 18;
const SPARE_ROWS = 300;

export interface ListedLine {
  margin: string;
  text: string;
  /** Class names for the style sheet. */
  style: string;
}

export class Listing {
  readonly root: HTMLElement;
  private readonly rows = element('div', 'rows');
  private readonly scroller: HTMLElement;
  private marked = new Set<number>();
  private first = 0;

  constructor(
    name: string,
    heading: string,
    private readonly lines: ListedLine[],
    choose: (index: number) => void,
  ) {
    const content = element('div', '', this.rows);
    content.style.height = `${lines.length * ROW_HEIGHT}px`;
    this.scroller = element('div', 'listing', content);
    this.scroller.tabIndex = 0;
    this.root = element('section', name, element('h2', '', heading), this.scroller);
    this.rows.addEventListener('click', ({ target }) => {
      const row = [...this.rows.children].findIndex((child) => child.contains(target as Node));
      // A drag that selects text is not a choice.
      if (row >= 0 && getSelection()?.isCollapsed !== false) choose(this.first + row);
    });
    this.scroller.addEventListener('scroll', () => {
      if (Math.abs(this.firstWanted - this.first) > SPARE_ROWS / 2) this.render();
    });
    this.render();
  }

  /** Highlights these lines, and brings the first into view. */
  mark(indexes: number[]): void {
    this.marked = new Set(indexes);
    if (indexes.length > 0) this.reveal(indexes[0]);
    this.render();
  }

  reveal(index: number): void {
    const { scroller } = this;
    const top = index * ROW_HEIGHT - scroller.scrollTop;
    if (top < 0 || top + 2 * ROW_HEIGHT > scroller.clientHeight) {
      scroller.scrollTop = (index - 2) * ROW_HEIGHT;
    }
  }

  private get firstWanted(): number {
    return Math.max(0, Math.floor(this.scroller.scrollTop / ROW_HEIGHT) - SPARE_ROWS);
  }

  private render(): void {
    const first = (this.first = this.firstWanted);
    const rows = this.lines
      .slice(first, first + 3 * SPARE_ROWS)
      .map(({ margin, text, style }, i) => {
        const classes = `row ${style} ${this.marked.has(first + i) ? 'marked' : ''}`;
        return element(
          'div',
          classes,
          element('span', 'margin', margin),
          element('span', 'text', text),
        );
      });
    this.rows.style.top = `${first * ROW_HEIGHT}px`;
    this.rows.replaceChildren(...rows);
  }
}
