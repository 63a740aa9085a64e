/**
 * Reverse Cuthill-McKee numbering, which keeps the bandwidth of a solver's matrix small. Ties are broken by place, so
 * the result does not depend on the order that the mesh came in. Only the search itself is serial.
 */
import { type Buckets, intoBuckets, piecesFor } from '../../threads/buckets.js';
import { sharedDoubles, sharedInts } from '../../threads/shared.js';
import { type AnyTask, type Task, Team } from '../../threads/team.js';
import { rangeAlong } from '../geometry/range.js';
import { groupByKey } from '../geometry/grouping.js';
import { NONE } from './layout.js';
import type { Faces, Mesh } from './mesh.js';
import { BLOCK_SHIFT, neighboursTask, rowsOf, type VertexGraph, vertexGraph } from './vertex-graph.js';

/** No whole multiples of these cancel, so they put the cells at a vertex in one order. */
const WEIGHTS = Float64Array.from([2, 3, 5, 7], Math.log);

/** How far along the diagonal of the bounding box each vertex lies. The least is a remote one. */
function heightsOf({ dimension, points }: Mesh): Float64Array {
  const heights = new Float64Array(points.length / dimension);
  for (let axis = 0; axis < dimension; axis++) {
    const [low, high] = rangeAlong(points, dimension, axis);
    // Slanted a little, so that the vertices of a symmetric mesh do not tie.
    const weight = (high - low) * (1 + Math.log(axis + 2) / 16);
    for (let v = 0; v < heights.length; v++) heights[v] += (points[dimension * v + axis] - low) * weight;
  }
  return heights;
}

/** Each vertex's number: the reverse of its place in a breadth-first search from a remote vertex. */
function cuthillMcKee({ blocks, firsts, degrees }: VertexGraph, heights: Float64Array): Int32Array {
  const count = heights.length;
  const queue = new Int32Array(count);
  const met = new Uint8Array(count);
  let tail = 0;

  /** Those of low degree go first. */
  const follows = (v: number, w: number): boolean => (degrees[v] - degrees[w] || heights[v] - heights[w]) > 0;

  const visit = (v: number): void => {
    const first = tail;
    const list = blocks[v >> BLOCK_SHIFT];
    for (let i = firsts[v]; list[i] !== NONE; i++) {
      const w = list[i];
      if (met[w]) continue;
      met[w] = 1;
      let at = tail++;
      for (; at > first && follows(queue[at - 1], w); at--) queue[at] = queue[at - 1];
      queue[at] = w;
    }
  };

  const spread = (root: number): void => {
    if (met[root]) return;
    met[root] = 1;
    queue[tail++] = root;
    for (let head = tail - 1; head < tail; head++) visit(queue[head]);
  };
  spread(heights.reduce((lowest, height, v) => (height < heights[lowest] ? v : lowest), 0));
  if (tail < count) {
    const others = queue.map((_, v) => v).filter((v) => !met[v]);
    others.sort((v, w) => heights[v] - heights[w]).forEach(spread);
  }
  const numbers = sharedInts(count);
  for (let place = 0; place < count; place++) numbers[queue[place]] = count - 1 - place;
  return numbers;
}

type Arrays = Pick<Mesh, 'dimension' | 'points' | 'cells' | 'regions'>;

interface Renaming {
  from: Arrays;
  numbers: Int32Array;
  pieces: number;
  points: Float64Array;
  /** The highest new number at each cell. */
  leaders: Int32Array;
}

const renameTask: Task<Renaming, void> = {
  name: 'rename vertices',
  start:
    ({ from, numbers, pieces, points, leaders }) =>
    (piece) => {
      const { dimension, cells } = from;
      const cut = (count: number, at: number): number => Math.floor((at * count) / pieces);
      for (let v = cut(numbers.length, piece), end = cut(numbers.length, piece + 1); v < end; v++) {
        for (let k = 0; k < dimension; k++) points[dimension * numbers[v] + k] = from.points[dimension * v + k];
      }
      for (let cell = cut(leaders.length, piece), end = cut(leaders.length, piece + 1); cell < end; cell++) {
        let leader = 0;
        for (let k = 0; k <= dimension; k++) leader = Math.max(leader, numbers[cells[(dimension + 1) * cell + k]]);
        leaders[cell] = leader;
      }
    },
};

/** The words of a cell's record: its region, then its corners' new numbers. */
const RECORD = 5;

/** Writes the cells that a block of vertices lead. */
const orderTask: Task<{ from: Arrays; to: Arrays; numbers: Int32Array; led: Buckets }, void> = {
  name: 'order cells',
  start({ from, to, numbers, led }) {
    const size = from.dimension + 1;
    let [records, keys] = [new Int32Array(0), new Float64Array(0)];
    return (block) => {
      const { starts, entries } = rowsOf(led, block);
      if (keys.length < entries.length)
        [records, keys] = [new Int32Array(2 * RECORD * entries.length), new Float64Array(2 * entries.length)];
      gather(from, numbers, entries, records);
      for (let row = 0; row + 1 < starts.length; row++) {
        sortRow(records, size, (block << BLOCK_SHIFT) + row, starts[row], starts[row + 1], keys, entries);
      }
      scatter(records, entries, to, led.starts[block]);
    };
  },
};

/** Fetches the records of some cells. A loop that decides nothing lets the processor wait for many at once. */
function gather(
  { dimension, cells, regions }: Arrays,
  numbers: Int32Array,
  listed: Int32Array,
  records: Int32Array,
): void {
  const size = dimension + 1;
  for (let i = 0; i < listed.length; i++) {
    records[RECORD * i] = regions[listed[i]];
    records[RECORD * i + 1] = cells[size * listed[i]];
  }
  for (let i = 0; i < listed.length; i++) {
    for (let k = 0; k < size; k++) records[RECORD * i + 1 + k] = numbers[cells[size * listed[i] + k]];
  }
}

/** Lists the records from `first` up to `end`, which share a leader, in `order`. */
function sortRow(
  records: Int32Array,
  size: number,
  leader: number,
  first: number,
  end: number,
  keys: Float64Array,
  order: Int32Array,
): void {
  for (let i = first; i < end; i++) {
    let key = 0;
    for (let k = 0; k < size; k++) key += WEIGHTS[k] * (records[RECORD * i + 1 + k] - leader);
    let at = i;
    for (; at > first && keys[at - 1] > key; at--) {
      keys[at] = keys[at - 1];
      order[at] = order[at - 1];
    }
    keys[at] = key;
    order[at] = i;
  }
}

function scatter(records: Int32Array, order: Int32Array, { dimension, cells, regions }: Arrays, first: number): void {
  const size = dimension + 1;
  for (let i = 0; i < order.length; i++) {
    regions[first + i] = records[RECORD * order[i]];
    for (let k = 0; k < size; k++) cells[size * (first + i) + k] = records[RECORD * order[i] + 1 + k];
  }
}

export const RENUMBER_TASKS: AnyTask[] = [neighboursTask, renameTask, orderTask];

/** The same mesh with its vertices in reverse Cuthill-McKee order, and its cells and faces in step with them. */
export function renumber(mesh: Mesh, team = new Team()): Mesh {
  const { dimension } = mesh;
  const count = mesh.points.length / dimension;
  const numbers = cuthillMcKee(vertexGraph(team, mesh.cells, dimension + 1, count), heightsOf(mesh));

  const from = { dimension, points: mesh.points, cells: mesh.cells, regions: mesh.regions };
  const [points, leaders] = [sharedDoubles(mesh.points.length), sharedInts(mesh.regions.length)];
  const pieces = piecesFor(leaders.length, team);
  team.map(renameTask, { from, numbers, pieces, points, leaders }, pieces);
  const led = intoBuckets(team, leaders, count, BLOCK_SHIFT);
  const to = { dimension, points, cells: sharedInts(mesh.cells.length), regions: sharedInts(leaders.length) };
  team.map(orderTask, { from, to, numbers, led }, led.starts.length - 1);

  const renumbered = (old: Faces): Faces => {
    const corners = old.faces.map((v) => numbers[v]);
    let sorted = old.tags.map((_, face) => face);
    for (let k = dimension - 1; k >= 0; k--) {
      const before = sorted;
      sorted = groupByKey(
        before.map((face) => corners[dimension * face + k]),
        count,
      ).entries.map((i) => before[i]);
    }
    return {
      faces: corners.map((_, i) => corners[dimension * sorted[Math.floor(i / dimension)] + (i % dimension)]),
      tags: sorted.map((face) => old.tags[face]),
    };
  };
  return {
    ...mesh,
    ...to,
    boundary: renumbered(mesh.boundary),
    interfaces: renumbered(mesh.interfaces),
    ...(mesh.periodic && {
      periodic: mesh.periodic.map((link) => ({ ...link, pairs: link.pairs.map((v) => numbers[v]) })),
    }),
  };
}
