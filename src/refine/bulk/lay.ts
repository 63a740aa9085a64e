/**
 * Replaces the cells in the bulk by those of the lattice, with no predicate and no lock.
 *
 * Two cubes of the bulk that share a face have an octahedron between their centres. It is cut into four cells, one on
 * each edge of that face: the lower centre, the upper, and the edge's two ends. So a cube, the direction of the
 * neighbour and that of the edge name one face at the cube's centre. Swapping the two directions names its twin.
 */
import { sharedBytes, sharedInts } from '../../../threads/shared.js';
import type { Task } from '../../../threads/team.js';
import { Database } from '../../mesh/database.js';
import { defineSweep, type Engine } from '../../mesh/engine.js';
import { Cell, FACE, Kind, labelOf, Link, NONE, Point } from '../../mesh/layout.js';
import { cellSlots, Counter, type Storage, vertexSlots } from '../../mesh/storage.js';
import { cornerOf } from '../../mesh/walks.js';
import { type Bulk, CENTRE, Grid, UP } from './grid.js';
import type { Hollow } from './hollow.js';
import { intrudersTask } from './intruders.js';

interface Plan {
  bulk: Bulk;
  regions: Int32Array;
  sites: Int32Array;
  /** At `3 * cube + axis`, the first cell of the octahedron up that axis; or 0. */
  octahedra: Int32Array;
  /** The vertices from this one on are new. */
  firstVertex: number;
  /** 1 for each cell that is to go. */
  doomed: Uint8Array;
}

/** `EDGES[4 * axis + i]` is the direction of the edge of an octahedron's cell i. They run counter-clockwise. */
const EDGES = Uint8Array.of(4, 3, 5, 2, 0, 5, 1, 4, 2, 1, 3, 0);

/** The length scale of the new vertices, in limits: all that counts is that the limit rules. */
const AMPLE = 2;

class Lattice extends Grid {
  /** From the site of a cube's low corner to where each of `EDGES` starts on the cube's upper face. */
  private readonly starts: Int32Array;
  private readonly corners = new Int32Array(4);

  constructor(
    private readonly database: Database,
    private readonly plan: Plan,
  ) {
    super(plan.bulk);
    const steps = [0, 1, 2].flatMap((axis) => {
      const [a, b, c] = [0, 1, 2].map((k) => 2 * this.strides[(axis + k) % 3]);
      return [a, a + b, a + b + c, a + c];
    });
    this.starts = Int32Array.from(steps);
  }

  /** Whether a cell's centroid is in an octahedron. */
  holds(cell: number): boolean {
    const cube = this.cubeOfCell(this.database.cells, this.database.points, cell);
    return this.depths[cube] > 0 && this.depths[this.beyond(cube, this.nearestFace(NONE))] > 0;
  }

  /** The `cell + face` of the lattice that has the same corners as a given one; or `NONE`. */
  match(cell: number, face: number): number {
    const { cells, points } = this.database;
    const { within, corners } = this;
    // A face's centroid lies in the cube of its centre, towards its edge.
    for (let axis = 0; axis < 3; axis++) {
      within[axis] = 0;
      for (let k = 0; k < 3; k++) within[axis] += points[(cells[cell + FACE[4 * face + k]] << Point.Shift) + axis] / 3;
    }
    const cube = this.cubeAt(within, 0);
    if (!this.depths[cube]) return NONE;
    const one = this.nearestFace(NONE);
    const other = this.nearestFace(one >> 1);
    const isOne = this.depths[this.beyond(cube, one)] > 0;
    if (isOne === this.depths[this.beyond(cube, other)] > 0) return NONE;
    const neighbour = isOne ? one : other;
    const edge = isOne ? other : one;
    this.listCorners(neighbour & UP ? cube : this.beyond(cube, neighbour), neighbour >> 1, turnOf(neighbour, edge));
    const found = this.faceAt(cube, neighbour, edge);
    corners[found & Link.Face] = NONE;
    for (let k = 0; k < 3; k++) if (cornerOf(corners, 0, cells[cell + FACE[4 * face + k]]) === 4) return NONE;
    return found;
  }

  /** Writes a cube's new vertices and the octahedra up from it. A face on the skin has its link already. */
  lay(cube: number): void {
    const { database, corners, plan } = this;
    const { cells, regions, points, labels } = database;
    for (let site = 2 * cube; site <= 2 * cube + CENTRE; site++) {
      const vertex = plan.sites[site];
      if (vertex < plan.firstVertex) continue;
      this.place(points, vertex, site);
      points[(vertex << Point.Shift) + Point.Size] *= AMPLE;
      labels[vertex] = labelOf(Kind.Free, 0);
    }
    for (let axis = 0; axis < 3; axis++) {
      const first = plan.octahedra[3 * cube + axis];
      for (let turn = 0, cell = first; first && turn < 4; turn++, cell += Cell.Words) {
        this.listCorners(cube, axis, turn);
        for (let k = 0; k < 4; k++) cells[cell + k] = corners[k];
        regions[cell >> Cell.Shift] = plan.regions[cube];
        this.link(cell, 0, this.faceAt(cube + this.strides[axis], EDGES[4 * axis + turn], 2 * axis));
        this.link(cell, 1, this.faceAt(cube, EDGES[4 * axis + turn], 2 * axis + UP));
        cells[cell + Cell.Links + 2] = first + Cell.Words * ((turn + 1) & 3) + 3;
        cells[cell + Cell.Links + 3] = first + Cell.Words * ((turn + 3) & 3) + 2;
      }
    }
  }

  private link(cell: number, face: number, twin: number): void {
    const { cells } = this.database;
    if (twin !== NONE) cells[cell + Cell.Links + face] = twin;
    else cells[cells[cell + Cell.Links + face] | Cell.Links] = cell + face;
  }

  /** The `cell + face` at a cube's centre that two directions name; or `NONE` if there is no such neighbour. */
  private faceAt(cube: number, neighbour: number, edge: number): number {
    const lower = neighbour & UP ? cube : this.beyond(cube, neighbour);
    const first = this.plan.octahedra[3 * lower + (neighbour >> 1)];
    return first ? first + Cell.Words * turnOf(neighbour, edge) + (neighbour & UP) : NONE;
  }

  private listCorners(lower: number, axis: number, turn: number): void {
    const { corners, starts } = this;
    const { sites } = this.plan;
    corners[0] = sites[2 * lower + CENTRE];
    corners[1] = sites[2 * (lower + this.strides[axis]) + CENTRE];
    corners[2] = sites[2 * lower + starts[4 * axis + turn]];
    corners[3] = sites[2 * lower + starts[4 * axis + ((turn + 1) & 3)]];
  }

  /** The direction of the cube's face that is nearest to the place last found, leaving out one axis. */
  private nearestFace(without: number): number {
    let direction = 0;
    for (let axis = 0, farthest = -1; axis < 3; axis++) {
      const offset = this.within[axis] - 0.5;
      if (axis === without || Math.abs(offset) <= farthest) continue;
      farthest = Math.abs(offset);
      direction = 2 * axis + (offset > 0 ? UP : 0);
    }
    return direction;
  }
}

/** The inverse of `EDGES`. */
const TURNS = new Uint8Array(3 * 6);
EDGES.forEach((edge, i) => (TURNS[6 * (i >> 2) + edge] = i & 3));
const turnOf = (neighbour: number, edge: number): number => TURNS[6 * (neighbour >> 1) + edge];

const doomSweep = defineSweep('doom', (database, plan: Plan) => {
  const lattice = new Lattice(database, plan);
  return (first, end) => {
    for (let cell = first; cell < end; cell += Cell.Words) {
      if (database.cells[cell] !== Cell.Dead && lattice.holds(cell)) plan.doomed[cell >> Cell.Shift] = 1;
    }
  };
});

/** Hands the links out of the doomed cells to their heirs, and counts them. NaN if one has no heir. */
const skinSweep = defineSweep('skin', (database, plan: Plan) => {
  const { cells } = database;
  const { doomed } = plan;
  const lattice = new Lattice(database, plan);
  return (first, end) => {
    let count = 0;
    for (let cell = first; cell < end; cell += Cell.Words) {
      for (let face = 0; face < 4 && doomed[cell >> Cell.Shift]; face++) {
        const link = cells[cell + Cell.Links + face];
        if (link & Link.Blocked) return NaN;
        if (doomed[link >> Cell.Shift]) continue;
        const heir = lattice.match(cell, face);
        if (heir === NONE) return NaN;
        cells[heir + Cell.Links] = link;
        count++;
      }
    }
    return count;
  };
});

const killSweep = defineSweep('kill', (database, doomed: Uint8Array) => (first, end) => {
  for (let cell = first; cell < end; cell += Cell.Words) if (doomed[cell >> Cell.Shift]) database.kill(cell);
});

/** Cubes in one piece of work. */
const PIECE = 1 << 12;

const layTask: Task<{ storage: Storage; plan: Plan }, void> = {
  name: 'lay lattice',
  start({ storage, plan }, member) {
    const lattice = new Lattice(Database.of(member, storage), plan);
    return (piece) => {
      const end = Math.min((piece + 1) * PIECE, plan.regions.length);
      for (let cube = piece * PIECE; cube < end; cube++) lattice.lay(cube);
    };
  },
};

export const BULK_TASKS = [intrudersTask, doomSweep, skinSweep, killSweep, layTask];

/** Gives slots to the octahedra and to the empty sites, and counts the faces of the skin. */
function allot(hollow: Hollow, octahedra: Int32Array, next: { cells: number; vertices: number }): number {
  const { depths, sites, strides } = hollow;
  let skin = 0;
  for (let cube = 0; cube < depths.length; cube++) {
    if (!depths[cube]) continue;
    sites[2 * cube] ||= next.vertices++;
    sites[2 * cube + CENTRE] ||= next.vertices++;
    let neighbours = 0;
    let pairs = 0;
    for (let axis = 0; axis < 3; axis++) {
      const along = +(depths[cube + strides[axis]] > 0) + +(depths[cube - strides[axis]] > 0);
      pairs += along * neighbours;
      neighbours += along;
      if (!depths[cube + strides[axis]]) continue;
      octahedra[3 * cube + axis] = next.cells << Cell.Shift;
      next.cells += 4;
    }
    // Each neighbour has four faces at the centre, and two neighbours at a right angle share one.
    skin += 4 * neighbours - 2 * pairs;
  }
  return skin;
}

/** Lays the bulk, unless the mesh lacks a face of its skin. Returns whether it did. */
export function layBulk(engine: Engine, hollow: Hollow): boolean {
  const { bulk, regions, sites } = hollow;
  const next = { cells: cellSlots(engine.storage), vertices: vertexSlots(engine.storage) };
  const doomed = sharedBytes(next.cells);
  const plan = { bulk, regions, sites, doomed, octahedra: sharedInts(3 * regions.length), firstVertex: next.vertices };
  const skin = allot(hollow, plan.octahedra, next);
  engine.reserve(next.cells, next.vertices);
  engine.sweep(doomSweep, plan);
  if (engine.sweep(skinSweep, plan).reduce((sum, count) => sum + count, 0) !== skin) return false;
  engine.sweep(killSweep, doomed);
  const { storage, team } = engine;
  team.map(layTask, { storage, plan }, Math.ceil(regions.length / PIECE));
  storage.counters[Counter.Cells] = next.cells;
  storage.counters[Counter.Vertices] = next.vertices;
  return true;
}
