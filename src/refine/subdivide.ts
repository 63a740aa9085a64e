/**
 * Halves the edges between equilateral triangles of one given side. Inside a patch of lattice each triangle becomes
 * four, with no predicate and no lock; those on its rim become two or three, and are left for swaps to mend.
 */
import { sharedBytes, sharedInts } from '../../threads/shared.js';
import { distance } from '../delaunay/planar/filters.js';
import { isRegular, setRegular } from '../delaunay/planar/regular.js';
import type { Database } from '../mesh/database.js';
import { defineSweep, type Engine } from '../mesh/engine.js';
import { Cell, Kind, kindOf, labelOf, Link, Point, SIDE } from '../mesh/layout.js';
import { cellSlots, Counter, vertexSlots } from '../mesh/storage.js';
import { limitIn } from '../sizing/regions.js';

/** The side of the triangles to be divided is `stride` times their region's size. */
interface Spacing {
  size: number;
  regionSizes?: Map<number, number>;
  stride: number;
}

interface Division {
  /** For each cell, a bit for each face that is halved. */
  masks: Uint8Array;
  /** A record for each cell. */
  parents: Int32Array;
}

/**
 * All cells are written anew, siblings side by side, which keeps neighbours near in memory. They take the slots of the
 * live cells in order, and then fresh ones; a dead slot belongs to some thread's free list.
 */
interface Places {
  live: Int32Array;
  /** The first fresh slot, in cells. */
  fresh: number;
}

/** The words of a parent's record: its vertices and region, then its links and its first child's rank. */
const enum Parent {
  Region = 3,
  Links = 4,
  Rank = 7,
  /** For each face, the vertex that halves it or the curve that it lies on. */
  Marks = 8,
  Words = 11,
}

/** A side may be off by this share. */
const SLACK = 1e-3;

/** The children for each mask. Nodes 0 to 2 are the corners, and 3 to 5 the middles of the faces. */
const CHILDREN = Array.from({ length: 8 }, (_, mask): number[] => {
  // prettier-ignore
  const pattern = [[0, 1, 2], [0, 1, 3, 0, 3, 2], [0, 1, 3, 0, 3, 4, 4, 3, 2], [3, 4, 5, 0, 5, 4, 5, 1, 3, 4, 3, 2]];
  const [halved, turn] = [
    [0, 0],
    [1, 0],
    [1, 1],
    [2, 0],
    [1, 2],
    [2, 2],
    [2, 1],
    [3, 0],
  ][mask];
  return pattern[halved].map((node) => node - (node % 3) + ((node + turn) % 3));
});
const CHILD_COUNT = Uint8Array.from(CHILDREN, (nodes) => nodes.length / 3);

/** These have 16 entries for each mask. A child's face or corner is `4 * child + k`. */
const NODE = new Uint8Array(8 * 16);
/** What lies across a child's face: a sibling's face, or `~(2 * face + half)` of the parent. */
const ACROSS = new Int8Array(8 * 16);
/** The child's face that has `2 * face + half` of the parent. A face that is not halved is both its halves. */
const HEIR = new Uint8Array(8 * 16);
CHILDREN.forEach((nodes, mask) => {
  const slot = (i: number): number => 4 * Math.floor(i / 3) + (i % 3);
  const edges = nodes.map((_, i) => [0, 1].map((k) => nodes[i - (i % 3) + SIDE[4 * (i % 3) + k]]));
  const find = (from: number, to: number): number => edges.findIndex((edge) => edge[0] === from && edge[1] === to);
  nodes.forEach((node, i) => {
    NODE[16 * mask + slot(i)] = node;
    ACROSS[16 * mask + slot(i)] = slot(find(edges[i][1], edges[i][0]));
  });
  for (let part = 0; part < 6; part++) {
    const face = part >> 1;
    const ends = [SIDE[4 * face], SIDE[4 * face + 1]];
    if (mask & (1 << face)) ends[1 - (part & 1)] = 3 + face;
    HEIR[16 * mask + part] = slot(find(ends[0], ends[1]));
    ACROSS[16 * mask + HEIR[16 * mask + part]] = ~part;
  }
});

/** Whether a triangle is equilateral with that side, away from the walls, and where the region's size rules. */
function isOnLattice(database: Database, cell: number, spacing: Spacing): boolean {
  const { cells, points: x, labels, regions } = database;
  const size = limitIn(spacing, regions[cell >> Cell.Shift]);
  for (let k = 0; k < 3; k++) {
    const vertex = cells[cell + k];
    if (kindOf(labels[vertex]) !== Kind.Free || x[(vertex << Point.Shift) + Point.Size] < size) return false;
    if (!(Math.abs(distance(x, vertex, cells[cell + SIDE[4 * k]]) / (size * spacing.stride) - 1) < SLACK)) return false;
  }
  return true;
}

function maskOf(database: Database, cell: number, spacing: Spacing): number {
  if (!isRegular(database, cell) && !isOnLattice(database, cell, spacing)) return 0;
  let mask = 0;
  for (let face = 0; face < 3; face++) {
    const neighbour = database.cells[cell + Cell.Links + face] & Link.Cell;
    if (isRegular(database, neighbour) || isOnLattice(database, neighbour, spacing)) mask |= 1 << face;
  }
  return mask;
}

/** Of the two triangles on a halved edge, the one in the lower slot makes its vertex. */
const makesVertex = (cells: Int32Array, cell: number, face: number, mask: number): boolean =>
  (mask & (1 << face)) !== 0 && cells[cell + Cell.Links + face] > cell;

interface Counts {
  parents: number;
  children: number;
  vertices: number;
}

/** Fills in the masks, and counts what a block will make. */
export const countSweep = defineSweep('count halves', (database, plan: Spacing & Division) => (first, end): Counts => {
  const { cells } = database;
  const counts = { parents: 0, children: 0, vertices: 0 };
  for (let cell = first; cell < end; cell += Cell.Words) {
    if (cells[cell] === Cell.Dead) continue;
    const mask = (plan.masks[cell >> Cell.Shift] = maskOf(database, cell, plan));
    counts.parents++;
    counts.children += CHILD_COUNT[mask];
    for (let face = 0; face < 3; face++) if (makesVertex(cells, cell, face, mask)) counts.vertices++;
  }
  return counts;
});

const recordOf = (cell: number): number => (cell >> Cell.Shift) * Parent.Words;

/** Makes the new vertices, and fills in the records. `starts` has the counts before each block. */
export const numberSweep = defineSweep(
  'number halves',
  (database, { masks, parents, live, starts }: Division & Places & { starts: Counts[] }) =>
    (first, end, block) => {
      const { cells, points, labels, regions } = database;
      let { parents: parent, children: rank, vertices: vertex } = starts[block];
      for (let cell = first; cell < end; cell += Cell.Words) {
        if (cells[cell] === Cell.Dead) continue;
        const mask = masks[cell >> Cell.Shift];
        const at = recordOf(cell);
        live[parent++] = cell;
        parents[at + Parent.Region] = regions[cell >> Cell.Shift];
        parents[at + Parent.Rank] = rank;
        rank += CHILD_COUNT[mask];
        for (let face = 0; face < 3; face++) {
          const link = cells[cell + Cell.Links + face];
          parents[at + face] = cells[cell + face];
          parents[at + Parent.Links + face] = link;
          if (link & Link.Blocked) parents[at + Parent.Marks + face] = database.wallOf(cell, face);
          if (!makesVertex(cells, cell, face, mask)) continue;
          const a = cells[cell + SIDE[4 * face]] << Point.Shift;
          const b = cells[cell + SIDE[4 * face + 1]] << Point.Shift;
          for (let k = 0; k <= Point.Size; k++)
            points[(vertex << Point.Shift) + k] = (points[a + k] + points[b + k]) / 2;
          labels[vertex] = labelOf(Kind.Free, 0);
          parents[at + Parent.Marks + face] = parents[recordOf(link) + Parent.Marks + (link & Link.Face)] = vertex++;
        }
      }
    },
);

/** Writes the children, from the records alone. */
export const subdivideSweep = defineSweep('subdivide', (database, plan: Division & Places) => {
  const { cells, regions, walls } = database;
  const { masks, parents, live, fresh } = plan;
  const nodes = new Int32Array(6);
  const links = new Int32Array(6);
  const children = new Int32Array(4);
  const placeOf = (rank: number): number =>
    rank < live.length ? live[rank] : (fresh + rank - live.length) << Cell.Shift;
  return (first, end) => {
    for (let cell = first; cell < end; cell += Cell.Words) {
      const at = recordOf(cell);
      if (parents[at] === Cell.Dead) continue;
      const mask = masks[cell >> Cell.Shift];
      const count = CHILD_COUNT[mask];
      for (let k = 0; k < 3; k++) {
        nodes[k] = parents[at + k];
        nodes[3 + k] = parents[at + Parent.Marks + k];
        const link = (links[2 * k] = links[2 * k + 1] = parents[at + Parent.Links + k]);
        if (link < 0) continue;
        const heirs = 16 * masks[link >> Cell.Shift] + 2 * (link & Link.Face);
        const rank = parents[recordOf(link) + Parent.Rank];
        for (let half = 0; half < 2; half++) {
          // The neighbour runs along the edge the other way.
          const heir = HEIR[heirs + 1 - half];
          links[2 * k + half] = placeOf(rank + (heir >> 2)) + (heir & 3) + (link & Link.Wall);
        }
      }
      for (let i = 0; i < count; i++) children[i] = placeOf(parents[at + Parent.Rank] + i);
      for (let i = 0; i < count; i++) {
        const child = children[i];
        setRegular(database, child, count === 4);
        regions[child >> Cell.Shift] = parents[at + Parent.Region];
        for (let k = 0; k < 3; k++) {
          const across = ACROSS[16 * mask + 4 * i + k];
          const link = across < 0 ? links[~across] : children[across >> 2] + (across & 3);
          cells[child + k] = nodes[NODE[16 * mask + 4 * i + k]];
          cells[child + Cell.Links + k] = link;
          if (link >= 0 && link & Link.Wall) walls[(child >> 1) + k] = nodes[3 + (~across >> 1)];
        }
      }
    }
  };
});

export function subdivide(engine: Engine, spacing: Spacing): void {
  const fresh = cellSlots(engine.storage);
  const division = { masks: sharedBytes(fresh), parents: sharedInts(Parent.Words * fresh) };
  const total = { parents: 0, children: 0, vertices: vertexSlots(engine.storage) };
  const starts = engine.sweep(countSweep, { ...spacing, ...division }).map((counts) => {
    const start = { ...total };
    total.parents += counts.parents;
    total.children += counts.children;
    total.vertices += counts.vertices;
    return start;
  });
  const slots = fresh + total.children - total.parents;
  engine.reserve(slots, total.vertices);
  const { counters } = engine.storage;
  const plan = { ...division, live: sharedInts(total.parents), fresh };
  engine.sweep(numberSweep, { ...plan, starts });
  engine.sweep(subdivideSweep, plan);
  counters[Counter.Vertices] = total.vertices;
  counters[Counter.Cells] = slots;
}
