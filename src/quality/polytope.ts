/** The size and angles of a cell of any shape, from its corners alone. Simplices have the faster `CellShape`. */
import type { Elements } from '../mesh/conform/elements.js';
import type { Mesh } from '../mesh/mesh.js';
import { degreesOf } from './angles.js';

type Vector = number[];

const minus = (u: Vector, v: Vector): Vector => u.map((x, k) => x - v[k]);
const dot = (u: Vector, v: Vector): number => u.reduce((sum, x, k) => sum + x * v[k], 0);

export const centreOf = (corners: Vector[]): Vector =>
  corners[0].map((_, k) => corners.reduce((sum, corner) => sum + corner[k], 0) / corners.length);

export function cornersOf({ dimension, points }: Mesh, elements: Elements, i: number): Vector[] {
  const corners = [...elements.nodesOf(i)].slice(0, elements.shape(i).corners);
  return corners.map((v) => [...points.subarray(dimension * v, dimension * (v + 1))]);
}

/** The outward normal of an edge, a triangle or a quadrilateral, as long as the face is large. */
export function normalOf([a, b, c, d = a]: Vector[]): Vector {
  if (!c) return [b[1] - a[1], a[0] - b[0]];
  const [u, v] = [minus(c, a), minus(d, b)];
  return [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]].map((x) => x / 2);
}

/** The angles are those between sides that meet, in degrees. */
export function measurePolytope(mesh: Mesh, cells: Elements, cell: number): { size: number; angles: Float64Array } {
  const absolute = cornersOf(mesh, cells, cell);
  const corners = absolute.map((corner) => minus(corner, absolute[0]));
  const sides = cells.shape(cell).sides.map(({ shape, nodes }) => {
    const numbers = [...nodes].slice(0, shape.corners);
    const outline = numbers.map((k) => corners[k]);
    return { numbers, centre: centreOf(outline), normal: normalOf(outline) };
  });
  const angles = sides.flatMap((a, i) =>
    sides
      .slice(0, i)
      .filter((b) => b.numbers.filter((k) => a.numbers.includes(k)).length === mesh.dimension - 1)
      .map((b) => {
        const angle = degreesOf(-dot(a.normal, b.normal) / Math.hypot(...a.normal) / Math.hypot(...b.normal));
        return dot(a.normal, minus(b.centre, a.centre)) > 0 ? 360 - angle : angle;
      }),
  );
  const size = sides.reduce((sum, { centre, normal }) => sum + dot(centre, normal), 0) / mesh.dimension;
  return { size, angles: Float64Array.from(angles) };
}
