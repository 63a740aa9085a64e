import { NONE } from '../../../mesh/layout.js';
import type { Vertices } from '../model/vertices.js';

/** The most vertices around an edge that are worth trying. */
const RING_LIMIT = 40;

/** What it costs to have the triangle p, q, r in a ring's triangulation. The chord pr is new unless it is the last. */
export type Toll = (p: number, q: number, r: number, isLast: boolean) => number;

// For the part of a ring from i to j, at `i * RING_LIMIT + j`.
const worst = new Float64Array(RING_LIMIT ** 2);
const costs = new Float64Array(RING_LIMIT ** 2);
const via = new Int32Array(RING_LIMIT ** 2);

/**
 * Triangulates a polygon around ab, and adds the cells over and under it to `filling`. Returns the quality of the
 * worst, which is not above 0 if there is no way. Of the cheapest ways it takes the one with the best such cell.
 */
export function fillRing(
  vertices: Vertices,
  a: number,
  b: number,
  ring: number[],
  region: number,
  filling: number[][],
  toll?: Toll,
): number {
  const n = ring.length;
  if (n > RING_LIMIT) return 0;
  const solve = (i: number, j: number): number => {
    const part = i * RING_LIMIT + j;
    if (j === i + 1) return Infinity;
    if (worst[part] >= 0) return worst[part];
    worst[part] = 0;
    costs[part] = Infinity;
    for (let k = i + 1; k < j; k++) {
      const bar = toll ? 0 : worst[part];
      let quality = vertices.quality(ring[i], ring[k], ring[j], b);
      if (quality > bar) quality = Math.min(quality, vertices.quality(a, ring[i], ring[k], ring[j]));
      if (quality > bar) quality = Math.min(quality, solve(i, k));
      if (quality > bar) quality = Math.min(quality, solve(k, j));
      if (quality <= bar) continue;
      let cost = costs[i * RING_LIMIT + k] + costs[k * RING_LIMIT + j];
      if (toll && cost <= costs[part]) cost += toll(ring[i], ring[k], ring[j], j - i === n - 1);
      if (cost > costs[part] || cost === Infinity || (cost === costs[part] && quality <= worst[part])) continue;
      worst[part] = quality;
      costs[part] = cost;
      via[part] = k;
    }
    return worst[part];
  };
  const emit = (i: number, j: number): void => {
    if (j === i + 1) return;
    const k = via[i * RING_LIMIT + j];
    filling.push([ring[i], ring[k], ring[j], b, region], [a, ring[i], ring[k], ring[j], region]);
    emit(i, k);
    emit(k, j);
  };
  for (let i = 0; i < n - 1; i++) {
    for (let j = i + 2; j < n; j++) worst[i * RING_LIMIT + j] = NONE;
    costs[i * RING_LIMIT + i + 1] = 0;
  }
  const quality = solve(0, n - 1);
  if (quality > 0) emit(0, n - 1);
  return quality;
}
