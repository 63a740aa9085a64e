/** Vertices that lie on one another: seams between parts that were saved one by one, and cracks that are meant. */
import { type Adjacency, NO_SIDE } from './adjacency.js';
import { type Draft, placeOf } from './draft.js';
import type { Elements } from './elements.js';
import { inSlices, type Work } from './slices.js';

/** The groups of two or more of these vertices that have one place, each in rising order. */
function* coincident({ dimension, points }: Draft, vertices: Int32Array): Work<number[][]> {
  const bits = 33 - Math.clz32(vertices.length);
  const slots = new Int32Array(2 ** bits);
  const double = new Float64Array(1);
  const words = new Int32Array(double.buffer);
  const same = (a: number, b: number): boolean => {
    for (let k = 0; k < dimension; k++) if (points[dimension * a + k] !== points[dimension * b + k]) return false;
    return true;
  };
  const groups = new Map<number, number[]>();
  yield* inSlices(vertices.length, (from, to) => {
    for (const v of vertices.subarray(from, to)) {
      let hash = 0;
      for (let k = 0; k < dimension; k++) {
        // Adding 0 turns -0 into 0.
        double[0] = points[dimension * v + k] + 0;
        hash = Math.imul(hash ^ (hash >>> 15) ^ words[0] ^ words[1] ^ (words[1] >>> 13), 0x9e3779b1);
      }
      let slot = hash >>> (32 - bits);
      while (slots[slot] && !same(slots[slot] - 1, v)) slot = (slot + 1) & (slots.length - 1);
      const first = slots[slot] - 1;
      if (first < 0) slots[slot] = v + 1;
      else if (!groups.get(first)?.push(v)) groups.set(first, [first, v]);
    }
  });
  return [...groups.values()];
}

function verticesWith(marks: Int32Array): Int32Array {
  const vertices = new Int32Array(marks.length);
  let count = 0;
  for (let v = 0; v < marks.length; v++) if (marks[v]) vertices[count++] = v;
  return vertices.subarray(0, count);
}

/**
 * Joins connected parts where vertices of their untagged outer faces coincide, and tells whether there were any. A tag
 * shows that a face is meant as a boundary, and a crack within one part cannot come from saving it in pieces.
 *
 * @param parts For each cell, the number of its connected part, from 1.
 */
export function* closeSeams(draft: Draft, { stride, across, owners }: Adjacency, parts: Int32Array): Work<boolean> {
  if (!parts.includes(2)) return false;
  const { cells, listed } = draft;
  const tagged = new Uint8Array(across.length);
  owners.forEach((side, face) => listed.tags[face] > 0 && side !== NO_SIDE && (tagged[side] = 1));
  const partOf = new Int32Array(draft.points.length / draft.dimension);
  yield* inSlices(cells.count, (from, to) => {
    for (let cell = from; cell < to; cell++) {
      const { sides } = cells.shape(cell);
      for (let k = 0, side = stride * cell; k < sides.length; k++, side++) {
        if (across[side] !== NO_SIDE || tagged[side]) continue;
        for (const node of sides[k].nodes) partOf[cells.nodes[cells.start(cell) + node]] = parts[cell];
      }
    }
  });
  const groups = yield* coincident(draft, verticesWith(partOf));
  const betweenParts = groups.filter((group) => new Set(group.map((v) => partOf[v])).size === group.length);
  const seams = yield* sparingCells(cells, betweenParts, partOf.length);
  if (!seams.length) return false;

  const numbers = partOf.map((_, v) => v);
  for (const group of seams) for (const v of group) numbers[v] = group[0];
  yield* renumberNodes([cells, listed], numbers);
  draft.numbers = numbers;
  draft.joined = seams.reduce((sum, group) => sum + group.length - 1, 0);
  const count = `${draft.joined}, the first at ${placeOf(draft, seams[0])}`;
  draft.notes.push(`vertices that lay on one of another part, and were joined to it: ${count}`);
  return true;
}

/** The groups that have no two vertices in one cell. Parts that touch share a vertex, so a group may have. */
function* sparingCells(cells: Elements, groups: number[][], vertexCount: number): Work<number[][]> {
  if (!groups.length) return groups;
  const groupOf = new Int32Array(vertexCount).fill(-1);
  groups.forEach((group, g) => group.forEach((v) => (groupOf[v] = g)));
  const lastCell = new Int32Array(groups.length).fill(-1);
  const collapses = new Uint8Array(groups.length);
  yield* inSlices(cells.count, (from, to) => {
    for (let cell = from; cell < to; cell++) {
      for (let i = cells.start(cell), end = cells.start(cell + 1); i < end; i++) {
        const g = groupOf[cells.nodes[i]];
        if (g < 0) continue;
        if (lastCell[g] === cell) collapses[g] = 1;
        lastCell[g] = cell;
      }
    }
  });
  return groups.filter((_, g) => !collapses[g]);
}

export function* renumberNodes(lists: Elements[], numbers: Int32Array): Work {
  for (const { nodes } of lists) {
    yield* inSlices(nodes.length, (from, to) => {
      for (let i = from; i < to; i++) nodes[i] = numbers[nodes[i]];
    });
  }
}

export function* reportCracks(draft: Draft, outer: Elements): Work {
  const isOuter = new Int32Array(draft.points.length / draft.dimension);
  for (let i = 0; i < outer.nodes.length; i++) isOuter[outer.nodes[i]] = 1;
  const groups = yield* coincident(draft, verticesWith(isOuter));
  if (!groups.length) return;
  const count = `${groups.length}, the first at ${placeOf(draft, groups[0])}`;
  draft.notes.push(`places with several vertices, which are kept apart as a crack or a contact: ${count}`);
}
