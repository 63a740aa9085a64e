/** What colours mean. A colour is a number, 0xrrggbb. */
import { type GroupKind, numberIn, tagsOf } from '../io/group-names.js';
import type { Elements } from '../mesh/conform/elements.js';
import type { CellMeasures } from './cell-measures.js';
import type { Scene } from './scene.js';

export const PLAIN = 0xdde6f0;
/** Cells in 2D, where the boundaries carry the colour. */
export const PALE = 0xf1f5f9;
export const NO_VALUE = 0xb0b0b0;
export const INK = 0x22344a;
export const FAULT = 0xe0182d;
/** From low or good to high or bad. It avoids green against red, and stays light enough for dark edges. */
export const RAMP = [0x4f86c6, 0x8fc1e0, 0xdcedf0, 0xfbe6a2, 0xf7a35c, 0xd93a2f];
/** None is near the red of a fault. */
const PALETTE = [0x4c8fd6, 0xf0a23b, 0x4db38a, 0xa884d8, 0xd9c640, 0x45bccf, 0xb5835a, 0xe58fc0, 0x93b94a, 0x6d72c9];

export interface Group {
  label: string;
  colour: number;
}

export interface Groups {
  by: 'region' | 'tag' | 'none';
  groups: Map<number, Group>;
}

export interface Scale {
  by: 'cell' | 'vertex';
  label: string;
  unit: string;
  values: Float64Array;
  /** The ends of the legend. */
  low: number;
  high: number;
  logarithmic?: boolean;
  /** The ramp runs backwards, because low values are the bad ones. */
  reversed?: boolean;
}

export type Colouring = Groups | Scale;

/** The names that `colouringOf` takes for a scene, each with its label. */
export function choicesOf({ dimension, cells, fields }: Scene): Map<string, string> {
  const angle = dimension === 2 ? 'angle' : 'dihedral angle';
  const all: [string, string][] = [
    ['region', 'Region'],
    ['tag', 'Boundary tag'],
    ['quality', `Least ${angle}`],
    ['max-angle', `Greatest ${angle}`],
    ['size', dimension === 2 ? 'Cell area' : 'Cell volume'],
    ...fields.map(({ name, label }): [string, string] => [`field:${name}`, label]),
    ['none', 'Plain'],
  ];
  return new Map(all.filter(([name]) => cells.count || name === 'tag' || name === 'none'));
}

export const defaultChoice = ({ cells: { tags } }: Scene): string =>
  tags.some((tag) => tag !== tags[0]) ? 'region' : 'tag';

export const needsMeasures = (choice: string): boolean => ['quality', 'max-angle', 'size'].includes(choice);

/** @param measures Needed only where `needsMeasures` says so. */
export function colouringOf(scene: Scene, choice: string, measures?: CellMeasures): Colouring {
  const scale = (by: Scale['by'], values: Float64Array, unit = '', floor = -Infinity): Scale => {
    return { by, label: choicesOf(scene).get(choice)!, unit, values, ...rangeOf(values, floor) };
  };
  switch (choice) {
    case 'none':
      return { by: 'none', groups: new Map() };
    case 'region':
      return { by: 'region', groups: groupsOf(scene.cells, scene.names.regions, 'region') };
    case 'tag':
      return { by: 'tag', groups: groupsOf(scene.faces, scene.names.boundaries, 'boundary') };
    // Angles have fixed ends, so that red means a bad cell and not just the worst of good ones.
    case 'quality': {
      const angles = scale('cell', measures!.least, '°');
      return { ...angles, low: 0, high: angles.high > 75 ? 90 : scene.dimension === 2 ? 60 : 75, reversed: true };
    }
    case 'max-angle':
      return { ...scale('cell', measures!.greatest, '°'), low: 60, high: 180 };
    case 'size':
      return { ...scale('cell', measures!.size, '', 0), logarithmic: true, reversed: true };
    default:
      return scale('vertex', scene.fields.find(({ name }) => choice === `field:${name}`)!.values);
  }
}

/** A name such as `boundary_7` says no more than the number. */
export function labelOf(tag: number, names: Record<number, string>, kind: GroupKind): string {
  if (names[tag] && numberIn(names[tag], kind) !== tag) return `${tag} ${names[tag]}`;
  return `${kind === 'region' ? 'region' : 'tag'} ${tag}`;
}

function groupsOf(elements: Elements, names: Record<number, string>, kind: GroupKind): Map<number, Group> {
  let used = 0;
  const groupOf = (tag: number): Group => {
    if (!tag) return { label: 'no tag', colour: elements.dimension === 1 ? INK : 0xb4c2d3 };
    // Each further round of the palette is paler or darker.
    const round = Math.floor(used / PALETTE.length) % 3;
    const colour = mix(PALETTE[used++ % PALETTE.length], round === 1 ? 0xffffff : INK, round ? 0.4 : 0);
    return { label: labelOf(tag, names, kind), colour };
  };
  return new Map(tagsOf(elements).map((tag) => [tag, groupOf(tag)]));
}

/** Of the finite values above `floor`. */
function rangeOf(values: Float64Array, floor: number): { low: number; high: number } {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (!(value > floor && value < Infinity)) continue;
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return low <= high ? { low, high } : { low: NaN, high: NaN };
}

/** How far along the legend a value lies, from 0 to 1; NaN for NaN. A range of mere rounding counts as one value. */
export function shareOf({ low, high, logarithmic }: Scale, value: number): number {
  if (high - low <= 1e-12 * Math.abs(high)) return Number.isNaN(value) ? NaN : 0.5;
  // The halves keep the widest range from overflowing.
  const share = logarithmic
    ? Math.log(Math.max(value, low) / low) / Math.log(high / low)
    : (value / 2 - low / 2) / (high / 2 - low / 2);
  return Math.min(Math.max(share, 0), 1);
}

export const valueAt = ({ low, high, logarithmic }: Scale, share: number): number =>
  logarithmic ? low * (high / low) ** share : (1 - share) * low + share * high;

export function colourAt({ reversed }: Scale, share: number): number {
  if (Number.isNaN(share)) return NO_VALUE;
  const at = (reversed ? 1 - share : share) * (RAMP.length - 1);
  const stop = Math.min(Math.floor(at), RAMP.length - 2);
  return mix(RAMP[stop], RAMP[stop + 1], at - stop);
}

export function mix(from: number, to: number, share: number): number {
  let mixed = 0;
  for (let shift = 0; shift < 24; shift += 8) {
    mixed |= Math.round(((from >> shift) & 255) * (1 - share) + ((to >> shift) & 255) * share) << shift;
  }
  return mixed;
}

export const cssOf = (colour: number): string => `#${colour.toString(16).padStart(6, '0')}`;

export function numberText(value: number, digits = 3): string {
  const short = Number(value.toPrecision(digits));
  const isPlain = !short || (Math.abs(short) >= 1e-3 && Math.abs(short) < 10 ** Math.max(digits, 6));
  return isPlain ? String(short) : short.toExponential();
}

/** A value on a legend, with digits enough to tell the legend's ends apart. */
export function tickText(scale: Scale, share: number): string {
  const { low, high, unit } = scale;
  if (Number.isNaN(low)) return share === 0 ? 'no finite value' : '';
  const shared = high > low ? Math.floor(Math.log10(Math.abs(high) / (high - low))) : 0;
  return numberText(valueAt(scale, share), 3 + (shared > 0 && shared < 12 ? shared : 0)) + unit;
}
