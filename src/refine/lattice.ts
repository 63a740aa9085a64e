/**
 * Where one size rules, new points are moved to a body-centred cubic lattice. Its Delaunay cells have dihedral angles
 * of 60 and 90 degrees, so the bulk of a uniform mesh needs no improvement.
 */
import { scramble } from '../geometry/scramble.js';
import { Point } from '../mesh/layout.js';

/** The cube's side over the mean edge: a site has 8 edges of 0.866 sides and 6 of one side. */
export const SIDE_PER_EDGE = 14 / (8 * Math.sqrt(0.75) + 6);

/** A half-filled lattice is full of cospherical sites. This much jitter, in sides, keeps them off the exact path. */
const JITTER = 1e-6;

/** Moves p to the nearest site of the lattice through `origin` whose mean edge is p's size. */
export function snapToLattice(x: Float64Array, p: number, origin: Float64Array): void {
  const o = p << Point.Shift;
  const side = SIDE_PER_EDGE * x[o + Point.Size];
  let toCorner = 0;
  for (let k = 0; k < 3; k++) {
    x[o + k] = (x[o + k] - origin[k]) / side;
    toCorner += Math.abs(x[o + k] - Math.floor(x[o + k] + 0.5));
  }
  const shift = toCorner < 0.75 ? 0 : 0.5;
  let hash = 0;
  for (let k = 0; k < 3; k++) {
    x[o + k] = Math.floor(x[o + k] + 0.5 - shift) + shift;
    hash = Math.imul(hash ^ (hash >>> 15) ^ (2 * x[o + k]), 0x2c1b3c6d);
  }
  for (let k = 0; k < 3; k++) {
    hash = scramble(hash);
    x[o + k] = origin[k] + side * (x[o + k] + (JITTER * hash) / 2 ** 31);
  }
}
