import { EDGE, NONE } from '../../mesh/layout.js';
import type { Sheet } from './sheet.js';
import { edgeKey, faceKey, faceOf, type Tetrahedra, type Triangle } from './tetrahedra.js';
import type { Vertices } from './vertices.js';

const CROSSED = 'facets cross or touch there';

/** Makes each triangle of a sheet a face of the mesh, which is constrained Delaunay before and after. */
export function recoverFaces(vertices: Vertices, mesh: Tetrahedra, sheet: Sheet): void {
  // Every missing area has a rim of edges that the mesh holds, so it is found from one of its triangles.
  for (const [a, b, c] of sheet.triangles()) {
    if (findFace(mesh, [a, b, c]) !== NONE) continue;
    const sides: Triangle[] = [
      [a, b, c],
      [b, c, a],
      [c, a, b],
    ];
    const rim = sides.find(([from, to]) => mesh.find(from, to) !== NONE);
    if (rim) recoverArea(vertices, mesh, sheet, rim);
  }
}

/** The face with the corners of a triangle, in the cell behind it, or `NONE`. */
export function findFace(mesh: Tetrahedra, [a, b, c]: Triangle): number {
  // A Steiner point has the highest number, and is seldom the hub of a large fan.
  const cell = a > b && a > c ? mesh.find(a, b, c) : b > c ? mesh.find(b, c, a) : mesh.find(c, a, b);
  if (cell === NONE) return NONE;
  let face = cell;
  while (mesh.corners[face] === a || mesh.corners[face] === b || mesh.corners[face] === c) face++;
  const corners = faceOf(mesh.corners, face);
  return corners[(corners.indexOf(a) + 1) % 3] === b ? face : mesh.twins[face];
}

/** Replaces the cells that cut the missing triangle a, b, c, whose edge ab is in the mesh, and the area around it. */
function recoverArea(vertices: Vertices, mesh: Tetrahedra, sheet: Sheet, [a, b, c]: Triangle): void {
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
  const rim = new Set<number>();
  for (const cell of cavity) {
    for (let face = cell; face < cell + 4; face++) {
      const [p, q, r] = faceOf(mesh.corners, face);
      if (!straddles([p, q, r])) (side(p) + side(q) + side(r) > 0 ? above : below).push([p, r, q]);
    }
    for (let edge = 0; edge < EDGE.length; edge += 4) {
      const [p, q] = [mesh.corners[cell + EDGE[edge]], mesh.corners[cell + EDGE[edge + 1]]];
      if (side(p) === 0 && side(q) === 0) rim.add(edgeKey(p, q));
    }
  }
  const floor = new Map<string, Triangle>([[faceKey([a, b, c]), [a, b, c]]]);
  for (const triangle of floor.values()) {
    above.push(triangle);
    below.push([triangle[0], triangle[2], triangle[1]]);
    triangle.forEach((p, k) => {
      const q = triangle[(k + 1) % 3];
      if (rim.has(edgeKey(p, q))) return;
      const apex = sheet.apex(q, p);
      if (apex === undefined) throw vertices.failure(p, CROSSED);
      const key = faceKey([q, p, apex]);
      if (!floor.has(key)) floor.set(key, [q, p, apex]);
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
