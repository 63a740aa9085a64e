/**
 * Removes simplices that have no size, as Delaunay codes leave between points on one circle. One that lies on the
 * boundary is peeled off. Any other is swallowed by a cavity, which grows until an apex sees all of its rim, and is
 * then filled from that apex. The apex is one of the cell's corners if any will do, and else a new vertex.
 */
import { type Adjacency, NO_SIDE } from './adjacency.js';
import { type Draft, numberOf, placeOf, refuse, refuseCells } from './draft.js';
import { ElementList, roomFor } from './elements.js';
import { roundingSize, simplexSize } from './orient.js';
import { simplexOf } from './shapes.js';
import { inSlices, type Work } from './slices.js';

const LARGEST_CAVITY = 400;
/** How far a new vertex is moved from the flat cell towards the middle of a neighbour. */
const LIFTS = [1 / 2, 1 / 8, 1 / 64, 1 / 4096];
/** The region of a removed cell. */
const GONE = 0;

/** Replaces the draft's cells and listed faces, and may add vertices. */
export function* removeFlatCells(draft: Draft, adjacency: Adjacency, marks: Int32Array, flat: number[]): Work {
  const mesh = new Surgery(draft, adjacency, marks);
  const vertexCount = mesh.vertexCount;
  const remedies = [mesh.peel, mesh.reconnect, mesh.insert];
  // Rounding leaves as many cells barely positive as barely negative. Those go too, where they can.
  let left: number[] = [];
  yield* inSlices(draft.cells.count, (from, to) => {
    for (let cell = from; cell < to; cell++) if (mesh.isFlat(cell)) left.push(cell);
  });
  const found = left.length;
  // Each remedy is used up before a stronger one is tried.
  for (let level = 0; left.length && level < remedies.length;) {
    for (let i = 0; i < left.length; i++) {
      if (mesh.has(left[i])) remedies[level].call(mesh, left[i]);
      if ((i & 63) === 63) yield;
    }
    const fewer = left.filter((cell) => mesh.has(cell));
    level = fewer.length < left.length ? 0 : level + 1;
    left = fewer;
  }
  const stuck = flat.filter((cell) => mesh.has(cell));
  if (stuck.length) {
    const subject = `cell ${numberOf(draft.source, stuck[0])}, at ${placeOf(draft, mesh.corners(stuck[0]))},`;
    refuseCells(draft, stuck, `${subject} is flat, and its neighbours cannot be joined without it`);
  }
  yield* mesh.store();
  if (!draft.cells.count) refuse(draft.source, 'every cell is flat');
  const added = mesh.vertexCount > vertexCount ? `, with ${mesh.vertexCount - vertexCount} new vertices` : '';
  draft.notes.push(`flat cells that were removed: ${found - left.length}${added}`);
}

/** A simplex mesh that can be edited. Sides are numbered as in `Adjacency`, and new cells go at the end. */
class Surgery {
  vertexCount: number;
  private count: number;
  private readonly width: number;
  private nodes: Int32Array;
  private regions: Int32Array;
  private across: Int32Array;

  constructor(
    private readonly draft: Draft,
    adjacency: Adjacency,
    private marks: Int32Array,
  ) {
    this.vertexCount = draft.points.length / draft.dimension;
    this.count = draft.cells.count;
    this.width = adjacency.stride;
    this.nodes = draft.cells.nodes;
    this.regions = draft.cells.tags;
    this.across = adjacency.across;
  }

  has(cell: number): boolean {
    return this.regions[cell] !== GONE;
  }

  isFlat(cell: number): boolean {
    return this.signOf(this.corners(cell)) === 0;
  }

  corners(cell: number): number[] {
    return this.sides(cell).map((i) => this.nodes[i]);
  }

  /** Removes a flat cell if all its faces that look one way are outer faces. The others take their place. */
  peel(cell: number): boolean {
    const sides = this.sides(cell);
    if (sides.every((side) => this.across[side] !== NO_SIDE)) return false;
    const areas = this.signedAreas(cell);
    const cover = [1, -1]
      .map((way) => sides.filter((_, k) => way * areas[k] > 0))
      .find((faces) => faces.every((side) => this.across[side] === NO_SIDE));
    if (!cover) return false;
    const mark = Math.max(0, ...(cover.length ? cover : sides).map((side) => this.marks[side]));
    this.regions[cell] = GONE;
    const bared = sides.map((side) => this.across[side]).filter((side) => side !== NO_SIDE);
    for (const side of bared) {
      this.across[side] = NO_SIDE;
      if (this.marks[side] <= 0) this.marks[side] = mark;
    }
    return true;
  }

  reconnect(cell: number): boolean {
    return this.corners(cell).some((apex) => this.refill(cell, apex));
  }

  /** Tries new vertices near the point where the cell's two sheets cross: its diagonals, or a corner and a face. */
  insert(cell: number): boolean {
    const areas = this.signedAreas(cell).map((area) => Math.max(area, 0));
    const total = areas.reduce((sum, area) => sum + area);
    const neighbours = this.sides(cell).filter((side) => this.across[side] !== NO_SIDE);
    for (const lift of total > 0 ? LIFTS : []) {
      for (const side of neighbours) {
        const weights = [...areas.map((area) => ((1 - lift) * area) / total), ...areas.map(() => lift / this.width)];
        this.blend([...this.corners(cell), ...this.corners(this.cellOf(this.across[side]))], weights);
        if (!this.refill(cell, this.vertexCount)) continue;
        this.vertexCount++;
        return true;
      }
    }
    return false;
  }

  *store(): Work {
    const { draft, width } = this;
    const shape = simplexOf(draft.dimension);
    const [cells, listed] = [new ElementList(draft.dimension), new ElementList(draft.dimension - 1)];
    yield* inSlices(this.count, (from, to) => {
      for (let cell = from; cell < to; cell++) {
        if (!this.has(cell)) continue;
        cells.add(shape, this.regions[cell], this.nodes, width * cell);
        for (let k = 0; k < width; k++) {
          const mark = this.marks[width * cell + k];
          if (mark) listed.add(shape.sides[k].shape, mark, this.nodes, width * cell, shape.sides[k].nodes);
        }
      }
    });
    draft.cells = cells.finish();
    draft.listed = listed.finish();
    this.changeValues((values, components) => values.subarray(0, components * this.vertexCount));
  }

  private cellOf(side: number): number {
    return Math.floor(side / this.width);
  }

  private sides(cell: number): number[] {
    const first = this.width * cell;
    return this.width === 3 ? [first, first + 1, first + 2] : [first, first + 1, first + 2, first + 3];
  }

  private face(side: number): number[] {
    const k = side % this.width;
    return Array.from(simplexOf(this.draft.dimension).sides[k].nodes, (corner) => this.nodes[side - k + corner]);
  }

  /** The areas of a flat cell's faces, to a common factor. The sign tells which way each looks; 0 for a mere line. */
  private signedAreas(cell: number): number[] {
    const { dimension, points } = this.draft;
    const normals = this.sides(cell).map((side) => {
      const [a, ...rest] = this.face(side);
      const [u, v] = rest.map((b) => [0, 1, 2].map((k) => points[dimension * b + k] - points[dimension * a + k]));
      return v ? u.map((_, k) => u[(k + 1) % 3] * v[(k + 2) % 3] - u[(k + 2) % 3] * v[(k + 1) % 3]) : [u[0], u[1]];
    });
    const components = normals.flat().map(Math.abs);
    const largest = Math.max(...components);
    const axis = components.indexOf(largest) % dimension;
    return normals.map((normal) => (Math.abs(normal[axis]) > 2 ** -40 * largest ? normal[axis] : 0));
  }

  private changeValues(change: (values: Float64Array, components: number) => Float64Array): void {
    const { draft } = this;
    draft.points = change(draft.points, draft.dimension);
    for (const [name, { components, values }] of Object.entries(draft.fields)) {
      draft.fields[name] = { components, values: change(values, components) };
    }
  }

  /** Gives the next vertex a weighted mean of the coordinates and the fields of others. */
  private blend(vertices: number[], weights: number[]): void {
    this.changeValues((old, components) => {
      const values = roomFor(old, components * (this.vertexCount + 1));
      for (let k = 0; k < components; k++) {
        const mean = vertices.reduce((sum, v, i) => sum + weights[i] * values[components * v + k], 0);
        values[components * this.vertexCount + k] = mean;
      }
      return values;
    });
  }

  /** The cell's corners with the apex in place of the one opposite this side. */
  private cone(side: number, apex: number): number[] {
    return this.corners(this.cellOf(side)).with(side % this.width, apex);
  }

  /** 1, -1, or 0 for a simplex that is flat but for rounding. */
  private signOf(corners: number[]): number {
    const size = simplexSize(this.draft, corners);
    return Math.abs(size) > roundingSize(this.draft, corners) ? Math.sign(size) : 0;
  }

  /** The cells that must go for the apex to see the rim, if they lie in one region and enclose no tagged face. */
  private grow(seed: number, apex: number): Set<number> | undefined {
    const cavity = new Set([seed]);
    for (const cell of cavity) {
      for (const side of this.sides(cell)) {
        const touches = this.face(side).includes(apex);
        const sign = touches ? 0 : this.signOf(this.cone(side, apex));
        if (this.across[side] === NO_SIDE) {
          if (sign < 0) return undefined;
          continue;
        }
        const neighbour = this.cellOf(this.across[side]);
        const hidden = !touches && sign <= 0;
        if (this.marks[side] || this.regions[neighbour] !== this.regions[cell]) {
          if (hidden || cavity.has(neighbour)) return undefined;
        } else if (hidden || this.isFlat(neighbour)) {
          // A flat cell left on the rim could already have an edge or a face that the filling makes.
          cavity.add(neighbour);
        }
      }
      if (cavity.size > LARGEST_CAVITY) return undefined;
    }
    return cavity;
  }

  private refill(seed: number, apex: number): boolean {
    const cavity = this.grow(seed, apex);
    if (!cavity) return false;
    const rim = [...cavity].flatMap((cell) => this.sides(cell)).filter((s) => !cavity.has(this.cellOf(this.across[s])));
    const bases = rim.filter((side) => !this.face(side).includes(apex) && this.signOf(this.cone(side, apex)) > 0);
    const kept = new Set([apex, ...bases.flatMap((side) => this.face(side))]);
    if (![...cavity].every((cell) => this.corners(cell).every((v) => kept.has(v)))) return false;

    // The new cells are drafted past the end, and count only once all their faces have found a partner.
    const { width } = this;
    const end = width * (this.count + bases.length);
    [this.nodes, this.across, this.marks] = [this.nodes, this.across, this.marks].map((array) => roomFor(array, end));
    this.regions = roomFor(this.regions, end / width);
    bases.forEach((side, i) => this.nodes.set(this.cone(side, apex), width * (this.count + i)));
    const keyOf = (side: number): string => this.face(side).sort().join();
    const old = new Map(rim.map((side) => [keyOf(side), side]));
    const fresh = new Map<string, number>();
    const links: [side: number, across: number, mark: number][] = [];
    for (let side = width * this.count; side < end; side++) {
      const key = keyOf(side);
      const [replaced, twin] = [old.get(key), fresh.get(key)];
      if (replaced !== undefined) links.push([side, this.across[replaced], this.marks[replaced]]);
      else if (twin !== undefined) links.push([side, twin, 0]);
      if (!old.delete(key) && !fresh.delete(key)) fresh.set(key, side);
    }
    // What is left over is a flat piece of the boundary, cut anew from the apex. It must have a single tag.
    const dropped = [...old.values()];
    if (dropped.some((side) => this.across[side] !== NO_SIDE || this.marks[side] !== this.marks[dropped[0]]))
      return false;
    if (fresh.size && !dropped.length) return false;
    for (const side of fresh.values()) links.push([side, NO_SIDE, this.marks[dropped[0]]]);

    for (const [side, other, mark] of links) {
      this.across[side] = other;
      this.marks[side] = mark;
      if (other === NO_SIDE) continue;
      this.across[other] = side;
      this.marks[other] = mark;
    }
    this.regions.fill(this.regions[seed], this.count, (this.count += bases.length));
    for (const cell of cavity) this.regions[cell] = GONE;
    return true;
  }
}
