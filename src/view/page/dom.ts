/** Text reaches the page only as text nodes and attribute values, never as markup. */

export const byId = <Kind extends HTMLElement = HTMLElement>(id: string): Kind => document.getElementById(id) as Kind;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: { className?: string; title?: string; type?: string; checked?: boolean } = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const grouped = (count: number): string => count.toLocaleString('en');

/** A coordinate with just the digits that tell apart places a length apart, however far it is from the origin. */
export function roundedTo(value: number, length: number): number {
  const digits = Math.ceil(Math.log10(Math.abs(value) / length)) + 1;
  return digits > 0 ? Number(value.toPrecision(Math.min(digits, 17))) : 0;
}

/** Of a kind of cell. */
export const singular = (kinds: string): string => kinds.replace(/s$/, '').replace(/hedra$/, 'hedron');
