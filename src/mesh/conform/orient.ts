/**
 * Orientation by adjacency. The cells of each connected part are first wound alike, from neighbour to neighbour, and
 * then the part as a whole is made positive. A cell that is still negative lies folded over its neighbours.
 */
import { orient2dAt, orient3dAt } from '../../geometry/predicates.js';
import { type Adjacency, NO_SIDE } from './adjacency.js';
import { cornersOf, type Draft, numberOf, placeOf, refuseCells, refuseTwins } from './draft.js';
import { MOST_NODES } from './shapes.js';
import { inSlices, type Work } from './slices.js';

/** A few dozen roundings of a coordinate. */
const ROUNDING = 2 ** -47;
const MOST_SHOWN = 1000;

type Places = Pick<Draft, 'dimension' | 'points'>;
type Body = Pick<Draft, 'dimension' | 'points' | 'cells'>;

/** Twice the area or six times the volume of the simplex at `nodes[at]`, with the exact sign. */
export function simplexSize({ dimension, points }: Places, nodes: ArrayLike<number>, at = 0): number {
  return dimension === 2
    ? orient2dAt(points, 2 * nodes[at], 2 * nodes[at + 1], 2 * nodes[at + 2])
    : orient3dAt(points, 3 * nodes[at], 3 * nodes[at + 1], 3 * nodes[at + 2], 3 * nodes[at + 3]);
}

/** The `simplexSize` that the rounding of its coordinates could give a flat simplex. */
export function roundingSize({ dimension, points }: Places, corners: readonly number[]): number {
  let [extent, reach] = [0, 0];
  for (const v of corners) {
    for (let k = 0; k < dimension; k++) {
      extent = Math.max(extent, Math.abs(points[dimension * v + k] - points[dimension * corners[0] + k]));
      reach = Math.max(reach, Math.abs(points[dimension * v + k]));
    }
  }
  return ROUNDING * reach * extent ** (dimension - 1);
}

/** As `simplexSize`, for a cell of any shape, from its corners alone. A quadrilateral that crosses itself has none. */
export function cellSize(draft: Body, cell: number): number {
  const { dimension, points, cells } = draft;
  const { nodes } = cells;
  const at = cells.start(cell);
  const { corners, sides } = cells.shape(cell);
  if (corners === dimension + 1) return simplexSize(draft, nodes, at);
  let sum = 0;
  if (dimension === 2) {
    let leftTurns = 0;
    for (let k = 0; k < 4; k++) {
      const turn = orient2dAt(points, 2 * nodes[at + k], 2 * nodes[at + ((k + 1) & 3)], 2 * nodes[at + ((k + 2) & 3)]);
      sum += turn / 2;
      leftTurns += Math.sign(turn);
    }
    return leftTurns ? sum : 0;
  }
  // Cones from the first corner. A warped side counts as the mean of its two triangulations.
  for (const { shape, nodes: side } of sides) {
    for (let k = 0; k < (shape.corners === 3 ? 1 : 4); k++) {
      // prettier-ignore
      const a = nodes[at + side[k]], b = nodes[at + side[(k + 1) & 3]], c = nodes[at + side[(k + 2) & 3]];
      sum += orient3dAt(points, 3 * nodes[at], 3 * a, 3 * b, 3 * c) / (shape.corners - 2);
    }
  }
  return sum;
}

export interface Winding {
  turned: number;
  /** The simplices that are not positive, but only by rounding. */
  flat: number[];
  /** For each cell, the number of its connected part, from 1. */
  parts: Int32Array;
}

/** Turns cells round in place. */
export function* orient(draft: Draft, adjacency: Adjacency): Work<Winding> {
  const { cells } = draft;
  const sizes = new Float64Array(cells.count);
  yield* inSlices(cells.count, (from, to) => {
    for (let cell = from; cell < to; cell++) sizes[cell] = cellSize(draft, cell);
  });
  const parts = new Int32Array(cells.count);
  const signs = yield* windAlike(draft, adjacency, sizes, parts);

  const flat: number[] = [];
  const folded: number[] = [];
  const copy = new Int32Array(MOST_NODES);
  let turned = 0;
  yield* inSlices(cells.count, (from, to) => {
    for (let cell = from; cell < to; cell++) {
      if (!(signs[cell] * sizes[cell] > 0)) {
        const isFlat = !cells.layout && Math.abs(sizes[cell]) <= roundingSize(draft, cornersOf(draft, cell));
        (isFlat ? flat : folded).push(cell);
      }
      if (signs[cell] > 0) continue;
      const { mirror } = cells.shape(cell);
      const at = cells.start(cell);
      for (let k = 0; k < mirror.length; k++) copy[k] = cells.nodes[at + mirror[k]];
      for (let k = 0; k < mirror.length; k++) cells.nodes[at + k] = copy[k];
      turned++;
    }
  });
  if (folded.length) refuseFolded(draft, adjacency, folded, sizes[folded[0]]);
  return { turned, flat, parts };
}

/** For each cell, 1 if it keeps its winding and -1 if not. Fills `parts`. */
function* windAlike(draft: Draft, adjacency: Adjacency, sizes: Float64Array, parts: Int32Array): Work<Int8Array> {
  const { stride, across, turns } = adjacency;
  const signs = new Int8Array(sizes.length);
  const queue = new Int32Array(sizes.length);
  let [seed, tail, part, partStart, partSize] = [0, 0, 0, 0, 0];
  yield* inSlices(sizes.length, (from, to) => {
    for (let head = from; head < to; head++) {
      if (head === tail) {
        while (signs[seed]) seed++;
        signs[(queue[tail++] = seed)] = 1;
        part++;
      }
      const cell = queue[head];
      parts[cell] = part;
      partSize += signs[cell] * sizes[cell];
      for (let side = stride * cell; side < stride * (cell + 1); side++) {
        if (across[side] === NO_SIDE) continue;
        const neighbour = (across[side] / stride) | 0;
        const sign = turns[side] === turns[across[side]] ? -signs[cell] : signs[cell];
        if (!signs[neighbour]) signs[(queue[tail++] = neighbour)] = sign;
        else if (signs[neighbour] !== sign) {
          const place = placeOf(draft, cornersOf(draft, cell));
          refuseCells(draft, [cell, neighbour], `the mesh is tangled: it closes with a half twist, near ${place}`);
        }
      }
      if (head + 1 < tail) continue;
      if (partSize < 0) for (let i = partStart; i < tail; i++) signs[queue[i]] *= -1;
      partStart = tail;
      partSize = 0;
    }
  });
  return signs;
}

function refuseFolded(draft: Draft, { stride, across }: Adjacency, folded: number[], size: number): never {
  const [cell] = folded;
  const sides = [...across.subarray(stride * cell, stride * (cell + 1))].filter((side) => side !== NO_SIDE);
  refuseTwins(draft, [cell, ...sides.map((side) => Math.floor(side / stride))]);
  const subject = `cell ${numberOf(draft.source, cell)}, at ${placeOf(draft, cornersOf(draft, cell))},`;
  const fault = size ? 'is folded over its neighbours' : 'is flat or crosses itself';
  const more = folded.length > 1 ? `; ${folded.length} cells are folded or flat in all` : '';
  refuseCells(draft, folded.slice(0, MOST_SHOWN), `the mesh is tangled: ${subject} ${fault}${more}`);
}
