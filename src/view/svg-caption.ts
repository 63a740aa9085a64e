/** The legend and the message under an SVG picture. */
import { colourAt, type Colouring, cssOf, FAULT, type Group, INK, RAMP, type Scale, tickText } from './colouring.js';

const PAD = 12;
const ROW = 20;
/** A generous width for a letter, since the viewer picks the font. */
const LETTER = 7.2;
const MOST_GROUPS = 40;
const BAR_WIDTH = 320;

/** XML forbids most control characters and lone surrogates, even as entities. */
export const escaped = (text: string): string =>
  text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ').replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** Lays out rows from `top` down. */
export class Caption {
  markup = '';
  private y: number;
  private readonly letters: number;

  constructor(
    private readonly width: number,
    private readonly top: number,
  ) {
    this.y = top + PAD / 2;
    this.letters = Math.max(Math.floor((width - 2 * PAD) / LETTER), 4);
  }

  get bottom(): number {
    return this.markup ? this.y + PAD / 2 : this.top;
  }

  legend(colouring: Colouring): void {
    if (!('groups' in colouring)) this.bar(colouring);
    else if (colouring.groups.size) this.swatches([...colouring.groups.values()]);
  }

  message(text: string): void {
    for (const line of text.match(new RegExp(`\\S.{0,${this.letters - 1}}(?=\\s|$)|\\S{${this.letters}}`, 'gu')) ??
      []) {
      this.text(PAD, line, FAULT);
      this.y += ROW;
    }
  }

  private text(x: number, text: string, colour = INK, anchor = 'start'): void {
    const style = `fill="${cssOf(colour)}" text-anchor="${anchor}"`;
    this.markup += `<text x="${Math.round(x)}" y="${this.y + 14}" ${style}>${escaped(text)}</text>\n`;
  }

  private swatches(groups: Group[]): void {
    const more = groups.length - MOST_GROUPS;
    const shown =
      more > 0 ? [...groups.slice(0, MOST_GROUPS), { label: `and ${more} more`, colour: 0xffffff }] : groups;
    let x = PAD;
    for (const { label, colour } of shown) {
      const text = label.length > this.letters - 2 ? `${label.slice(0, this.letters - 3)}…` : label;
      const width = 18 + Math.ceil(LETTER * text.length);
      if (x > PAD && x + width > this.width - PAD) [x, this.y] = [PAD, this.y + ROW];
      this.markup += `<rect x="${x}" y="${this.y + 4}" width="12" height="12" rx="2" fill="${cssOf(colour)}"/>\n`;
      this.text(x + 18, text);
      x += width + PAD;
    }
    this.y += ROW;
  }

  private bar(scale: Scale): void {
    const width = Math.min(BAR_WIDTH, this.width - 2 * PAD);
    const stops = RAMP.map((_, i) => i / (RAMP.length - 1)).map(
      (share) => `<stop offset="${share}" stop-color="${cssOf(colourAt(scale, share))}"/>`,
    );
    this.text(PAD, scale.label);
    this.y += ROW;
    this.markup += `<linearGradient id="ramp">${stops.join('')}</linearGradient>\n`;
    this.markup += `<rect x="${PAD}" y="${this.y}" width="${width}" height="10" fill="url(#ramp)"/>\n`;
    this.y += 10;
    ['start', 'middle', 'end'].forEach((anchor, i) =>
      this.text(PAD + (i * width) / 2, tickText(scale, i / 2), INK, anchor),
    );
    this.y += ROW;
  }
}
