/** The editor: CodeMirror, with ompf's diagnostics at their lines. Tab is left to move the focus. */

import { defaultKeymap, history, historyKeymap, isolateHistory } from '@codemirror/commands';
import { lintGutter, lintKeymap, setDiagnostics } from '@codemirror/lint';
import { Compartment, EditorState } from '@codemirror/state';
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from '@codemirror/view';
import type { Diagnostic, Fix, Place } from '../../../diagnostics/diagnostic.js';
import type { Work } from '../../work.js';
import { fortran } from './fortran.js';
import { setPlaces, threadMarks, type ThreadPlace } from './thread-marks.js';

/** These run the program, so the editor must not take them. */
const PAGE_KEYS = ['Mod-Enter', 'Shift-Mod-Enter'].map((key) => ({ key, run: () => true }));

export class Editor {
  private readonly view: EditorView;
  private readonly language = new Compartment();
  private form: Work['form'] = 'fixed';

  constructor(
    parent: HTMLElement,
    private readonly onEdit: (source: string) => void,
  ) {
    this.view = new EditorView({ parent });
  }

  /** Starts on another program, with nothing to undo. */
  open({ source, form }: Work): void {
    this.form = form;
    const extensions = [
      lintGutter(),
      lineNumbers(),
      threadMarks,
      history(),
      highlightSpecialChars(),
      keymap.of([...PAGE_KEYS, ...defaultKeymap, ...historyKeymap, ...lintKeymap]),
      this.language.of(fortran(form)),
      EditorState.tabSize.of(6),
      EditorView.contentAttributes.of({ 'aria-label': 'Fortran source' }),
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (docChanged) this.onEdit(state.doc.toString());
      }),
    ];
    this.view.setState(EditorState.create({ doc: source, extensions }));
  }

  /** Follows a change from elsewhere, in a way that can be undone. */
  show({ source, form }: Work): void {
    const { view } = this;
    if (form !== this.form) view.dispatch({ effects: this.language.reconfigure(fortran(form)) });
    this.form = form;
    if (source === view.state.doc.toString()) return;
    const changes = { from: 0, to: view.state.doc.length, insert: source };
    view.dispatch({ changes, annotations: isolateHistory.of('full') });
  }

  /** It is one change, for Ctrl-Z. */
  apply({ edits }: Fix): void {
    const changes = edits.map((edit) => ({ ...this.rangeOf(edit), insert: edit.text }));
    this.view.dispatch({ changes, annotations: isolateHistory.of('full') });
  }

  mark(diagnostics: Diagnostic[], onFix?: (fix: Fix) => void): void {
    const marks = diagnostics.map((diagnostic) => {
      const { severity, code, message, help, fix } = diagnostic;
      const text = help ? `${message}\nhelp: ${help}` : message;
      const actions = fix && onFix ? [{ name: 'Apply', apply: () => onFix(fix) }] : [];
      return { ...this.rangeOf(diagnostic), severity, source: code, message: text, actions };
    });
    this.view.dispatch(setDiagnostics(this.view.state, marks));
  }

  goTo(place: Place): void {
    const { from, to } = this.rangeOf(place);
    this.view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    this.view.focus();
  }

  showThreads(places: ThreadPlace[]): void {
    const { view } = this;
    view.dispatch({ effects: setPlaces.of(places) });
    const moved = places.find((place) => place.moved);
    if (moved === undefined) return;
    // Only the editor scrolls, so that on a phone the buttons stay under the thumb.
    const { top, height } = view.lineBlockAt(this.rangeOf({ ...moved, column: 1, length: 0 }).from);
    const { scrollTop, clientHeight } = view.scrollDOM;
    if (top < scrollTop || top + 2 * height > scrollTop + clientHeight)
      view.scrollDOM.scrollTop = top - clientHeight / 2;
  }

  /** Columns count characters, and the editor counts UTF-16 units. */
  private rangeOf({ line, column, length }: Omit<Place, 'file'>): { from: number; to: number } {
    const { doc } = this.view.state;
    if (line > doc.lines) return { from: doc.length, to: doc.length };
    const { from, text } = doc.line(Math.max(1, line));
    const offset = (columns: number) => from + [...text].slice(0, columns).join('').length;
    return { from: offset(column - 1), to: offset(column - 1 + length) };
  }
}
