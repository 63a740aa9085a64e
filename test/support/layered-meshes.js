/** Meshes with layers of stretched cells, built without the mesher, and measures of what coarsening does to them. */
import { itemsOf, sizeOf } from './grids.js';

/** `count` heights from 0, each step `growth` times the last but no longer than `most`. */
export function heights(count, first, growth, most = Infinity) {
  const list = [0];
  for (let i = 0; i < count; i++) list.push(list[i] + Math.min(first * growth ** i, most));
  return list;
}

export const evenly = (count, length = 1) => heights(count, length / count, 1);

/**
 * A structured block, cut into simplices, with the given coordinates along each axis. The last axis leaves the wall,
 * which has tag 1. Each box is cut by the order of its corners' ranks, so `shuffled` gives diagonals that run every way.
 * @param place Bends the block. With `closed`, the first axis must come round to its start.
 */
export function block(axes, { place = (point) => point, closed = false, shuffled = false } = {}) {
  const dimension = axes.length;
  const counts = axes.map((axis, k) => axis.length - (closed && k === 0));
  const indexOf = (at) => at.reduceRight((sum, i, k) => sum * counts[k] + (i % counts[k]), 0);
  const sites = (sizes) =>
    sizes.reduce((all, n) => [...Array(n).keys()].flatMap((i) => all.map((at) => [...at, i])), [[]]);
  const points = sites(counts).map((at) => place(at.map((i, k) => axes[k][i])));
  const rank = (foot) => (shuffled ? Math.imul(indexOf([...foot, 0]) + 1, 0x9e3779b1) : foot.reduce((a, b) => a + b));
  const cells = [];
  const wall = [];
  for (const [i, j] of sites(axes.slice(0, -1).map((axis) => axis.length - 1))) {
    // prettier-ignore
    const bases = dimension === 2 ? [[[i], [i + 1]]] : [[[i, j], [i + 1, j], [i + 1, j + 1]], [[i, j], [i, j + 1], [i + 1, j + 1]]];
    for (const base of bases.map((feet) => feet.sort((a, b) => rank(a) - rank(b)))) {
      const front = base.map((foot) => indexOf([...foot, 0]));
      wall.push(...front);
      for (let level = 1; level < counts.at(-1); level++) {
        base.forEach((foot, k) => {
          const cell = [...front, (front[k] = indexOf([...foot, level]))];
          cells.push(sizeOf(cell.map((v) => points[v])) > 0 ? cell : [cell[1], cell[0], ...cell.slice(2)]);
        });
      }
    }
  }
  const boundary = { faces: wall, tags: Array(wall.length / dimension).fill(1) };
  return { dimension, points: points.flat(), cells: cells.flat(), boundary };
}

/** Wraps the first axis, from 0 to 2 pi, round a wall of radius 1. */
export const roundCylinder = ([angle, ...rest]) => {
  const radius = 1 + rest.pop();
  return [radius * Math.cos(angle), radius * Math.sin(angle), ...rest];
};

/** Lifts a 3D block by a bump that curves both ways. */
export const overBump = ([x, y, z]) => [x, y, z + 0.1 * Math.sin(Math.PI * x) * Math.sin(Math.PI * y)];

/** For each face with a tag, its longest edge over the height of the cell on it: the median, and the greatest. */
export function wallAspects({ dimension, points, cells, boundary }, tag = 1) {
  const places = itemsOf(points, dimension);
  const keyOf = (face) => face.toSorted((a, b) => a - b).join();
  const walls = new Set(
    itemsOf(boundary.faces, dimension).flatMap((face, i) => (boundary.tags[i] === tag ? keyOf(face) : [])),
  );
  const aspects = [];
  for (const cell of itemsOf(cells, dimension + 1)) {
    for (const face of cell.map((_, k) => cell.toSpliced(k, 1)).filter((face) => walls.has(keyOf(face)))) {
      const edges = face.map((v, k) => Math.hypot(...places[v].map((x, axis) => x - places[face.at(k - 1)][axis])));
      const half = (edges[0] + edges[1] + edges[2]) / 2;
      const base =
        dimension === 2 ? edges[0] : Math.sqrt(edges.reduce((product, edge) => product * (half - edge), half));
      aspects.push((Math.max(...edges) * base) / (dimension * sizeOf(cell.map((v) => places[v]))));
    }
  }
  aspects.sort((a, b) => a - b);
  return { median: aspects[aspects.length >> 1], greatest: aspects.at(-1), faces: aspects.length };
}
