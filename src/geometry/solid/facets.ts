/** Groups triangles into the flat facets that meshing may retriangulate, and finds the segments between them. */
import { nextFace, NONE, previousFace } from '../planar/linked-triangles.js';
import type { Draft } from './draft.js';
import { triangleOf } from './edges.js';
import { Groups } from './groups.js';
import { Mark } from './triangles.js';
import { distanceBetween, dotStep, roundingAt } from './vectors.js';

/** In degrees. A facet must stay a gentle graph over its plane. */
export const STEEPEST_ANGLE = 30;
/** In radians: how far the rounding of its corners may have tilted a seed. */
const SEED_TILT = 1e-12;

/** Seeds are taken by falling area, in classes of a quarter of a doubling. */
const CLASSES_PER_DOUBLING = 4;
const CLASSES = 100 * CLASSES_PER_DOUBLING;

export const sineOf = (degrees: number): number => Math.sin((degrees * Math.PI) / 180);

export interface Facets {
  count: number;
  facetOf: Int32Array;
  /** The unit normal of each facet: that of one of its largest triangles. */
  normals: Float64Array;
  /** For each face, the same edge in the next triangle of the facet, or `NONE` on a segment. */
  neighbours: Int32Array;
}

/** When triangles of different origins become one facet. */
export interface Merging {
  /** In degrees, where a polygon takes part and where none does. Nothing is merged without. */
  polygonAngle?: number;
  tessellationAngle?: number;
  /** A tessellated triangle also joins if it lies so near to the plane. */
  rounding: number;
}

/** Links the triangles that have an edge to themselves, are wound and labelled alike, and have no segment between. */
function linkAlike(draft: Draft): Int32Array {
  const { edges } = draft;
  const { tag, front, back } = draft.triangles;
  const drawn = new Set(draft.segments.map((segment) => draft.edgeKey(...segment)));
  const neighbours = edges.twins.slice();
  for (let face = 0; face < neighbours.length; face++) {
    const twin = neighbours[face];
    if (twin < face) continue;
    const s = triangleOf(face);
    const t = triangleOf(twin);
    const areAlike =
      tag[s] === tag[t] && front[s] === front[t] && back[s] === back[t] && !edges.areParallel(face, twin);
    if (!areAlike || (drawn.size > 0 && drawn.has(draft.edgeKey(...edges.ends(face))))) {
      neighbours[face] = neighbours[twin] = NONE;
    }
  }
  return neighbours;
}

function byFallingArea({ areas }: Draft): Int32Array {
  let largest = 0;
  for (let t = 0; t < areas.length; t++) largest = Math.max(largest, areas[t]);
  const classes = new Int32Array(areas.length);
  for (let t = 0; t < areas.length; t++) {
    classes[t] = Math.min(CLASSES - 1, CLASSES_PER_DOUBLING * Math.log2(largest / areas[t]));
  }
  return new Groups(classes, CLASSES).items;
}

/** Each triangle is compared with the seed and not with its neighbour, so a facet cannot creep round a gentle curve. */
export function growFacets(draft: Draft, { polygonAngle, tessellationAngle, rounding }: Merging): Facets {
  const { points, normals, areas } = draft;
  const { corners, origin, marks } = draft.triangles;
  const neighbours = linkAlike(draft);
  const [polygonSine, tessellationSine, steepest] = [polygonAngle ?? 0, tessellationAngle ?? 0, STEEPEST_ANGLE].map(
    sineOf,
  );
  const farthest = roundingAt(draft.extent);
  const planes = new Float64Array(normals.length);

  const joins = (seed: number, plane: number, from: number, t: number): boolean => {
    const isTessellated = draft.isTessellated(t) && draft.isTessellated(seed);
    if (origin[t] === origin[from]) {
      if (marks[t] & Mark.FlatOrigin) return true;
    } else if ((isTessellated ? tessellationAngle : polygonAngle) === undefined) return false;
    // prettier-ignore
    const
      x = normals[3 * t], y = normals[3 * t + 1], z = normals[3 * t + 2],
      u = planes[plane], v = planes[plane + 1], w = planes[plane + 2];
    if (x * u + y * v + z * w <= 0) return false;
    const sine = Math.sqrt((y * w - z * v) ** 2 + (z * u - x * w) ** 2 + (x * v - y * u) ** 2) / (2 * areas[t]);
    if (sine <= (isTessellated ? tessellationSine : polygonSine)) return true;
    // Rounding tilts a needle far more than it lifts its corners.
    const lift = farthest + (isTessellated && sine <= steepest ? rounding : 0);
    const base = corners[3 * seed];
    for (let corner = 3 * t; corner < 3 * t + 3; corner++) {
      const height = Math.abs(dotStep(planes, plane, points, base, corners[corner]));
      if (height > lift + SEED_TILT * distanceBetween(points, base, corners[corner])) return false;
    }
    return true;
  };

  const facetOf = new Int32Array(areas.length).fill(NONE);
  const members = new Int32Array(areas.length);
  const seeds = byFallingArea(draft);
  let count = 0;
  for (let i = 0; i < seeds.length; i++) {
    const seed = seeds[i];
    if (facetOf[seed] !== NONE) continue;
    for (let k = 0; k < 3; k++) planes[3 * count + k] = normals[3 * seed + k] / (2 * areas[seed]);
    facetOf[seed] = count;
    members[0] = seed;
    for (let done = 0, size = 1; done < size; done++) {
      const t = members[done];
      for (let face = 3 * t; face < 3 * t + 3; face++) {
        if (neighbours[face] === NONE) continue;
        const next = triangleOf(neighbours[face]);
        if (facetOf[next] !== NONE || !joins(seed, 3 * count, t, next)) continue;
        facetOf[next] = count;
        members[size++] = next;
      }
    }
    count++;
  }
  return linkFacets(draft, facetOf, planes.subarray(0, 3 * count), neighbours);
}

/** Cuts the links between triangles of different facets. */
export function linkFacets(
  draft: Draft,
  facetOf: Int32Array,
  normals: Float64Array,
  neighbours = linkAlike(draft),
): Facets {
  for (let face = 0; face < neighbours.length; face++) {
    const twin = neighbours[face];
    if (twin > face && facetOf[triangleOf(face)] !== facetOf[triangleOf(twin)])
      neighbours[face] = neighbours[twin] = NONE;
  }
  return { count: normals.length / 3, facetOf, normals, neighbours };
}

/** Two points for each edge that the input draws or that is not inside a facet. */
export function segmentsOf(draft: Draft, { neighbours }: Facets): Int32Array {
  const { corners, twins, unshared, crowded } = draft.edges;
  const drawn = new Map(draft.segments.map((segment) => [draft.edgeKey(...segment), segment]));
  const ends = new Int32Array(2 * drawn.size + corners.length + unshared.length);
  ends.set([...drawn.values()].flat());
  let size = 2 * drawn.size;
  const add = (face: number): void => {
    const a = corners[nextFace(face)];
    const b = corners[previousFace(face)];
    if (drawn.size > 0 && drawn.has(draft.edgeKey(a, b))) return;
    ends[size++] = a;
    ends[size++] = b;
  };
  for (let face = 0; face < twins.length; face++) if (twins[face] > face && neighbours[face] === NONE) add(face);
  for (const face of unshared) add(face);
  for (const [face] of crowded) add(face);
  return ends.subarray(0, size);
}

/** Writes two unit axes of a facet's plane, about which its triangles turn counter-clockwise. */
export function frameOf({ normals }: Facets, facet: number, frame = new Float64Array(6)): Float64Array {
  const n = 3 * facet;
  // The first is across the axis that the normal is least along, so that an upright facet is seen without rounding.
  let i = Math.abs(normals[n]) <= Math.abs(normals[n + 1]) ? 0 : 1;
  if (Math.abs(normals[n + 2]) < Math.abs(normals[n + i])) i = 2;
  const j = (i + 1) % 3;
  const k = (i + 2) % 3;
  const length = Math.sqrt(normals[n + j] ** 2 + normals[n + k] ** 2);
  frame[i] = 0;
  frame[j] = normals[n + k] / length;
  frame[k] = -normals[n + j] / length;
  frame[3 + i] = -length;
  frame[3 + j] = -normals[n + i] * frame[k];
  frame[3 + k] = normals[n + i] * frame[j];
  return frame;
}
