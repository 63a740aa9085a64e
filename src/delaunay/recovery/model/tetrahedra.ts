import { enlarged } from '../../../../threads/shared.js';
import { FACE, NONE } from '../../../mesh/layout.js';
import { Table } from './table.js';

export type Triangle = [number, number, number];

/** A triangle's corners and its facet. */
export type Wall = [...Triangle, facet: number];

/** The face opposite `corners[face]` of the cell that holds that entry. Its normal points out of the cell. */
export function faceOf(corners: ArrayLike<number>, face: number): Triangle {
  const cell = face & ~3;
  const row = 4 * (face & 3);
  return [corners[cell + FACE[row]], corners[cell + FACE[row + 1]], corners[cell + FACE[row + 2]]];
}

/** What a search round a vertex returns when it has reached its limit. */
const GAVE_UP = -2;

/** A growable mesh for one thread. A cell is a multiple of 4, and `cell + i` is its corner i and the opposite face. */
export class Tetrahedra {
  corners: Int32Array;
  /** For each face, the same face of the neighbour, or `NONE`. */
  twins: Int32Array;
  /** For each face, its facet, or `NONE`. */
  walls: Int32Array;
  /** Indexed by `cell >> 2`, like `marks`. */
  regions: Int32Array;
  marks: Int32Array;
  /** One past the last cell ever used. */
  end = 0;
  /** A cell at each vertex. */
  cellAt: Int32Array;
  /** For each vertex whose cells are not all joined around it, every cell that it has had. */
  readonly pinches = new Map<number, number[]>();
  /** The first dead cell. Each holds the next in its second corner. */
  private free = NONE;
  private vertexMarks: Int32Array = new Int32Array(0);
  private mark = 0;
  private readonly queue: number[] = [];
  private readonly openFaces = new Table();
  private readonly keptWalls = new Table();

  constructor(vertexCount: number) {
    const cells = 8 * vertexCount;
    this.corners = new Int32Array(4 * cells);
    this.twins = new Int32Array(4 * cells);
    this.walls = new Int32Array(4 * cells);
    this.regions = new Int32Array(cells);
    this.marks = new Int32Array(cells);
    this.cellAt = new Int32Array(vertexCount);
  }

  /** A value that `marks` does not hold yet. */
  newMark(): number {
    return ++this.mark;
  }

  isLive(cell: number): boolean {
    return this.corners[cell] !== NONE;
  }

  liveCells(): number[] {
    const cells = [];
    for (let cell = 0; cell < this.end; cell += 4) if (this.isLive(cell)) cells.push(cell);
    return cells;
  }

  cornersOf(cell: number): number[] {
    const { corners } = this;
    return [corners[cell], corners[cell + 1], corners[cell + 2], corners[cell + 3]];
  }

  has(cell: number, v: number): boolean {
    const { corners } = this;
    return corners[cell] === v || corners[cell + 1] === v || corners[cell + 2] === v || corners[cell + 3] === v;
  }

  /** The face of a cell that is opposite its vertex v. */
  opposite(cell: number, v: number): number {
    const { corners } = this;
    return cell + (corners[cell] === v ? 0 : corners[cell + 1] === v ? 1 : corners[cell + 2] === v ? 2 : 3);
  }

  add(a: number, b: number, c: number, d: number, region: number): number {
    let cell = this.free;
    if (cell !== NONE) this.free = this.corners[cell + 1];
    else if ((cell = (this.end += 4) - 4) === this.corners.length) this.grow();
    if (Math.max(a, b, c, d) >= this.cellAt.length) this.cellAt = enlarged(this.cellAt, Math.max(a, b, c, d) + 1);
    const { corners, cellAt } = this;
    corners[cell] = a;
    corners[cell + 1] = b;
    corners[cell + 2] = c;
    corners[cell + 3] = d;
    for (let face = cell; face < cell + 4; face++) this.twins[face] = this.walls[face] = NONE;
    this.regions[cell >> 2] = region;
    cellAt[a] = cellAt[b] = cellAt[c] = cellAt[d] = cell;
    return cell;
  }

  remove(cell: number): void {
    this.corners[cell] = NONE;
    this.corners[cell + 1] = this.free;
    this.free = cell;
  }

  join(face: number, twin: number): void {
    this.twins[face] = twin;
    if (twin !== NONE) this.twins[twin] = face;
  }

  /** A cell with the vertices a, b and c, of which b and c need not differ, or `NONE`. No pinch may hide it. */
  find(a: number, b: number, c = b): number {
    // Any of them may be the hub of a large fan, so they take turns.
    for (let limit = 64; ; limit *= 4) {
      let cell = this.findAround(a, b, c, limit);
      if (cell === GAVE_UP) cell = this.findAround(b, a, c, limit);
      if (cell === GAVE_UP && b !== c) cell = this.findAround(c, a, b, limit);
      if (cell !== GAVE_UP) return cell;
    }
  }

  /** The face with the corners of a triangle, in the cell behind it, or `NONE`. */
  findFace(a: number, b: number, c: number): number {
    const { corners } = this;
    const cell = this.find(a, b, c);
    if (cell === NONE) return NONE;
    let face = cell;
    while (corners[face] === a || corners[face] === b || corners[face] === c) face++;
    return this.isFace(face, a, b, c) ? face : this.twins[face];
  }

  /** Whether a face is the triangle a, b, c, with its cell behind. */
  isFace(face: number, a: number, b: number, c: number): boolean {
    const { corners } = this;
    const cell = face & ~3;
    const row = 4 * (face & 3);
    const p = corners[cell + FACE[row]];
    const q = corners[cell + FACE[row + 1]];
    const r = corners[cell + FACE[row + 2]];
    return (
      this.isLive(cell) && (p === a ? q === b && r === c : p === b ? q === c && r === a : p === c && q === a && r === b)
    );
  }

  /** Whether v is in the mesh. */
  holds(v: number): boolean {
    return this.isLive(this.cellAt[v]) && this.has(this.cellAt[v], v);
  }

  /** All cells at v; none if it has left the mesh. */
  star(v: number): number[] {
    const history = this.pinches.get(v);
    if (history) return [...new Set(history)].filter((cell) => this.isLive(cell) && this.has(cell, v));
    return this.holds(v) ? this.around(this.cellAt[v], v) : [];
  }

  /** The corners c, d of a cell for which a, b, c, d is positive. */
  farEdge(cell: number, a: number, b: number): [number, number] {
    const { corners } = this;
    const row = 4 * (this.opposite(cell, a) & 3);
    const [p, q, r] = [corners[cell + FACE[row]], corners[cell + FACE[row + 1]], corners[cell + FACE[row + 2]]];
    return p === b ? [q, r] : q === b ? [r, p] : [p, q];
  }

  /** The cells that can be reached from `start` through the faces that `passes` accepts. */
  flood(start: number, passes: (face: number) => boolean): number[] {
    const { twins, marks } = this;
    const mark = this.newMark();
    const cells = [start];
    marks[start >> 2] = mark;
    for (const cell of cells) {
      for (let face = cell; face < cell + 4; face++) {
        const twin = twins[face];
        if (twin === NONE || marks[twin >> 2] === mark || !passes(face)) continue;
        marks[twin >> 2] = mark;
        cells.push(twin & ~3);
      }
    }
    return cells;
  }

  /** The cells around the vertex a, or the edge ab, of the cell `start`. */
  around(start: number, a: number, b = a): number[] {
    return this.flood(start, (face) => this.corners[face] !== a && this.corners[face] !== b);
  }

  /** The faces of some cells that are walls and have the vertex v. */
  wallsAt(cells: number[], v: number): number[] {
    const { corners, walls } = this;
    const faces = [];
    for (const cell of cells) {
      for (let face = cell; face < cell + 4; face++) if (walls[face] !== NONE && corners[face] !== v) faces.push(face);
    }
    return faces;
  }

  /** The vertices of some cells, other than v. */
  neighboursOf(cells: number[], v: number): number[] {
    if (this.vertexMarks.length < this.cellAt.length) this.vertexMarks = new Int32Array(this.cellAt.length);
    const { corners, vertexMarks } = this;
    const mark = (vertexMarks[v] = this.newMark());
    const found = [];
    for (const cell of cells) {
      for (let corner = cell; corner < cell + 4; corner++) {
        if (vertexMarks[corners[corner]] !== mark) found.push(corners[corner]);
        vertexMarks[corners[corner]] = mark;
      }
    }
    return found;
  }

  /**
   * Exchanges cells for others, given as four corners and a region each, and returns the new cells. A face keeps its
   * facet, and `newWalls` names further ones.
   */
  replace(old: number[], filling: number[][], newWalls: Wall[] = []): number[] {
    const { openFaces, keptWalls } = this;
    openFaces.clear();
    keptWalls.clear();
    for (const [a, b, c, facet] of newWalls) keptWalls.setFace(a, b, c, facet);
    const mark = this.newMark();
    for (const cell of old) this.marks[cell >> 2] = mark;
    for (const cell of old) {
      const { corners, twins, walls, cellAt } = this;
      for (let face = cell; face < cell + 4; face++) {
        const a = corners[face ^ 1];
        const b = corners[face ^ 2];
        const c = corners[face ^ 3];
        const twin = twins[face];
        if (walls[face] !== NONE) keptWalls.setFace(a, b, c, walls[face]);
        if (twin === NONE || this.marks[twin >> 2] === mark) continue;
        openFaces.setFace(a, b, c, twin);
        twins[twin] = NONE;
        walls[twin] = keptWalls.face(a, b, c);
        cellAt[a] = cellAt[b] = cellAt[c] = twin & ~3;
      }
    }
    for (const cell of old) this.remove(cell);
    return filling.map((made) => {
      const cell = this.add(made[0], made[1], made[2], made[3], made[4]);
      const { corners } = this;
      for (let face = cell; face < cell + 4; face++) {
        const a = corners[face ^ 1];
        const b = corners[face ^ 2];
        const c = corners[face ^ 3];
        this.walls[face] = keptWalls.face(a, b, c);
        const twin = openFaces.face(a, b, c);
        if (twin === NONE) openFaces.setFace(a, b, c, face);
        else this.join(face, twin);
        if (this.pinches.size > 0) this.pinches.get(corners[face])?.push(cell);
      }
      return cell;
    });
  }

  private findAround(a: number, b: number, c: number, limit: number): number {
    if (!this.holds(a)) return NONE;
    const { corners, twins, marks, queue } = this;
    const mark = this.newMark();
    queue[0] = this.cellAt[a];
    marks[queue[0] >> 2] = mark;
    for (let head = 0, tail = 1; head < tail; head++) {
      const cell = queue[head];
      if (this.has(cell, b) && this.has(cell, c)) return cell;
      if (head === limit) return GAVE_UP;
      for (let face = cell; face < cell + 4; face++) {
        const twin = twins[face];
        if (corners[face] === a || twin === NONE || marks[twin >> 2] === mark) continue;
        marks[twin >> 2] = mark;
        queue[tail++] = twin & ~3;
      }
    }
    return NONE;
  }

  private grow(): void {
    this.corners = enlarged(this.corners, 0);
    this.twins = enlarged(this.twins, 0);
    this.walls = enlarged(this.walls, 0);
    this.regions = enlarged(this.regions, 0);
    this.marks = enlarged(this.marks, 0);
  }
}
