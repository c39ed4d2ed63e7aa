/** Shows in the editor where each thread is. */

import { RangeSet, StateEffect, StateField, type Extension, type Text } from '@codemirror/state';
import { Decoration, EditorView, gutter, GutterMarker } from '@codemirror/view';
import { element } from '../../../trace/page/dom.js';

export interface ThreadPlace {
  thread: number;
  line: number;
  /** Whether this is the step that is shown, and not where the thread is now. */
  moved: boolean;
}

const COLOURS = 6;

/** The class that gives an element the colour of a thread. */
export function colourOf(thread: number): string {
  return `thread-${thread % COLOURS}`;
}

export function badge(thread: number): HTMLElement {
  return element('span', `badge ${colourOf(thread)}`, `${thread}`);
}

class Badges extends GutterMarker {
  constructor(private readonly threads: number[]) {
    super();
  }

  override toDOM(): Node {
    return element('span', '', ...this.threads.map(badge));
  }
}

export const setPlaces = StateEffect.define<ThreadPlace[]>();

const places = StateField.define<ThreadPlace[]>({
  create: () => [],
  update: (value, { effects, docChanged }) =>
    effects.find((effect) => effect.is(setPlaces))?.value ?? (docChanged ? [] : value),
});

function startOf(doc: Text, line: number): number {
  return doc.line(Math.max(1, Math.min(doc.lines, line))).from;
}

export const threadMarks: Extension = [
  places,
  gutter({
    class: 'thread-gutter',
    markers({ state }) {
      const all = state.field(places).filter(({ moved }) => !moved);
      const markers = [...new Set(all.map(({ line }) => line))].map((line) => {
        const here = all.filter((place) => place.line === line).map(({ thread }) => thread);
        return new Badges(here).range(startOf(state.doc, line));
      });
      return RangeSet.of(markers, true);
    },
  }),
  EditorView.decorations.compute([places], (state) => {
    const place = state.field(places).find(({ moved }) => moved);
    if (place === undefined) return Decoration.none;
    const mark = Decoration.line({ class: `moved ${colourOf(place.thread)}` });
    return Decoration.set(mark.range(startOf(state.doc, place.line)));
  }),
];
