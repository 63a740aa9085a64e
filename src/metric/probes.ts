/** Looks along the edges for layers that are thinner than the mesh, and lets the edges' ends feel them. */
import { precedes } from '../coarsen/places.js';
import { largestOf } from '../interpolate/fields.js';
import type { Database } from '../mesh/database.js';
import { Point } from '../mesh/layout.js';
import { Axes, Ellipse } from './ellipse.js';
import type { Gradation } from './gradation.js';

/** About the number of places that one round looks at. */
const PROBES = 1 << 14;
/** The most on an edge. */
const MOST_ON_EDGE = 1 << 10;
/** Shifts the probes from round to round, so that they fill each other's gaps. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

export interface Probing {
  database: Database;
  edges: Int32Array;
  /** Those of the vertices. */
  ellipses: Float64Array;
  ellipsesAt: (places: Float64Array) => Float64Array;
  round: number;
}

/** Offers the finest probe of each edge to its ends. */
export function probeEdges({ database, edges, ellipses, ellipsesAt, round }: Probing, gradation: Gradation): void {
  const { points } = database;
  const counts = probeCounts(points, edges, ellipses);
  const places = new Float64Array(3 * counts.reduce((sum, count) => sum + count, 0));
  const shift = (0.5 + round * GOLDEN) % 1;
  for (let edge = 0, at = 0; edge < counts.length; edge++) {
    if (!counts[edge]) continue;
    const first = precedes(database, edges[2 * edge], edges[2 * edge + 1]) ? 0 : 1;
    const from = edges[2 * edge + first] << Point.Shift;
    const to = edges[2 * edge + 1 - first] << Point.Shift;
    for (let i = 0; i < counts[edge]; i++, at += 3) {
      const share = (i + shift) / counts[edge];
      for (let k = 0; k < 2; k++) places[at + k] = points[from + k] + share * (points[to + k] - points[from + k]);
    }
  }
  const found = ellipsesAt(places);
  for (let edge = 0, first = 0; edge < counts.length; first += counts[edge++]) {
    let finest = first;
    for (let i = first; i < first + counts[edge]; i++)
      if (found[Axes.Words * i] < found[Axes.Words * finest]) finest = i;
    for (let end = 0; end < 2 && counts[edge]; end++) {
      const v = edges[2 * edge + end];
      const at = v << Point.Shift;
      gradation.source.read(found, finest);
      gradation.offer(v, points[at] - places[3 * finest], points[at + 1] - places[3 * finest + 1]);
    }
  }
}

/** In proportion to how far each edge reaches across the layers that are known. */
function probeCounts(points: Float64Array, edges: Int32Array, ellipses: Float64Array): Int32Array {
  const ellipse = new Ellipse();
  const reaches = new Float64Array(edges.length / 2).fill(Infinity);
  for (let at = 0; at < edges.length; at++) {
    const from = edges[at] << Point.Shift;
    const to = edges[at ^ 1] << Point.Shift;
    const length = ellipse
      .read(ellipses, edges[at])
      .lengthOf(points[to] - points[from], points[to + 1] - points[from + 1]);
    reaches[at >> 1] = Math.min(reaches[at >> 1], length * ellipse.short);
  }
  // Whole numbers, so that their sum does not depend on the order of the edges.
  const counts = new Int32Array(reaches.length);
  const greatest = largestOf(reaches);
  let total = 0;
  for (let i = 0; i < counts.length; i++) total += Math.floor((MOST_ON_EDGE * reaches[i]) / greatest);
  const most = MOST_ON_EDGE * Math.min(PROBES / total, 1);
  for (let i = 0; i < counts.length; i++) counts[i] = (most * reaches[i]) / greatest;
  return counts;
}
