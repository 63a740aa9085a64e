/** The removal of a vertex by merging it into a neighbour. */
import type { Complex } from './complex.js';
import { distance } from './flats.js';
import { isFlat, leavesShape, waysFrom } from './track.js';

/** In sizes: a contraction makes no edge longer than this, unless it was nearly so already. */
export const LONGEST = 1.65;
/** In sizes: a vertex of a shape may fall onto any that is this near. */
const WELD = 1e-3;

/** The neighbours that a vertex may be merged into with every wall keeping its shape. */
export function targetsOf(complex: Complex, v: number): number[] {
  const { cells, walls, lines } = complex;
  const { pinned, size } = complex.vertices[v];
  if (pinned) return [];
  if (walls.star(v).length === 0) return cells.neighbours(v);
  const ways = waysFrom(v, walls.star(v), lines.star(v));
  const welds = walls.neighbours(v).filter((u) => {
    if (ways.includes(u) || complex.span(v, u) > WELD * size) return false;
    const flat = walls.star(v).filter(isFlat);
    return distance(complex.at(v), complex.at(u)) <= WELD * size && (!flat.length || waysFrom(v, flat).includes(u));
  });
  return [...ways, ...welds].filter((u) => keepsWallsApart(complex, v, u));
}

/** The link condition: two edges of walls fall together only where the wall between them vanishes. */
function keepsWallsApart({ walls, lines }: Complex, v: number, u: number): boolean {
  const vanishing = walls.at([v, u]);
  const beyond = walls.neighbours(u);
  const isRim = (a: number, b: number): boolean => walls.at([a, b]).length === 1;
  const apexes = walls.neighbours(v).filter((w) => beyond.includes(w));
  if (apexes.length === 2 && walls.at([v, ...apexes]).length && walls.at([u, ...apexes]).length) return false;
  return apexes.every(
    (w) =>
      vanishing.some(({ corners }) => corners.includes(w)) &&
      !(isRim(v, w) && isRim(u, w)) &&
      !(lines.at([v, w]).length && lines.at([u, w]).length),
  );
}

/** The least quality of the cells at v once u has taken its place. The search ends if it is no more than `least`. */
function qualityAfter(complex: Complex, v: number, u: number, least: number): number {
  let worst = Infinity;
  for (const { corners } of complex.cells.star(v)) {
    if (!corners.includes(u)) worst = Math.min(worst, complex.quality(corners, v, u));
    if (worst <= least) break;
  }
  return worst < Infinity ? worst : 0;
}

/** Merges a vertex into that of the targets which gives the best cells, if those are all better than `least`. */
export function contract(complex: Complex, v: number, targets: number[], least: number, longest = LONGEST): boolean {
  let best: number | undefined;
  let neighbours: number[] | undefined;
  for (const u of targets) {
    const quality = qualityAfter(complex, v, u, least);
    if (!(quality > least)) continue;
    const isTooLong = (w: number): boolean =>
      complex.length(u, w) > Math.max(longest, 1.05 * complex.length(v, w)) && complex.cells.at([u, w]).length === 0;
    if ((neighbours ??= complex.cells.neighbours(v)).some(isTooLong) || leavesShape(complex, v, complex.at(u)))
      continue;
    [best, least] = [u, quality];
  }
  if (best !== undefined) complex.merge(v, best);
  return best !== undefined;
}
