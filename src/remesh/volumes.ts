/**
 * Keeps the volumes of a solid's regions. Rounding a convex surface adds volume, and the chords of the new mesh take
 * some away. Either can be a few per cent of a slender body, although the surface hardly moves.
 */
import { triangleOf } from '../geometry/solid/edges.js';
import { unit, type Vector } from '../geometry/solid/vectors.js';
import type { Surface } from '../geometry/surface.js';
import type { SmoothSurface } from '../surface/smooth-surface.js';

/** Shares of a region's volume: what the mesh may be off by, and what rounding may add or take. */
const MESH_ERROR = 0.0095;
const ROUNDING_GAIN = 0.008;
/** In tolerances. An input that needs a greater shift is so coarse that its own volume is the wrong one. */
const MOST_SHIFT = 1.5;

/** The sum over each region's triangles of an amount, which counts against the region in front if it is `signed`. */
function byRegion(
  { facetOf, front, back }: Surface,
  amountOf: (t: number) => number,
  signed: boolean,
): Map<number, number> {
  const sums = new Map<number, number>();
  facetOf.forEach((facet, t) => {
    const amount = amountOf(t);
    sums.set(back[facet], (sums.get(back[facet]) ?? 0) + amount);
    sums.set(front[facet], (sums.get(front[facet]) ?? 0) + (signed ? -amount : amount));
  });
  sums.delete(0);
  return sums;
}

/** The volume that each region gains from the given surface to the smooth one. */
function gainsOf(solid: Surface, { sample, patches }: SmoothSurface): Map<number, number> {
  const { normals, areas, edgeOf, points, triangles } = sample;
  // Each of a cubic's ten terms integrates to a tenth of the area. The centre's is a quarter of the six on the edges.
  const volumeOver = (t: number): number => {
    let height = 0;
    for (let face = 3 * t; face < 3 * t + 3; face++) {
      for (let k = 0, edge = 6 * edgeOf[face], at = 3 * triangles[face]; k < 3; k++) {
        const bulge = (1.25 * (patches.offsets[edge + k] + patches.offsets[edge + 3 + k])) / 10;
        height += normals[3 * t + k] * (bulge + (points[at + k] - solid.points[at + k]) / 3);
      }
    }
    return height * areas[t];
  };
  return byRegion(solid, volumeOver, true);
}

/**
 * Moves the curved sheets of a new smooth surface along their normals, until no region gains or loses much by being
 * rounded. Creases and flat faces stay.
 * @returns The farthest that a point has moved.
 */
export function keepVolumes(solid: Surface, smooth: SmoothSurface, tolerance: number): number {
  const { sample, patches, creases } = smooth;
  const { points, triangles, normals, areas } = sample;
  const excesses = [...gainsOf(solid, smooth)]
    .map(([region, gain]) => [
      region,
      Math.sign(gain) * Math.max(0, Math.abs(gain) - ROUNDING_GAIN * solid.volumes.get(region)!),
    ])
    .filter(([, excess]) => excess !== 0);
  if (excesses.length === 0) return 0;

  const isHeld = creases.isCorner.slice();
  for (const point of creases.from) isHeld[point] = 1;
  triangles.forEach((point, corner) => (isHeld[point] |= patches.isFlat[triangleOf(corner)]));
  const freeShare = (t: number): number =>
    1 - (isHeld[triangles[3 * t]] + isHeld[triangles[3 * t + 1]] + isHeld[triangles[3 * t + 2]]) / 3;
  const free = byRegion(solid, (t) => areas[t] * freeShare(t), false);
  const depths = new Map(excesses.map(([region, excess]) => [region, excess / free.get(region)!]));
  const depthIn = (region: number): number =>
    Math.abs(depths.get(region) ?? Infinity) <= MOST_SHIFT * tolerance ? depths.get(region)! : 0;

  let farthest = 0;
  isHeld.forEach((held, point) => {
    const corners = sample.cornersAt(point);
    if (held || corners.length === 0) return;
    const facet = solid.facetOf[triangleOf(corners[0])];
    const [one, other] = [depthIn(solid.front[facet]), -depthIn(solid.back[facet])];
    const shift = Math.abs(one) > Math.abs(other) ? one : other;
    const sum: Vector = [0, 0, 0];
    for (const t of corners.map(triangleOf)) for (let k = 0; k < 3; k++) sum[k] += areas[t] * normals[3 * t + k];
    unit(sum).forEach((component, k) => (points[3 * point + k] += shift * component || 0));
    farthest = Math.max(farthest, Math.abs(shift));
  });
  return farthest;
}

/**
 * Lowers the tolerance of each region whose volume the chords have taken too far, for as long as that helps.
 * @param errors What each was off by when its tolerance was last lowered.
 * @returns Whether there was one.
 */
export function tighten(
  solid: Surface,
  smooth: SmoothSurface,
  found: Map<number, number>,
  tolerances: Map<number, number>,
  errors: Map<number, number>,
): boolean {
  let isOff = false;
  gainsOf(solid, smooth).forEach((gained, region) => {
    const given = solid.volumes.get(region)!;
    const [change, gain] = [found.get(region)! / given - 1, gained / given];
    // The given volume is the one to keep, unless the smooth surface is itself far from it. The gain is then a
    // rough figure, since it is of the first order in the bulge.
    const allowed =
      Math.abs(gain) < MESH_ERROR ? MESH_ERROR - gain * Math.sign(change - gain) : MESH_ERROR + Math.abs(gain) / 4;
    const error = Math.abs(change - gain);
    if (Math.abs(change) <= MESH_ERROR || error <= allowed) return;
    if (error > 0.7 * (errors.get(region) ?? Infinity)) return;
    errors.set(region, error);
    tolerances.set(region, tolerances.get(region)! * Math.max(0.1, (0.7 * allowed) / error));
    isOff = true;
  });
  return isOff;
}
