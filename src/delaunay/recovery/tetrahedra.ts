import { FACE, NONE } from '../../mesh/layout.js';

export type Triangle = [number, number, number];

/** Edge keys stay exact while vertex numbers are below this. */
export const VERTEX_LIMIT = 2 ** 26;

export const edgeKey = (a: number, b: number): number => (a < b ? a * VERTEX_LIMIT + b : b * VERTEX_LIMIT + a);

/** Names a triangle whatever the order of its corners. */
export function faceKey([a, b, c]: Triangle): string {
  const low = Math.min(a, b, c);
  const high = Math.max(a, b, c);
  return `${low} ${a + b + c - low - high} ${high}`;
}

/** The face opposite `corners[face]` of the cell that holds that entry. Its normal points out of the cell. */
export function faceOf(corners: ArrayLike<number>, face: number): Triangle {
  const cell = face & ~3;
  const row = 4 * (face & 3);
  return [corners[cell + FACE[row]], corners[cell + FACE[row + 1]], corners[cell + FACE[row + 2]]];
}

function doubled(old: Int32Array): Int32Array {
  const array = new Int32Array(2 * old.length);
  array.set(old);
  return array;
}

/** A growable mesh for one thread. A cell is a multiple of 4, and `cell + i` is its corner i and the opposite face. */
export class Tetrahedra {
  corners: Int32Array = new Int32Array(1024);
  /** For each face, the same face of the neighbour, or `NONE`. */
  twins: Int32Array = new Int32Array(1024);
  /** For each face, its facet, or `NONE`. */
  walls: Int32Array = new Int32Array(1024);
  /** Indexed by `cell >> 2`, like `marks`. */
  regions: Int32Array = new Int32Array(256);
  marks: Int32Array = new Int32Array(256);
  /** One past the last cell ever used. */
  end = 0;
  /** A cell at each vertex. */
  readonly cellAt: number[] = [];
  private readonly free: number[] = [];
  private readonly vertexMarks: number[] = [];
  private mark = 0;
  private readonly queue: number[] = [];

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
    return this.corners.indexOf(v, cell);
  }

  add(a: number, b: number, c: number, d: number, region: number): number {
    const cell = this.free.pop() ?? (this.end += 4) - 4;
    if (cell === this.corners.length) {
      this.corners = doubled(this.corners);
      this.twins = doubled(this.twins);
      this.walls = doubled(this.walls);
      this.regions = doubled(this.regions);
      this.marks = doubled(this.marks);
    }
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
    this.free.push(cell);
  }

  join(face: number, twin: number): void {
    this.twins[face] = twin;
    if (twin !== NONE) this.twins[twin] = face;
  }

  /** A cell with the vertices a, b and c, which need not differ, or `NONE`. It must be joined to `cellAt[a]` around a. */
  find(a: number, b: number, c = b): number {
    const { corners, twins, marks, queue } = this;
    const mark = this.newMark();
    queue[0] = this.cellAt[a];
    marks[queue[0] >> 2] = mark;
    for (let head = 0, tail = 1; head < tail; head++) {
      const cell = queue[head];
      if (this.has(cell, b) && this.has(cell, c)) return cell;
      for (let face = cell; face < cell + 4; face++) {
        const twin = twins[face];
        if (corners[face] === a || twin === NONE || marks[twin >> 2] === mark) continue;
        marks[twin >> 2] = mark;
        queue[tail++] = twin & ~3;
      }
    }
    return NONE;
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

  /** The vertices of some cells, other than v. */
  neighboursOf(cells: number[], v: number): number[] {
    const { corners, vertexMarks } = this;
    while (vertexMarks.length < this.cellAt.length) vertexMarks.push(0);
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
   * facet, and `newWalls` gives the facets of further faces by `faceKey`.
   */
  replace(old: number[], filling: number[][], newWalls?: Map<string, number>): number[] {
    const walls = new Map(newWalls);
    const open = new Map<string, number>();
    const mark = this.newMark();
    for (const cell of old) this.marks[cell >> 2] = mark;
    for (const cell of old) {
      for (let face = cell; face < cell + 4; face++) {
        const twin = this.twins[face];
        const outer = twin !== NONE && this.marks[twin >> 2] !== mark;
        if (!outer && this.walls[face] === NONE) continue;
        const key = faceKey(faceOf(this.corners, face));
        if (this.walls[face] !== NONE) walls.set(key, this.walls[face]);
        if (outer) open.set(key, twin);
      }
    }
    for (const [key, twin] of open) {
      this.twins[twin] = NONE;
      this.walls[twin] = walls.get(key) ?? NONE;
      for (const v of faceOf(this.corners, twin)) this.cellAt[v] = twin & ~3;
    }
    for (const cell of old) this.remove(cell);
    return filling.map(([a, b, c, d, region]) => {
      const cell = this.add(a, b, c, d, region);
      for (let face = cell; face < cell + 4; face++) {
        const key = faceKey(faceOf(this.corners, face));
        this.walls[face] = walls.get(key) ?? NONE;
        const twin = open.get(key);
        if (twin === undefined) open.set(key, face);
        else this.join(face, twin);
      }
      return cell;
    });
  }
}
