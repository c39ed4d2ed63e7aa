/** Builds elements. A string only ever becomes a text node, so nothing here can make markup. */

type Child = Node | string | false | undefined;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children.filter((child) => child !== false && child !== undefined));
  return made;
}

export function button(text: string, description: string, action: () => void): HTMLButtonElement {
  const made = element('button', '', text);
  made.title = description;
  made.addEventListener('click', action);
  return made;
}
