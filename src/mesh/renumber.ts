/**
 * Reverse Cuthill-McKee numbering, which keeps the bandwidth of a solver's matrix small. Ties are broken by place, so
 * the result does not depend on the order that the mesh came in.
 */
import { sharedDoubles, sharedInts } from '../../threads/shared.js';
import { rangeAlong } from '../geometry/range.js';
import { groupByKey } from '../geometry/grouping.js';
import type { Faces, Mesh } from './mesh.js';

/** No whole multiples of these cancel, so they put the cells at a vertex in one order. */
const WEIGHTS = Float64Array.from([2, 3, 5, 7], Math.log);

interface Order {
  /** Each vertex's place, from 1, in a breadth-first search from a remote vertex. */
  places: Int32Array;
  /** The cells, renumbered, in the reverse of the order that the search met them. */
  cells: Int32Array;
  regions: Int32Array;
}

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

function cuthillMcKee(mesh: Mesh): Order {
  const { cells: corners, regions } = mesh;
  const size = mesh.dimension + 1;
  const heights = heightsOf(mesh);
  const count = heights.length;
  const { starts, entries } = groupByKey(corners, count);
  const vertices = new Int32Array(count);
  const places = new Int32Array(count);
  // Shared, because a message to the caller would copy a private array several times over.
  const order = { places, cells: sharedInts(corners.length), regions: sharedInts(regions.length) };
  const met = new Uint8Array(regions.length);
  /** The cells that were first met at the vertex at hand. */
  let cells = new Int32Array(64);
  let keys = new Float64Array(64);
  let tail = 0;
  let unwritten = regions.length;

  /** Those of low degree go first. */
  const follows = (v: number, w: number): boolean =>
    (starts[v + 1] - starts[v] - starts[w + 1] + starts[w] || heights[v] - heights[w]) > 0;

  const visit = (v: number): void => {
    const first = tail;
    let found = 0;
    if (starts[v + 1] - starts[v] > cells.length) {
      cells = new Int32Array(starts[v + 1] - starts[v]);
      keys = new Float64Array(cells.length);
    }
    for (let i = starts[v]; i < starts[v + 1]; i++) {
      const cell = size === 4 ? entries[i] >> 2 : (entries[i] / 3) | 0;
      if (met[cell]) continue;
      met[cell] = 1;
      cells[found++] = cell;
      for (let k = 0; k < size; k++) {
        const w = corners[size * cell + k];
        if (places[w]) continue;
        places[w] = -1;
        let at = tail++;
        for (; at > first && follows(vertices[at - 1], w); at--) vertices[at] = vertices[at - 1];
        vertices[at] = w;
      }
    }
    for (let at = first; at < tail; at++) places[vertices[at]] = at + 1;
    for (let i = 0; i < found; i++) {
      const cell = cells[i];
      let key = 0;
      for (let k = 0; k < size; k++) key += WEIGHTS[k] * (places[corners[size * cell + k]] - places[v]);
      let at = i;
      for (; at > 0 && keys[at - 1] > key; at--) {
        keys[at] = keys[at - 1];
        cells[at] = cells[at - 1];
      }
      keys[at] = key;
      cells[at] = cell;
    }
    // Written now, while their corners are in the cache.
    for (let i = 0; i < found; i++) {
      order.regions[--unwritten] = regions[cells[i]];
      for (let k = 0; k < size; k++) order.cells[size * unwritten + k] = count - places[corners[size * cells[i] + k]];
    }
  };

  const spread = (root: number): void => {
    if (places[root]) return;
    vertices[tail] = root;
    places[root] = ++tail;
    for (let head = tail - 1; head < tail; head++) visit(vertices[head]);
  };
  spread(heights.reduce((lowest, height, v) => (height < heights[lowest] ? v : lowest), 0));
  if (tail < count) {
    const others = places.map((_, v) => v).filter((v) => !places[v]);
    others.sort((v, w) => heights[v] - heights[w]).forEach(spread);
  }
  return order;
}

/** The same mesh with its vertices in reverse Cuthill-McKee order, and its cells and faces in step with them. */
export function renumber(mesh: Mesh): Mesh {
  const { dimension } = mesh;
  const { places, cells, regions } = cuthillMcKee(mesh);
  const count = places.length;
  const points = sharedDoubles(mesh.points.length);
  for (let v = 0; v < count; v++) {
    for (let k = 0; k < dimension; k++) points[dimension * (count - places[v]) + k] = mesh.points[dimension * v + k];
  }

  const renumbered = (old: Faces): Faces => {
    const corners = old.faces.map((v) => count - places[v]);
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
    points,
    cells,
    regions,
    boundary: renumbered(mesh.boundary),
    interfaces: renumbered(mesh.interfaces),
  };
}
