/** Reverse Cuthill-McKee numbering, which keeps the bandwidth of a solver's matrix small. */
import { groupByKey } from './grouping.js';
import type { Faces, Mesh } from './mesh.js';

/** The vertices in Cuthill-McKee order: breadth first from a remote vertex, those of low degree first. */
function cuthillMcKee(cells: Int32Array, corners: number, count: number): Int32Array {
  const { starts, entries } = groupByKey(cells, count);
  const degree = (v: number): number => starts[v + 1] - starts[v];
  const order = new Int32Array(count);
  const seen = new Uint8Array(count);

  const spread = (root: number, from: number, pass: number): number => {
    let tail = from;
    order[tail++] = root;
    seen[root] = pass;
    for (let head = from; head < tail; head++) {
      const first = tail;
      for (let i = starts[order[head]], end = starts[order[head] + 1]; i < end; i++) {
        const cell = entries[i] - (entries[i] % corners);
        for (let k = 0; k < corners; k++) {
          const w = cells[cell + k];
          if (seen[w] === pass) continue;
          seen[w] = pass;
          let at = tail++;
          for (; at > first && degree(order[at - 1]) > degree(w); at--) order[at] = order[at - 1];
          order[at] = w;
        }
      }
    }
    return tail;
  };

  for (let v = 0, placed = 0; v < count; v++) {
    if (!seen[v]) placed = spread(order[spread(v, placed, 1) - 1], placed, 2);
  }
  return order;
}

/** The same mesh with its vertices in reverse Cuthill-McKee order, and its cells in the order of their least vertex. */
export function renumber(mesh: Mesh): Mesh {
  const { dimension } = mesh;
  const corners = dimension + 1;
  const count = mesh.points.length / dimension;
  const order = cuthillMcKee(mesh.cells, corners, count).reverse();
  const numbers = new Int32Array(count);
  const points = new Float64Array(mesh.points.length);
  for (let v = 0; v < count; v++) {
    numbers[order[v]] = v;
    for (let k = 0; k < dimension; k++) points[dimension * v + k] = mesh.points[dimension * order[v] + k];
  }

  const least = new Int32Array(mesh.regions.length).fill(count);
  for (let cell = 0; cell < least.length; cell++) {
    for (let k = 0; k < corners; k++) least[cell] = Math.min(least[cell], numbers[mesh.cells[corners * cell + k]]);
  }
  const { entries } = groupByKey(least, count);
  const cells = new Int32Array(mesh.cells.length);
  const regions = new Int32Array(least.length);
  for (let cell = 0; cell < regions.length; cell++) {
    regions[cell] = mesh.regions[entries[cell]];
    for (let k = 0; k < corners; k++) cells[corners * cell + k] = numbers[mesh.cells[corners * entries[cell] + k]];
  }

  const renumbered = ({ faces, tags }: Faces): Faces => ({ faces: faces.map((v) => numbers[v]), tags });
  return {
    ...mesh,
    points,
    cells,
    regions,
    boundary: renumbered(mesh.boundary),
    interfaces: renumbered(mesh.interfaces),
  };
}
