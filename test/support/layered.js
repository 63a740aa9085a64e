/** Meshes of stretched layers, cut into triangles. */
import { randomNumbers } from './boxes.js';
import { sizeOf } from './grids.js';

/**
 * Layers on a wall of `columns` edges, with tag 1. `place(column, height)` gives a vertex. Each cell has either diagonal,
 * and the triangles are shuffled. `quads` has the four vertices of each cell.
 */
export function layers({ columns, closed, place, first, growth, depth, seed }) {
  const random = randomNumbers(seed);
  const heights = [0];
  for (let step = first; heights.at(-1) < depth; step *= growth) heights.push(heights.at(-1) + step);
  const width = closed ? columns : columns + 1;
  const points = heights.flatMap((height) => Array.from({ length: width }, (_, column) => place(column, height)));
  const vertex = (column, level) => level * width + (column % width);
  const quads = heights
    .slice(1)
    .flatMap((_, level) =>
      Array.from({ length: columns }, (_, i) => [
        vertex(i, level),
        vertex(i + 1, level),
        vertex(i + 1, level + 1),
        vertex(i, level + 1),
      ]),
    );
  const rising = [0, 0.5, 1][seed % 3];
  const triangles = quads
    .flatMap(([a, b, c, d]) =>
      random() < rising
        ? [
            [a, b, c],
            [a, c, d],
          ]
        : [
            [a, b, d],
            [b, c, d],
          ],
    )
    .map((corners) => [random(), sizeOf(corners.map((v) => points[v])) > 0 ? corners : corners.toReversed()])
    .sort(([a], [b]) => a - b);
  const wall = quads.slice(0, columns).flatMap(([a, b]) => [a, b]);
  const boundary = { faces: wall, tags: new Array(columns).fill(1) };
  return {
    mesh: { dimension: 2, points: points.flat(), cells: triangles.flatMap(([, corners]) => corners), boundary },
    quads,
    heights,
  };
}

/** Round the unit circle, outwards or (with `way` -1) inwards. */
export const roundCircle = (columns, way = 1) => ({
  columns,
  closed: true,
  place: (column, height) => [Math.cos, Math.sin].map((f) => (1 + way * height) * f((2 * Math.PI * column) / columns)),
});
