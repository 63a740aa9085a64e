/** Rigid motions, as the 16 entries of a 4 by 4 matrix, row by row. A point is x, y and z, with z = 0 if it is left out. */

export type Transform = number[];

/** The rotation about z with this cosine and sine, followed by the translation that takes one place to another. */
export function transformTaking(from: number[], to: number[], cosine = 1, sine = 0): Transform {
  const transform = [cosine, 0 - sine, 0, 0, sine, cosine, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
  imageOf(transform, from).forEach((x, k) => (transform[4 * k + 3] = to[k] - x));
  return transform;
}

export function imageOf(m: Transform, point: number[]): number[] {
  const [x, y, z = 0] = point;
  return point.map((_, k) => m[4 * k] * x + m[4 * k + 1] * y + m[4 * k + 2] * z + m[4 * k + 3]);
}

/** The point that has a given image. */
export function originalOf(m: Transform, image: number[]): number[] {
  const [x, y, z = 0] = image.map((value, k) => value - m[4 * k + 3]);
  return image.map((_, k) => m[k] * x + m[4 + k] * y + m[8 + k] * z);
}

export const gapBetween = (p: number[], q: number[]): number => Math.hypot(...p.map((x, k) => x - q[k]));

/** Two sides match if they are no further apart than this share of the extent of both. Six digits pass. */
const MATCH = 2e-6;

/** What rounding alone can put between a place and its image's original. */
export const roundingAt = (places: number[][]): number =>
  2 ** -47 * places.reduce((most, place) => Math.max(most, Math.hypot(...place)), 0);

/** The greatest gap between two matching sides that pass through these places. */
export function toleranceOver(places: number[][]): number {
  const extent = places.reduce((most, place) => Math.max(most, gapBetween(place, places[0])), 0);
  return MATCH * extent + roundingAt(places);
}
