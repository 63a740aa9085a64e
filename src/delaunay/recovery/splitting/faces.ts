import { nextFace, previousFace } from '../../../geometry/planar/linked-triangles.js';
import { EDGE, NONE } from '../../../mesh/layout.js';
import type { Sheets } from '../model/sheets.js';
import { Table } from '../model/table.js';
import { faceOf, type Tetrahedra, type Triangle } from '../model/tetrahedra.js';
import { CROSSED, type Vertices } from '../model/vertices.js';
import { markWall } from '../regions.js';

/** Makes each triangle a wall of the mesh, which is constrained Delaunay before and after. */
export function recoverFaces(vertices: Vertices, mesh: Tetrahedra, sheets: Sheets): void {
  const { corners, facetOf } = sheets;
  const missing = [];
  for (let t = 0; t < sheets.count; t++) if (!markWall(mesh, sheets, t)) missing.push(t);
  // Every missing area has a rim of edges that the mesh holds, so it is found from one of its triangles.
  for (const t of missing) {
    if (mesh.findFace(...sheets.triangle(t)) !== NONE) continue;
    for (let side = 3 * t; side < 3 * t + 3; side++) {
      const [a, b, c] = [corners[side], corners[nextFace(side)], corners[previousFace(side)]];
      if (mesh.find(a, b) === NONE) continue;
      recoverArea(vertices, mesh, (p, q) => sheets.apex(facetOf[t], p, q), [a, b, c]);
      break;
    }
  }
  for (const t of missing) if (!markWall(mesh, sheets, t)) throw vertices.failure(corners[3 * t], CROSSED);
}

/** Replaces the cells that cut the missing triangle a, b, c, whose edge ab is in the mesh, and the area around it. */
function recoverArea(
  vertices: Vertices,
  mesh: Tetrahedra,
  apexOf: (a: number, b: number) => number,
  [a, b, c]: Triangle,
): void {
  const sides = new Map<number, number>();
  const side = (v: number): number => {
    if (!sides.has(v)) sides.set(v, vertices.orient(a, b, c, v));
    return sides.get(v)!;
  };
  const straddles = (corners: number[]): boolean =>
    corners.some((v) => side(v) > 0) && corners.some((v) => side(v) < 0);
  const seed = mesh.around(mesh.find(a, b), a, b).find((cell) => {
    const [u, v] = mesh.cornersOf(cell).filter((corner) => corner !== a && corner !== b);
    return side(u) * side(v) < 0 && vertices.orient(a, b, u, v) === side(v);
  });
  if (seed === undefined) throw vertices.failure(a, CROSSED);
  const cavity = mesh.flood(seed, (face) => straddles(faceOf(mesh.corners, face)));

  // A face that the plane does not cut stays constrained Delaunay, even one with the cavity on both sides.
  const above: Triangle[] = [];
  const below: Triangle[] = [];
  const rim = new Table();
  for (const cell of cavity) {
    for (let face = cell; face < cell + 4; face++) {
      const [p, q, r] = faceOf(mesh.corners, face);
      if (!straddles([p, q, r])) (side(p) + side(q) + side(r) > 0 ? above : below).push([p, r, q]);
      else if (mesh.walls[face] !== NONE) throw vertices.failure(p, CROSSED);
    }
    for (let edge = 0; edge < EDGE.length; edge += 4) {
      const [p, q] = [mesh.corners[cell + EDGE[edge]], mesh.corners[cell + EDGE[edge + 1]]];
      if (side(p) === 0 && side(q) === 0) rim.setEdge(p, q, 1);
    }
  }
  const floor: Triangle[] = [[a, b, c]];
  const onFloor = new Table();
  onFloor.setFace(a, b, c, 1);
  for (const triangle of floor) {
    above.push(triangle);
    below.push([triangle[0], triangle[2], triangle[1]]);
    triangle.forEach((p, k) => {
      const q = triangle[(k + 1) % 3];
      if (rim.edge(p, q) !== NONE) return;
      const apex = apexOf(q, p);
      if (apex === NONE) throw vertices.failure(p, CROSSED);
      if (onFloor.face(q, p, apex) === NONE) floor.push([q, p, apex]);
      onFloor.setFace(q, p, apex, 1);
    });
  }
  mesh.replace(cavity, [...giftWrap(vertices, above), ...giftWrap(vertices, below)]);
}

/** The constrained Delaunay cells of a polyhedron, whose faces have their normals pointing inwards. */
function giftWrap(vertices: Vertices, shell: Triangle[]): number[][] {
  const corners = [...new Set(shell.flat())];
  const open = new Map<string, Triangle>();
  const directed = (a: number, b: number, c: number): string =>
    a < b && a < c ? `${a} ${b} ${c}` : b < c ? `${b} ${c} ${a}` : `${c} ${a} ${b}`;
  for (const face of shell) open.set(directed(...face), face);
  const cells: number[][] = [];
  for (const [key, face] of open) {
    const [a, b, c] = face;
    const d = apexOver(vertices, face, corners, shell);
    if (d === NONE || cells.length > corners.length ** 2) throw vertices.failure(a, CROSSED);
    const cell = [a, b, c, d, 0];
    cells.push(cell);
    open.delete(key);
    for (let k = 0; k < 3; k++) {
      const [p, q, r] = faceOf(cell, k);
      if (!open.delete(directed(p, r, q))) open.set(directed(p, q, r), [p, q, r]);
    }
  }
  return cells;
}

/** Of the corners that a face can see, the one that its growing sphere meets first. */
function apexOver(vertices: Vertices, face: Triangle, corners: number[], shell: Triangle[]): number {
  const [a, b, c] = face;
  let candidates = corners.filter((v) => vertices.orient(a, b, c, v) > 0);
  while (candidates.length > 0) {
    const apex = candidates.reduce((best, v) => (vertices.inSphere(a, b, c, best, v) ? v : best));
    if (!shell.some((wall) => hides(vertices, wall, face, apex))) return apex;
    candidates = candidates.filter((v) => v !== apex);
  }
  return NONE;
}

/**
 * Whether the line of sight from a face to v leaves through a wall. The eye is at a + e (b - a) + e² (c - a) for an
 * infinitesimal e: inside the face, yet its side of any plane follows from the sides of the three corners.
 */
function hides(vertices: Vertices, [p, q, r]: Triangle, [a, b, c]: Triangle, v: number): boolean {
  if (vertices.orient(p, q, r, v) >= 0) return false;
  const eye = (i: number, j: number, k: number): number =>
    vertices.orient(i, j, k, a) || vertices.orient(i, j, k, b) || vertices.orient(i, j, k, c);
  return eye(p, q, r) > 0 && eye(p, q, v) >= 0 && eye(q, r, v) >= 0 && eye(r, p, v) >= 0;
}
