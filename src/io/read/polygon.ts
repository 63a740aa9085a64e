/** Cuts a face of a surface file into triangles that cover it once and keep its winding. */
import { constrainedTriangulation } from '../../geometry/planar/triangulation.js';
import { dot, type Vector } from '../../geometry/solid/vectors.js';

/** Twice the area vector of a triangle. */
function areaOf(x: Float64Array, a: number, b: number, c: number): Vector {
  const [ux, uy, uz] = [x[3 * b] - x[3 * a], x[3 * b + 1] - x[3 * a + 1], x[3 * b + 2] - x[3 * a + 2]];
  const [vx, vy, vz] = [x[3 * c] - x[3 * a], x[3 * c + 1] - x[3 * a + 1], x[3 * c + 2] - x[3 * a + 2]];
  return [uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx];
}

/** Three points for each triangle, or nothing if the outline crosses itself. */
export function triangulatePolygon(points: Float64Array, loop: number[]): number[] | undefined {
  const fan: number[] = [];
  const normal: Vector = [0, 0, 0];
  let largest = 0;
  for (let i = 2; i < loop.length; i++) {
    fan.push(loop[0], loop[i - 1], loop[i]);
    const area = areaOf(points, loop[0], loop[i - 1], loop[i]);
    for (let k = 0; k < 3; k++) {
      normal[k] += area[k];
      largest = Math.max(largest, Math.abs(area[k]));
    }
  }
  // A face with no area, or too much to measure, is left for the check of the surface.
  if (largest === 0 || !Number.isFinite(largest)) return fan;
  for (let k = 0; k < 3; k++) normal[k] /= largest;
  const cut = (loop.length === 4 && splitQuadrilateral(points, loop, normal)) || project(points, loop, normal);
  return cut ?? (largest < ROUNDING * squaredReach(points, loop) ? fan : undefined);
}

/** A face this much thinner than long is a line, whose outline crosses itself only by rounding. */
const ROUNDING = 2 ** -22;

function squaredReach(x: Float64Array, loop: number[]): number {
  const offsets = loop.map((point) => [0, 1, 2].map((k) => x[3 * point + k] - x[3 * loop[0] + k]) as Vector);
  return offsets.reduce((most, offset) => Math.max(most, dot(offset, offset)), 0);
}

/** A warped quadrilateral's shape depends on the diagonal, so the customary one is kept unless it leaves a sliver. */
function splitQuadrilateral(points: Float64Array, [a, b, c, d]: number[], normal: Vector): number[] | undefined {
  const first = Math.min(dot(areaOf(points, a, b, c), normal), dot(areaOf(points, a, c, d), normal));
  const second = Math.min(dot(areaOf(points, a, b, d), normal), dot(areaOf(points, b, c, d), normal));
  if (first > 0 && first > 1e-3 * second) return [a, b, c, a, c, d];
  return second > 0 ? [a, b, d, b, c, d] : undefined;
}

/** The predicates are exact, and the triangulation ends, only while a product of four coordinates fits a double. */
const EXACT_RANGE = 2 ** 200;

/** Scales the coordinates by a power of two to about that range, and makes them whole numbers. */
function withinExactRange(xy: Float64Array): Float64Array {
  const unit = 2 ** Math.floor(Math.log2(xy.reduce((most, x) => Math.max(most, Math.abs(x)), 0)) - 1);
  return xy.map((x) => Math.round((x / unit) * EXACT_RANGE));
}

/** The constrained Delaunay triangles of the face as seen along the axis nearest to its normal. */
function project(points: Float64Array, loop: number[], normal: Vector): number[] | undefined {
  const sizes = normal.map(Math.abs);
  const axis = sizes.indexOf(Math.max(...sizes));
  if (sizes[axis] === 0) return new Set(loop).size < loop.length ? [] : undefined;
  const [u, v] = (normal[axis] > 0 ? [1, 2] : [2, 1]).map((k) => (axis + k) % 3);

  // An outline visits a place twice where it runs out to a hole and back.
  const numbers = new Map<string, number>();
  const corners: number[] = [];
  const outline = loop.map((point) => {
    const place = `${points[3 * point]} ${points[3 * point + 1]} ${points[3 * point + 2]}`;
    if (!numbers.has(place)) numbers.set(place, corners.push(point) - 1);
    return numbers.get(place)!;
  });
  const edges = new Map<number, number[]>();
  outline.forEach((from, i) => {
    const to = outline[(i + 1) % outline.length];
    if (from !== to && !edges.delete(to * loop.length + from)) edges.set(from * loop.length + to, [from, to]);
  });
  const xy = Float64Array.from(corners.flatMap((point) => [points[3 * point + u], points[3 * point + v]]));
  const result = constrainedTriangulation(withinExactRange(xy), [...edges.values()].flat());
  if ('conflict' in result) return undefined;

  // Each crossing of the outline, on the way in from the hull, changes sides.
  const { triangles, neighbours, segmentOf } = result;
  const inside: boolean[] = [];
  const entries = triangles.length ? [{ face: neighbours.indexOf(-1), fromInside: false }] : [];
  for (const { face, fromInside } of entries) {
    const triangle = Math.floor(face / 3);
    if (triangle in inside) continue;
    inside[triangle] = fromInside !== segmentOf[face] >= 0;
    for (const twin of neighbours.subarray(3 * triangle, 3 * triangle + 3)) {
      if (twin >= 0) entries.push({ face: twin, fromInside: inside[triangle] });
    }
  }
  return Array.from(triangles, (corner) => corners[corner]).filter((_, i) => inside[Math.floor(i / 3)]);
}
