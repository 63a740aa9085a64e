/** What stands in the way of an edge or a triangle that the mesh lacks. The mesh still has its outside. */
import { NONE } from '../../../mesh/layout.js';
import { Table } from '../model/table.js';
import { faceOf, type Tetrahedra } from '../model/tetrahedra.js';
import { CROSSED, type Vertices } from '../model/vertices.js';
import { randomNumbers } from '../random.js';

/** An edge or a triangle, by its vertices. */
export type Simplex = number[];

/** A missing edge or triangle. */
export interface Goal {
  /** The edges and faces of the mesh that cross it; none once it is there. */
  obstacles(): Simplex[];
  crossesEdge(p: number, q: number): boolean;
  crossesFace(p: number, q: number, r: number): boolean;
}

/** Where the open segment ab passes through the plane of p, q, r. */
const enum Passage {
  Outside,
  Inside,
  /** On the side pq, then qr and rp. */
  Side,
  Corner = Side + 3,
}

function passage(vertices: Vertices, a: number, b: number, p: number, q: number, r: number): Passage {
  if (a === p || a === q || a === r || b === p || b === q || b === r) return Passage.Outside;
  const way = vertices.orient(p, q, r, b);
  if (way === 0 || vertices.orient(p, q, r, a) !== -way) return Passage.Outside;
  const pq = way * vertices.orient(a, b, p, q);
  const qr = pq < 0 ? pq : way * vertices.orient(a, b, q, r);
  const rp = qr < 0 ? qr : way * vertices.orient(a, b, r, p);
  if (rp < 0) return Passage.Outside;
  if (pq + qr + rp === 3) return Passage.Inside;
  return pq + qr + rp < 2 ? Passage.Corner : Passage.Side + (pq === 0 ? 0 : qr === 0 ? 1 : 2);
}

/** The cells that have one of some edges or faces. */
export function cellsAt(mesh: Tetrahedra, simplices: Simplex[]): number[] {
  const cells = simplices.flatMap(([p, q, r]) => {
    if (r === undefined) return mesh.around(mesh.find(p, q), p, q);
    const face = mesh.findFace(p, q, r);
    return [face & ~3, mesh.twins[face] & ~3];
  });
  return [...new Set(cells)];
}

/**
 * Walks to the cell that holds `target`, or, without leaving the vertex `pivot`, to one that the way there starts in.
 * Chance keeps the walk out of circles.
 */
export function walk(vertices: Vertices, mesh: Tetrahedra, cell: number, target: number, pivot: number): number {
  const random = randomNumbers();
  for (let tried = 0, k = 0; tried < 4; tried++, k++) {
    const face = cell + (k & 3);
    const [p, q, r] = faceOf(mesh.corners, face);
    if (mesh.corners[face] === pivot || vertices.orient(p, q, r, target) <= 0) continue;
    cell = mesh.twins[face] & ~3;
    tried = -1;
    k = Math.floor(4 * random());
  }
  return cell;
}

export class MissingEdge implements Goal {
  constructor(
    private readonly vertices: Vertices,
    private readonly mesh: Tetrahedra,
    readonly a: number,
    readonly b: number,
  ) {}

  /** In their order from a to b, up to one more than `limit`. */
  obstacles(limit = Infinity): Simplex[] {
    const { vertices, mesh, a, b } = this;
    const found: Simplex[] = [];
    let cells = [walk(vertices, mesh, mesh.cellAt[a], b, a)];
    const isNew = (simplex: Simplex): boolean => !found.at(-1)?.every((v) => simplex.includes(v));
    while (found.length <= limit && !cells.some((cell) => mesh.has(cell, b))) {
      const before = found.length;
      search: for (const cell of cells) {
        for (let face = cell; face < cell + 4; face++) {
          const triangle = faceOf(mesh.corners, face);
          if (!isNew(triangle) || vertices.orient(triangle[0], triangle[1], triangle[2], b) <= 0) continue;
          const where = passage(vertices, a, b, triangle[0], triangle[1], triangle[2]);
          if (where === Passage.Outside || where === Passage.Corner) continue;
          const edge = [triangle[(where + 3 - Passage.Side) % 3], triangle[(where + 4 - Passage.Side) % 3]];
          found.push(where === Passage.Inside ? triangle : edge);
          cells = where === Passage.Inside ? [mesh.twins[face] & ~3] : mesh.around(cell, edge[0], edge[1]);
          break search;
        }
      }
      if (found.length === before) throw vertices.failure(a, 'an edge runs through a point');
    }
    return found;
  }

  crossesEdge(p: number, q: number): boolean {
    const { vertices, a, b } = this;
    if (p === a || p === b || q === a || q === b || vertices.orient(a, b, p, q) !== 0) return false;
    // An enclosing corner off their plane makes a triangle of pq.
    for (let corner = vertices.hull; corner < vertices.hull + 4; corner++) {
      if (passage(vertices, a, b, p, q, corner) === Passage.Side) return true;
    }
    return false;
  }

  crossesFace(p: number, q: number, r: number): boolean {
    return passage(this.vertices, this.a, this.b, p, q, r) === Passage.Inside;
  }

  /** How far along the edge an obstacle is, between 0 and 1. */
  parameterAt([p, q, r]: Simplex): number {
    const { vertices } = this;
    const [before, after] = [this.a, this.b].map((end) =>
      r === undefined ? Math.sqrt(vertices.span(p, q, end)) : Math.abs(vertices.volume(p, q, r, end)),
    );
    return before / (before + after) || 0.5;
  }
}

/** A triangle whose three edges are in the mesh. Only edges through its inside are then in the way. */
export class MissingFace implements Goal {
  constructor(
    private readonly vertices: Vertices,
    private readonly mesh: Tetrahedra,
    private readonly a: number,
    private readonly b: number,
    private readonly c: number,
  ) {}

  obstacles(): Simplex[] {
    const { mesh, a, b, c } = this;
    const found: Simplex[] = [];
    const ring = mesh.around(mesh.find(a, b), a, b);
    if (ring.some((cell) => mesh.has(cell, c))) return found;
    const seen = new Table();
    const visit = (cell: number, p: number, q: number): void => {
      if (seen.edge(p, q) !== NONE) return;
      seen.setEdge(p, q, cell);
      if (this.crossesEdge(p, q)) found.push([p, q]);
    };
    for (const cell of ring) visit(cell, ...mesh.farEdge(cell, a, b));
    if (found.length === 0) throw this.vertices.failure(a, CROSSED);
    for (const [p, q] of found) {
      for (const cell of mesh.around(seen.edge(p, q), p, q)) {
        const [r, s] = mesh.farEdge(cell, p, q);
        visit(cell, p, r);
        visit(cell, q, r);
        visit(cell, r, s);
      }
    }
    return found;
  }

  crossesEdge(p: number, q: number): boolean {
    return passage(this.vertices, p, q, this.a, this.b, this.c) === Passage.Inside;
  }

  crossesFace(): boolean {
    return false;
  }
}
