/** Colours Fortran, a line at a time. It only has to look right: the engine does the reading. */

import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import type { StringStream } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import type { Work } from '../../work.js';

const KEYWORDS = new Set(
  `allocatable allocate associate backspace block call case character class close common complex
  contains continue cycle data deallocate default dimension do double elemental else elseif end enddo
  endif entry equivalence exit external forall format function go goto if implicit include inquire
  integer intent interface intrinsic logical module namelist none nullify only open optional parameter
  pointer precision print private procedure program public pure read real recursive result return
  rewind save select stop subroutine target then type use where while write`.split(/\s+/),
);

const LAST_COLUMN = 72;

function rest(stream: StringStream, style: string): string {
  stream.skipToEnd();
  return style;
}

function code(stream: StringStream): string | null {
  if (stream.eatSpace()) return null;
  if (stream.match(/^!\$omp/i)) return rest(stream, 'meta');
  if (stream.match(/^!\$(?= )/)) return 'meta';
  if (stream.eat('!')) return rest(stream, 'comment');
  if (stream.match(/^('[^']*'?|"[^"]*"?)/)) return 'string';
  if (stream.match(/^\.[a-z]+\./i)) return 'keyword';
  if (stream.match(/^(\d+(\.(?![a-z]+\.)\d*)?|\.\d+)([ed][+-]?\d+)?/i)) return 'number';
  if (stream.match(/^[a-z]\w*/i))
    return KEYWORDS.has(stream.current().toLowerCase()) ? 'keyword' : null;
  stream.next();
  return null;
}

function fixedForm(stream: StringStream): string | null {
  if (stream.pos >= LAST_COLUMN) return rest(stream, 'invalid');
  if (!stream.sol()) return code(stream);
  if (stream.match(/^[c*!]\$omp.{0,67}/i) || stream.match(/^[c*!]\$(?= )/i)) return 'meta';
  if (stream.match(/^[c*!]/i)) return rest(stream, 'comment');
  return stream.match(/^ {5}[^ 0]/) ? 'keyword' : code(stream);
}

const STYLE = HighlightStyle.define(
  (['meta', 'comment', 'string', 'keyword', 'number', 'invalid'] as const).map((name) => {
    return { tag: tags[name], class: `fortran-${name}` };
  }),
);

export function fortran(form: Work['form']): Extension {
  return [
    StreamLanguage.define({ token: form === 'fixed' ? fixedForm : code }),
    syntaxHighlighting(STYLE),
    // The style sheet draws the column guides.
    EditorView.editorAttributes.of({ class: `${form}-form` }),
  ];
}
