/** The legend and the histogram. */
import {
  colourAt,
  type Colouring,
  cssOf,
  type Group,
  numberText,
  PLAIN,
  RAMP,
  type Scale,
  shareOf,
  tickText,
} from '../colouring.js';
import { byId, element, grouped } from './dom.js';
import { type Hidden, INTERIOR } from './exposure.js';

const BINS = 30;
const MOST_GROUPS = 500;

const ticksOf = (scale: Scale): HTMLElement[] =>
  [0, 0.5, 1].map((share) => element('span', {}, tickText(scale, share)));

/** @param hasInterior Whether a cut can expose faces that are on no boundary. */
export function showLegend(colouring: Colouring, hidden: Hidden, hasInterior: boolean, changed: () => void): void {
  if (!('groups' in colouring)) {
    const ramp = element('div', { className: 'ramp' });
    const stops = RAMP.map((_, i) => cssOf(colourAt(colouring, i / (RAMP.length - 1))));
    ramp.style.background = `linear-gradient(to right, ${stops})`;
    return byId('legend').replaceChildren(ramp, element('div', { className: 'ticks' }, ...ticksOf(colouring)));
  }
  const { by, groups } = colouring;
  if (by === 'none') return byId('legend').replaceChildren();
  const rowOf = ([tag, { label, colour }]: [number, Group]): HTMLElement => {
    const box = element('input', { type: 'checkbox', checked: !hidden[by].has(tag) });
    box.addEventListener('change', () => {
      hidden[by][box.checked ? 'delete' : 'add'](tag);
      changed();
    });
    const swatch = element('span', { className: 'swatch' });
    swatch.style.background = cssOf(colour);
    return element('label', { className: 'check' }, box, swatch, element('bdi', {}, label));
  };
  const rows = [...groups].slice(0, MOST_GROUPS).map(rowOf);
  if (groups.size > MOST_GROUPS) rows.push(element('p', {}, `and ${grouped(groups.size - MOST_GROUPS)} more`));
  if (by === 'tag' && hasInterior) rows.push(rowOf([INTERIOR, { label: 'cut faces', colour: PLAIN }]));
  byId('legend').replaceChildren(...rows);
}

export function showHistogram(scale: Scale): void {
  const counts = new Array<number>(BINS).fill(0);
  let [least, greatest] = [Infinity, -Infinity];
  for (const value of scale.values) {
    if (Number.isNaN(value)) continue;
    // An angle of 45 degrees may come out a rounding less, and still belongs in the bin that starts there.
    counts[Math.min(Math.floor(BINS * shareOf(scale, value) + 1e-7), BINS - 1)]++;
    if (value < least) least = value;
    if (value > greatest) greatest = value;
  }
  const tallest = Math.max(...counts);
  const bars = counts.map((count, bin) => {
    const bar = element('div');
    // One bad cell among a million must still show.
    bar.style.height = count ? `max(3px, ${(100 * count) / tallest}%)` : '0';
    bar.style.background = cssOf(colourAt(scale, (bin + 0.5) / BINS));
    const title = `${tickText(scale, bin / BINS)} to ${tickText(scale, (bin + 1) / BINS)}: ${grouped(count)}`;
    return element('div', { title }, bar);
  });
  const [from, to] = [least, greatest].map((value) => numberText(value, 4) + scale.unit);
  byId('measure').textContent = scale.label;
  byId('histogram').replaceChildren(...bars);
  byId('histogram').setAttribute('aria-label', `Histogram: ${scale.label}`);
  byId('histogram-ticks').replaceChildren(...ticksOf(scale));
  byId('range').textContent = tallest ? `From ${from} to ${to}` : 'No values';
}
