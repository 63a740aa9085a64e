/**
 * A panel is a set of neighbouring triangles in one plane. It is either a flat face of the model or a chord of a
 * curved one, such as a strip of a cylinder, and only its surroundings tell which.
 */
import { NONE } from '../geometry/planar/linked-triangles.js';
import { triangleOf } from '../geometry/solid/edges.js';
import { Groups } from '../geometry/solid/groups.js';
import { dotStep } from '../geometry/solid/vectors.js';
import { radians, type Sample } from './sample.js';

/** Lesser bends are put down to rounding. */
export const LEVEL = radians(0.05);
/** A panel is flat if this share of its smooth border is with panels that are `WIDER` times narrower. */
const BORDER_SHARE = 0.25;
const WIDER = 3;

export interface Panels {
  panelOf: Int32Array;
  /** Twice the area over the perimeter: the width of a strip. */
  widths: Float64Array;
  isFlat: Uint8Array;
}

/** Each triangle is compared with the seed, one of the largest, so that a panel cannot creep round a gentle curve. */
function growPanels(sample: Sample, sharp: Uint8Array): { panelOf: Int32Array; count: number } {
  const { points, triangles, normals, areas, twins, edgeOf, lengths } = sample;
  const largest = areas.reduce((most, area) => Math.max(most, area), 0);
  const classes = new Int32Array(areas.length).map((_, t) => Math.min(99, Math.log2(largest / areas[t])));
  const panelOf = new Int32Array(areas.length).fill(NONE);
  const stack = new Int32Array(areas.length);
  let count = 0;
  for (const seed of new Groups(classes, 100).items) {
    if (panelOf[seed] !== NONE) continue;
    panelOf[(stack[0] = seed)] = count;
    const n = 3 * seed;
    // Rounding tilts a needle far more than it lifts its corners.
    const lift = (0.1 * LEVEL * areas[seed]) / Math.max(lengths[n], lengths[n + 1], lengths[n + 2]);
    for (let size = 1; size > 0;) {
      for (let face = 3 * stack[--size], end = face + 3; face < end; face++) {
        const next = triangleOf(twins[face]);
        if (sharp[edgeOf[face]] || panelOf[next] !== NONE) continue;
        const m = 3 * next;
        const cosine = normals[n] * normals[m] + normals[n + 1] * normals[m + 1] + normals[n + 2] * normals[m + 2];
        const height = dotStep(normals, n, points, triangles[n], triangles[twins[face]]);
        if (Math.abs(cosine) < 1 - LEVEL ** 2 / 2 && Math.abs(height) > lift) continue;
        panelOf[(stack[size++] = next)] = count;
      }
    }
    count++;
  }
  return { panelOf, count };
}

/** `sharp` is 1 for each edge that the surface is not smooth across. */
export function findPanels(sample: Sample, sharp: Uint8Array): Panels {
  const { triangles, areas, twins, edgeOf, lengths } = sample;
  const { panelOf, count } = growPanels(sample, sharp);
  const perPanel = (): Float64Array => new Float64Array(count);
  const [widths, perimeters, sizes, smooth, narrow] = Array.from({ length: 5 }, perPanel);
  const onBorder = new Uint8Array(sample.points.length / 3);
  const across = (face: number): number => (sharp[edgeOf[face]] ? NONE : panelOf[triangleOf(twins[face])]);
  for (let face = 0; face < triangles.length; face++) {
    const panel = panelOf[triangleOf(face)];
    if (face % 3 === 0) {
      widths[panel] += 2 * areas[face / 3];
      sizes[panel]++;
    }
    if (across(face) === panel) continue;
    perimeters[panel] += lengths[face];
    onBorder[sample.from(face)] = onBorder[sample.to(face)] = 1;
  }
  for (let panel = 0; panel < count; panel++) widths[panel] /= perimeters[panel];

  const isFlat = new Uint8Array(count);
  /** The one panel that each borders smoothly, or itself if there are several. */
  const partners = new Int32Array(count).fill(NONE);
  for (let face = 0; face < triangles.length; face++) {
    const panel = panelOf[triangleOf(face)];
    const other = across(face);
    if (!onBorder[triangles[face]]) isFlat[panel] = 1;
    if (other === panel || other === NONE) continue;
    partners[panel] = partners[panel] === NONE || partners[panel] === other ? other : panel;
    smooth[panel] += lengths[face];
    if (widths[panel] > WIDER * widths[other]) narrow[panel] += lengths[face];
  }
  partners.forEach((partner, panel) => {
    // A single bend is no evidence of a curve.
    const isAlone = partner === NONE || (partner !== panel && partners[partner] === panel);
    if (isAlone || (sizes[panel] > 1 && narrow[panel] > BORDER_SHARE * smooth[panel])) isFlat[panel] = 1;
  });
  return { panelOf, widths, isFlat };
}
