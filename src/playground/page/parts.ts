/** The elements of index.html, and the notice at its top. */

import { button, element } from '../../trace/page/dom.js';

export function part<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

export function notify(...content: (Node | string)[]): void {
  const notice = part('notice');
  const dismiss = button('Close', 'Close this notice', () => notice.replaceChildren());
  notice.replaceChildren(element('p', '', ...content), dismiss);
}

/** A link that saves these bytes as a file. They are never shown as a page of this site. */
export function download(text: string, name: string, bytes: () => BlobPart): HTMLElement {
  return button(text, `Save ${name}`, () => {
    const link = element('a', '');
    link.href = URL.createObjectURL(new Blob([bytes()], { type: 'application/octet-stream' }));
    link.download = name;
    link.click();
    URL.revokeObjectURL(link.href);
  });
}
