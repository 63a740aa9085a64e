/** Scaling, merging and meshing of sets of points. */
import { shuffled } from '../delaunay/recovery/random.js';
import { constrainedTriangulation, type Triangulation } from '../geometry/planar/triangulation.js';
import { rowsOf } from '../geometry/rows.js';
import { sortInRounds, sortInSpace } from '../geometry/spatial-order.js';
import type { Field } from '../mesh/mesh.js';
import { largestOf } from './fields.js';
import { hullDelaunay } from './hull-delaunay.js';
import type { LinkedCells } from './locator.js';

/** On a grid this fine, and no further out than `FARTHEST`, the predicates neither underflow nor overflow. */
const FINEST = 2 ** -180;
const FARTHEST = 2 ** 100;

/** The power of two that brings the largest coordinate near 1. */
export const unitOf = (points: Float64Array): number =>
  2 ** Math.min(Math.floor(Math.log2(largestOf(points) || 1)), 1023);

/** Coordinates in that unit, which are exact unless they differ from it by dozens of orders of magnitude. */
export function inUnit(points: Float64Array, unit: number): Float64Array {
  const scaled = new Float64Array(points.length);
  for (let i = 0; i < points.length; i++) {
    const x = Math.max(-FARTHEST, Math.min(points[i] / unit, FARTHEST));
    // Adding 0 turns -0 into 0.
    scaled[i] = (Math.abs(x) < 2 ** 53 * FINEST ? Math.round(x / FINEST) * FINEST : x) + 0;
  }
  return scaled;
}

export interface Sites {
  /** The first point at each distinct place, in rising order. */
  firsts: Int32Array;
  /** For each point, the index of its place in `firsts`. */
  siteOf: Int32Array;
}

/** `points` must be a whole array, and hold no -0. */
export function sitesOf(points: Float64Array, dimension: number): Sites {
  const count = points.length / dimension;
  const words = new Int32Array(points.buffer);
  const shift = Math.clz32(count) - 1;
  const table = new Int32Array(2 ** (32 - shift)).fill(-1);
  const firsts = new Int32Array(count);
  const siteOf = new Int32Array(count);
  const width = 2 * dimension;
  let sites = 0;
  for (let p = 0; p < count; p++) {
    let hash = 0;
    for (let k = 0; k < width; k++) hash = Math.imul(hash ^ (hash >>> 15) ^ words[width * p + k], 0x9e3779b1);
    let slot = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b) >>> shift;
    for (; table[slot] >= 0; slot = (slot + 1) & (table.length - 1)) {
      let k = 0;
      while (k < width && words[width * p + k] === words[width * table[slot] + k]) k++;
      if (k === width) break;
    }
    if (table[slot] >= 0) siteOf[p] = siteOf[table[slot]];
    else firsts[(siteOf[p] = sites++)] = table[slot] = p;
  }
  return { firsts: firsts.subarray(0, sites), siteOf };
}

/** The mean of the values at each site, and the points whose values differ from those of the first at their site. */
export function mergeValues({ components, values }: Field, { firsts, siteOf }: Sites): [Float64Array, number[]] {
  if (firsts.length === siteOf.length) return [values, []];
  const means = rowsOf(values, components, firsts);
  const counts = new Int32Array(firsts.length);
  const dissenters: number[] = [];
  siteOf.forEach((site, p) => {
    const share = 1 / ++counts[site];
    let differs = false;
    for (let k = 0; k < components; k++) {
      const value = values[components * p + k];
      const first = values[components * firsts[site] + k];
      const at = components * site + k;
      differs ||= value !== first && !Object.is(value, first);
      if (value !== means[at]) means[at] = (1 - share) * means[at] + share * value;
    }
    if (differs) dissenters.push(p);
  });
  return [means, dissenters];
}

export interface PointMesh extends LinkedCells {
  /** The given point that each vertex is. Vertices are numbered by place, for the cache. */
  order: Int32Array;
}

/** The Delaunay mesh of distinct points. It has no cells if they lie exactly on a line or, in 3D, in a plane. */
export function meshPoints(
  given: Float64Array,
  dimension: 2 | 3,
  onProgress: (cells: number, share: number) => void,
): PointMesh {
  const order = shuffled(given.length / dimension);
  // The triangulation chooses its own order of insertion.
  (dimension === 2 ? sortInSpace : sortInRounds)(given, dimension, order);
  const points = rowsOf(given, dimension, order);
  if (dimension === 3) return { dimension, points, order, delaunay: true, ...hullDelaunay(points, onProgress) };
  const { triangles, neighbours } = constrainedTriangulation(points, []) as Triangulation;
  return { dimension, points, order, delaunay: true, cells: triangles, across: neighbours };
}
