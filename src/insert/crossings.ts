/** Finds where a sample crosses itself, and refuses a shape at a place. */
import { MeshloomError } from '../errors.js';
import { orient2d } from '../geometry/predicates.js';
import { BoxTree } from '../geometry/solid/box-tree.js';
import { place } from '../geometry/solid/draft.js';
import { centroid, dot, minus, type Vector } from '../geometry/solid/vectors.js';
import { crossingTriangles } from '../remesh/crossings.js';
import type { Sample } from './shape.js';

const turn = (a: Vector, b: Vector, c: Vector): number => Math.sign(orient2d(a[0], a[1], b[0], b[1], c[0], c[1]));

/** The faces that meet another anywhere but in common vertices and edges. The test is exact. */
export function crossingFaces({ points, faces }: Pick<Sample, 'points' | 'faces'>): number[] {
  const coordinates = Float64Array.from(points.flat());
  const corners = Int32Array.from(faces.flatMap((face) => face.corners));
  if (corners.length === 3 * faces.length) return crossingTriangles(coordinates, corners);

  const meet = (one: number[], other: number[]): boolean => {
    const hinge = one.find((point) => other.includes(point));
    const [a, b, c, d] = [...one, ...other].map((point) => points[point]);
    if (hinge !== undefined) {
      const [p, q] = [one, other].map(([from, to]) => points[from + to - hinge]);
      return turn(points[hinge], p, q) === 0 && dot(minus(p, points[hinge]), minus(q, points[hinge])) >= 0;
    }
    const turns = [turn(a, b, c), turn(a, b, d), turn(c, d, a), turn(c, d, b)];
    if (turns.some(Boolean)) return turns[0] * turns[1] <= 0 && turns[2] * turns[3] <= 0;
    const isAlong = (p: Vector, from: Vector, to: Vector): boolean => dot(minus(from, p), minus(to, p)) <= 0;
    return isAlong(a, c, d) || isAlong(b, c, d) || isAlong(c, a, b);
  };
  const found = new Set<number>();
  new BoxTree(coordinates, corners, 2).somePair((s, t) => {
    if (meet(faces[s].corners, faces[t].corners)) found.add(s).add(t);
    return false;
  });
  return [...found];
}

/** The message goes on with the place of the first of the faces at fault. */
export function refuseAt(
  message: string,
  { points, faces }: Pick<Sample, 'points' | 'faces'>,
  faulty: number[],
): never {
  const shown = faulty.slice(0, 1000).map((face) => faces[face].corners.map((point) => points[point]));
  const dimension = shown[0].length;
  const near = centroid(shown[0]).map((value) => +value.toPrecision(5));
  const [corners, none] = [Int32Array.from(shown.flat().keys()), new Int32Array()];
  throw new MeshloomError('INVALID_GEOMETRY', `${message} near ${place(near.slice(0, dimension))}`, {
    points: Float64Array.from(shown.flat(2)),
    triangles: dimension === 3 ? corners : none,
    edges: dimension === 2 ? corners : none,
  });
}
