/** The extreme angles and the size of every cell, whatever its kind, as `check` defines them. */
import type { Shape } from '../mesh/conform/shapes.js';
import { inSlices, type Work } from '../mesh/conform/slices.js';
import type { Scene } from './scene.js';

export interface CellMeasures {
  /** Degrees between sides that meet. */
  least: Float64Array;
  greatest: Float64Array;
  size: Float64Array;
}

const DEGREES = 180 / Math.PI;
const MOST_SIDES = 6;

/** The sides that meet, two by two. */
function meetingSides({ sides, dimension }: Shape): number[] {
  const corners = sides.map(({ shape, nodes }) => [...nodes.subarray(0, shape.corners)]);
  const meet = (i: number, j: number): boolean =>
    corners[i].filter((k) => corners[j].includes(k)).length === dimension - 1;
  return corners.flatMap((_, i) => corners.slice(0, i).flatMap((_, j) => (meet(i, j) ? [i, j] : [])));
}

export function* measureCells({ dimension, points, cells }: Scene): Work<CellMeasures> {
  const [least, greatest, size] = [0, 1, 2].map(() => new Float64Array(cells.count));
  const pairsOf = new Map([...cells.census().keys()].map((shape) => [shape, meetingSides(shape)]));
  // The corners, from the first; each side's outward unit normal; and its centre.
  const x = new Float64Array(3 * 8);
  const n = new Float64Array(3 * MOST_SIDES);
  const m = new Float64Array(3 * MOST_SIDES);

  const loadSide = (cell: number, { shape, nodes }: Shape['sides'][number], at: number): void => {
    const { corners } = shape;
    const a = 3 * nodes[0];
    const b = 3 * nodes[1];
    if (corners === 2) {
      n[at] = x[b + 1] - x[a + 1];
      n[at + 1] = x[a] - x[b];
    } else {
      const c = 3 * nodes[2];
      const d = 3 * nodes[3 % corners];
      for (let k = 0, i = 1, j = 2; k < 3; i = j, j = k++) {
        n[at + k] = ((x[c + i] - x[a + i]) * (x[d + j] - x[b + j]) - (x[c + j] - x[a + j]) * (x[d + i] - x[b + i])) / 2;
      }
    }
    const length = Math.sqrt(n[at] ** 2 + n[at + 1] ** 2 + n[at + 2] ** 2) || 1;
    for (let k = 0; k < dimension; k++) {
      let sum = 0;
      for (let i = 0; i < corners; i++) sum += x[3 * nodes[i] + k];
      m[at + k] = sum / corners;
      size[cell] += (m[at + k] * n[at + k]) / dimension;
      n[at + k] /= length;
    }
  };

  yield* inSlices(cells.count, (from, to) => {
    for (let cell = from; cell < to; cell++) {
      const shape = cells.shape(cell);
      const at = cells.start(cell);
      for (let i = 1; i < shape.corners; i++) {
        for (let k = 0; k < dimension; k++) {
          x[3 * i + k] = points[dimension * cells.nodes[at + i] + k] - points[dimension * cells.nodes[at] + k];
        }
      }
      for (let side = 0; side < shape.sides.length; side++) loadSide(cell, shape.sides[side], 3 * side);
      // The squared distance between one normal and the other's opposite rises with the angle, from 0 to 4, and unlike
      // a cosine it keeps its digits in a needle. A reflex angle counts on from 4 to 8.
      const pairs = pairsOf.get(shape)!;
      let low = 8;
      let high = 0;
      for (let pair = 0; pair < pairs.length; pair += 2) {
        const p = 3 * pairs[pair];
        const q = 3 * pairs[pair + 1];
        let gap = 0;
        let rise = 0;
        for (let k = 0; k < dimension; k++) {
          gap += (n[p + k] + n[q + k]) ** 2;
          rise += n[p + k] * (m[q + k] - m[p + k]);
        }
        if (rise > 0 && shape.corners > dimension + 1) gap = 8 - gap;
        if (gap < low) low = gap;
        if (gap > high) high = gap;
      }
      least[cell] = angleOf(low);
      greatest[cell] = angleOf(high);
    }
  });
  return { least, greatest, size };
}

const angleOf = (gap: number): number =>
  gap > 4 ? 360 - angleOf(8 - gap) : 2 * DEGREES * Math.asin(Math.sqrt(Math.max(gap, 0)) / 2);
