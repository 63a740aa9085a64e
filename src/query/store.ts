/** The cells, vertices and walls of a mesh under edit. Numbers are never used again, so a stale one is noticed. */
import { groupByKey, type Rows } from '../geometry/grouping.js';
import { rowOf, rowsOf } from '../geometry/rows.js';
import { countingUpTo } from '../geometry/spatial-order.js';
import { roomFor } from '../mesh/conform/elements.js';
import { simplexOf } from '../mesh/conform/shapes.js';
import type { Faces, Field, Mesh } from '../mesh/mesh.js';
import { distinct, keyOf, partsOf, type Simplex, simplexOfKey } from './simplices.js';

export interface NewCell {
  corners: Simplex;
  region: number;
}

/** Cells give way to others that fill the same space. */
export interface Change {
  removed: number[];
  added: NewCell[];
  /** Walls that go, each with those that take its tag. */
  walls?: [old: Simplex, heirs: Simplex[]][];
}

export class Store {
  readonly dimension: 2 | 3;
  points: Float64Array;
  cells: Int32Array;
  readonly fields: Map<string, Field>;
  /** The numbers that have been given out. */
  vertexEnd: number;
  cellEnd: number;
  /** The tag of each face on an outer or inner boundary, by its key. */
  readonly walls = new Map<string, number>();
  private regions: Int32Array;
  /** A live cell is its own heir. That of a dead one is a later cell in about the same place. */
  private heirs: Int32Array;
  /** The corners at each vertex of the first mesh, and the cells at each vertex that an edit has touched since. */
  private readonly firstStars: Rows;
  private readonly stars = new Map<number, readonly number[]>();
  /** The steps that take the current edit back. */
  private journal: (() => void)[] = [];
  private retired: number[] = [];

  constructor(readonly first: Mesh) {
    const { dimension, points, cells, regions, boundary, interfaces, fields = {} } = first;
    this.dimension = dimension;
    this.points = points.slice();
    this.cells = cells.slice();
    this.regions = regions.slice();
    this.vertexEnd = points.length / dimension;
    this.cellEnd = regions.length;
    this.heirs = countingUpTo(this.cellEnd);
    this.firstStars = groupByKey(cells, this.vertexEnd);
    this.fields = new Map(
      Object.entries(fields).map(([name, field]) => [name, { ...field, values: Float64Array.from(field.values) }]),
    );
    for (const { faces, tags } of [boundary, interfaces]) {
      tags.forEach((tag, i) => this.walls.set(keyOf([...faces.subarray(dimension * i, dimension * (i + 1))]), tag));
    }
  }

  isLive(cell: number): boolean {
    return cell >= 0 && cell < this.cellEnd && this.heirs[cell] === cell;
  }

  regionOf(cell: number): number {
    return this.regions[cell];
  }

  cornersOf(cell: number): number[] {
    return rowOf(this.cells, this.dimension + 1, cell);
  }

  positionOf(v: number): number[] {
    return rowOf(this.points, this.dimension, v);
  }

  /** A live cell where this one is or was. */
  heirOf(cell: number): number {
    const { heirs } = this;
    // Halving the path keeps long histories cheap.
    while (heirs[cell] !== cell) cell = heirs[cell] = heirs[heirs[cell]];
    return cell;
  }

  /** The cells at a vertex; none if there is no such vertex. */
  starOf(v: number): readonly number[] {
    const { starts, entries } = this.firstStars;
    const star = this.stars.get(v);
    if (star) return star;
    const cells: number[] = [];
    for (let i = starts[v]; i < starts[v + 1]; i++) cells.push(Math.floor(entries[i] / (this.dimension + 1)));
    return cells;
  }

  /** The cells that have all these vertices. */
  cellsAt(simplex: Simplex): number[] {
    const { starts } = this.firstStars;
    const degree = (v: number): number => this.stars.get(v)?.length ?? (starts[v + 1] - starts[v] || 0);
    // Any of them may be the hub of a large fan.
    const least = simplex.reduce((a, b) => (degree(b) < degree(a) ? b : a));
    return this.starOf(least).filter((cell) => simplex.every((v) => this.hasCorner(cell, v)));
  }

  /** The simplices of `size` vertices that this one is part of. */
  around(simplex: Simplex, size: number): number[][] {
    const others = (cell: number): number[] => this.cornersOf(cell).filter((v) => !simplex.includes(v));
    const rests = this.cellsAt(simplex).flatMap((cell) => partsOf(others(cell), size - simplex.length));
    return distinct(rests.map((rest) => [...simplex, ...rest]));
  }

  tagOf(face: Simplex): number | undefined {
    return this.walls.get(keyOf(face));
  }

  wallsAt(simplex: Simplex): number[][] {
    if (simplex.length > this.dimension) return [];
    return this.around(simplex, this.dimension).filter((face) => this.tagOf(face) !== undefined);
  }

  /** Runs an edit, and takes all of it back if it throws. Returns the cells that went, and those that came. */
  atomically(edit: () => void): { removed: number[]; added: number[] } {
    const { vertexEnd, cellEnd } = this;
    try {
      edit();
      const made = Array.from({ length: this.cellEnd - cellEnd }, (_, i) => cellEnd + i);
      return {
        removed: this.retired.filter((cell) => cell < cellEnd),
        added: made.filter((cell) => this.isLive(cell)),
      };
    } catch (error) {
      for (const undo of this.journal.reverse()) undo();
      Object.assign(this, { vertexEnd, cellEnd });
      throw error;
    } finally {
      this.journal = [];
      this.retired = [];
    }
  }

  addVertex(): number {
    const v = this.vertexEnd++;
    this.points = roomFor(this.points, this.dimension * this.vertexEnd);
    for (const field of this.fields.values()) field.values = roomFor(field.values, field.components * this.vertexEnd);
    return v;
  }

  /** Puts a vertex at a point, with the values that some vertices give it by their weights. */
  place(v: number, point: ArrayLike<number>, sources: Simplex, weights: ArrayLike<number>): void {
    this.write(this.points, v, Array.from(point));
    for (const { components, values } of this.fields.values()) {
      // Skipping a weight of 0 keeps a neighbour's NaN or infinity out.
      const mean = (k: number): number =>
        sources.reduce((sum, source, i) => (weights[i] ? sum + weights[i] * values[components * source + k] : sum), 0);
      this.write(
        values,
        v,
        Array.from({ length: components }, (_, k) => mean(k)),
      );
    }
  }

  apply({ removed, added, walls = [] }: Change): void {
    const corners = this.dimension + 1;
    const first = this.cellEnd;
    this.cellEnd += added.length;
    this.cells = roomFor(this.cells, corners * this.cellEnd);
    this.regions = roomFor(this.regions, this.cellEnd);
    this.heirs = roomFor(this.heirs, this.cellEnd);
    for (const cell of removed) this.heirs[cell] = first;
    this.journal.push(() => removed.forEach((cell) => (this.heirs[cell] = cell)));

    const touched = new Set(removed.flatMap((cell) => this.cornersOf(cell)));
    for (const cell of added) for (const v of cell.corners) touched.add(v);
    const stars = new Map([...touched].map((v) => [v, this.starOf(v).filter((cell) => this.isLive(cell))]));
    added.forEach((cell, i) => {
      this.cells.set(cell.corners, corners * (first + i));
      this.regions[first + i] = cell.region;
      this.heirs[first + i] = first + i;
      for (const v of cell.corners) stars.get(v)!.push(first + i);
    });
    for (const [v, star] of stars) this.put(this.stars, v, star);
    for (const [old, heirs] of walls) {
      const tag = this.tagOf(old);
      this.put(this.walls, keyOf(old), undefined);
      for (const heir of heirs) this.put(this.walls, keyOf(heir), tag);
    }
    for (const cell of removed) this.retired.push(cell);
  }

  /** The live vertices and cells, in the order of their numbers. */
  toMesh(): Mesh {
    const { dimension } = this;
    const vertices = countingUpTo(this.vertexEnd).filter((v) => this.stars.get(v)?.length !== 0);
    const cells = countingUpTo(this.cellEnd).filter((cell) => this.isLive(cell));
    const numbers = new Int32Array(this.vertexEnd);
    vertices.forEach((v, i) => (numbers[v] = i));
    const [outer, inner] = [0, 1].map(() => ({ faces: [] as number[], tags: [] as number[] }));
    for (const [key, tag] of this.walls) {
      const face = simplexOfKey(key);
      const [cell, other] = this.cellsAt(face);
      const corners = this.cornersOf(cell);
      const list = other === undefined ? outer : inner;
      const { nodes } = simplexOf(dimension).sides[corners.findIndex((v) => !face.includes(v))];
      for (const k of nodes) list.faces.push(numbers[corners[k]]);
      list.tags.push(tag);
    }
    const typed = ({ faces, tags }: typeof outer): Faces => ({
      faces: Int32Array.from(faces),
      tags: Int32Array.from(tags),
    });
    const fields = [...this.fields].map(([name, { components, values }]) => [
      name,
      { components, values: rowsOf(values, components, vertices) },
    ]);
    return {
      dimension,
      points: rowsOf(this.points, dimension, vertices),
      cells: rowsOf(this.cells, dimension + 1, cells).map((v) => numbers[v]),
      regions: rowsOf(this.regions, 1, cells),
      boundary: typed(outer),
      interfaces: typed(inner),
      names: structuredClone(this.first.names),
      ...(fields.length > 0 && { fields: Object.fromEntries(fields) }),
    };
  }

  private hasCorner(cell: number, v: number): boolean {
    const corners = this.dimension + 1;
    for (let i = corners * cell; i < corners * (cell + 1); i++) if (this.cells[i] === v) return true;
    return false;
  }

  private write(table: Float64Array, row: number, values: number[]): void {
    const before = rowOf(table, values.length, row);
    this.journal.push(() => table.set(before, values.length * row));
    table.set(values, values.length * row);
  }

  private put<Key, Value>(map: Map<Key, Value>, key: Key, value: Value | undefined): void {
    const set = (to: Value | undefined): unknown => (to === undefined ? map.delete(key) : map.set(key, to));
    const before = map.get(key);
    this.journal.push(() => set(before));
    set(value);
  }
}
