/** Measures of a layered mesh that share nothing with the mesher, and nasty polygons with layers. */
import { faultOf, nastyPolygon } from './nasty-polygons.js';
import { distance, meshChecked } from './planar.js';

export const placeOf = ({ points }, v) => [points[2 * v], points[2 * v + 1]];

export const cellsOf = ({ cells, regions, layout }) =>
  Array.from(regions, (_, i) => [...cells.subarray(layout?.offsets[i] ?? 3 * i, layout?.offsets[i + 1] ?? 3 * i + 3)]);

/** The ends of the outer and inner boundary edges that have a tag. */
export const edgesWith = ({ boundary, interfaces }, tag) =>
  [boundary, interfaces].flatMap(({ faces, tags }) =>
    [...tags.keys()].filter((i) => tags[i] === tag).map((i) => [faces[2 * i], faces[2 * i + 1]]),
  );

export const lengthOf = (mesh, tag) =>
  edgesWith(mesh, tag).reduce((sum, [a, b]) => sum + distance(placeOf(mesh, a), placeOf(mesh, b)), 0);

/**
 * For each meshed side of each wall edge, the quadrilaterals that are stacked on it. Each has its corners from the left
 * of its base, and the heights of its two upper corners over that base.
 */
export function stacksOn(mesh, tag) {
  const onLeft = new Map();
  for (const cell of cellsOf(mesh)) {
    cell.forEach((v, k) => onLeft.set(`${v} ${cell[(k + 1) % cell.length]}`, [...cell.slice(k), ...cell.slice(0, k)]));
  }
  const sides = edgesWith(mesh, tag).flatMap(([a, b]) => [`${a} ${b}`, `${b} ${a}`].filter((key) => onLeft.has(key)));
  return sides.map((key) => {
    const stack = [];
    for (let cell = onLeft.get(key); cell?.length === 4 && stack.length < 400;) {
      const corners = cell.map((v) => placeOf(mesh, v));
      const [[ax, ay], [bx, by]] = corners;
      const width = distance(corners[0], corners[1]);
      const heights = corners.slice(2).map(([x, y]) => ((bx - ax) * (y - ay) - (by - ay) * (x - ax)) / width);
      stack.push({ corners, width, heights });
      cell = onLeft.get(`${cell[3]} ${cell[2]}`);
    }
    return stack;
  });
}

/** What is wrong with the layers on a nasty polygon, or undefined. For some seeds only half of each loop is a wall. */
export async function faultWithLayers(seed, height) {
  const polygon = nastyPolygon(seed);
  const patches = polygon.geometry.patches.flatMap((patch) => {
    const cut = patch.points.length >> 1;
    return [
      { ...patch, points: patch.points.slice(0, cut + 1), tag: 1 },
      { ...patch, points: patch.points.slice(cut), tag: 1 + (Math.floor(seed / 7) % 2) },
    ];
  });
  const options = { layers: [1], firstHeight: height * polygon.scale, growth: 1.4, grading: 3, resolution: 0.5 };
  const fault = await meshChecked(
    { ...polygon.geometry, patches },
    { ...options, maxCells: 1e6 },
    { check: false },
  ).then(
    (mesh) => faultOf(polygon, mesh),
    (error) => error.message,
  );
  return fault && `${polygon.kind} ${seed}, ${height} high: ${fault}`;
}
