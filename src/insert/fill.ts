/** 3D: makes a triangle a union of faces, once its border is made of edges. */
import { dot, minus, unit, type Vector } from '../geometry/solid/vectors.js';
import { FACE } from '../mesh/layout.js';
import { keyOf, partsOf } from '../query/simplices.js';
import type { Complex } from './complex.js';
import { between, byRidge, distanceTo, edgeKey, faceNormal } from './flats.js';
import { splitAt } from './place.js';
import type { Marked } from './shape.js';

/**
 * Splits the edges that cross the triangle. Returns the faces that then cover its part in the domain, or nothing if
 * they leave a hole or overlap.
 * @param seeds Vertices of cells that the triangle may reach without its border doing so.
 * @param precision A vertex this near to the triangle is on it.
 */
export function fillTriangle(
  complex: Complex,
  triangle: Vector[],
  border: Marked[],
  seeds: Set<number>,
  precision: number,
): number[][] | undefined {
  const normal = unit(faceNormal(triangle));
  const on = new Set(border.flatMap(({ corners }) => corners));
  const waiting = new Set([...on, ...seeds]);
  const heights = new Map([...on].map((v) => [v, 0]));
  /** A vertex that is first found to be on the triangle waits for its turn. */
  const heightOf = (v: number): number => {
    let height = heights.get(v);
    if (height !== undefined) return height;
    height = dot(normal, minus(complex.at(v), triangle[0]));
    if (Math.abs(height) <= precision) height = 0;
    if (height === 0 && distanceTo(triangle, complex.at(v)) <= 2 * precision)
      [on, waiting].forEach((set) => set.add(v));
    heights.set(v, height);
    return height;
  };
  const passed = new Set<number>();
  /** Splits an edge whose ends are on opposite sides, if it passes through the triangle. Each has one chance. */
  const cuts = (a: number, b: number): boolean => {
    const [from, to] = [heightOf(a), heightOf(b)];
    if (from * to >= 0 || passed.has(edgeKey(a, b))) return false;
    passed.add(edgeKey(a, b));
    const point = between(complex.at(a), complex.at(b), from / (from - to));
    const made = distanceTo(triangle, point) <= precision ? splitAt(complex, [a, b], point) : undefined;
    if (made !== undefined) heightOf(made);
    return made !== undefined;
  };
  for (const v of waiting) {
    for (let isDone = false; !isDone;) {
      isDone = true;
      for (const { corners } of [...complex.cells.star(v)]) {
        corners.forEach(heightOf);
        for (let i = 1; i < 4; i++) for (let j = 0; j < i; j++) if (cuts(corners[i], corners[j])) isDone = false;
      }
    }
  }
  return trimmed(complex, facesAmong(complex, on, normal), border);
}

/** The faces with no other vertices than these. Of a flat cell among them, only the lower side counts. */
function facesAmong(complex: Complex, on: Set<number>, normal: Vector): number[][] {
  const faces = new Map<string, number[]>();
  const upper: number[][] = [];
  for (const v of on) {
    for (const { corners } of complex.cells.star(v)) {
      const own = corners.filter((u) => on.has(u));
      if (own[0] !== v) continue;
      for (const face of partsOf(own, 3)) faces.set(keyOf(face), face);
      for (let f = 0; f < 4 && own.length === 4; f++) {
        const face = [0, 1, 2].map((k) => corners[FACE[4 * f + k]]);
        if (dot(normal, faceNormal(face.map(complex.at))) > 0) upper.push(face);
      }
    }
  }
  for (const face of upper) faces.delete(keyOf(face));
  return [...faces.values()];
}

/** Drops the faces that hang over the border, and checks that the rest end only there and at the outer boundary. */
function trimmed(complex: Complex, found: number[][], border: Marked[]): number[][] | undefined {
  // Where two sides of the triangle run together, it has no width.
  const lines = new Map<number, number[]>();
  for (const { corners } of border) {
    const key = edgeKey(corners[0], corners[1]);
    if (!lines.delete(key)) lines.set(key, corners);
  }
  const isOuter = (edge: number[]): boolean => complex.walls.at(edge).some(({ label }) => label.facet.outer);
  const faces = new Set(found.map((corners) => ({ corners })));
  for (;;) {
    const odd = new Map(lines);
    const hanging = byRidge([...faces]).flatMap(({ ridge, faces: here }) => {
      const key = edgeKey(ridge[0], ridge[1]);
      if (here.length % 2 === 1 && !odd.delete(key)) odd.set(key, ridge);
      return here.length === 1 && !lines.has(key) && !isOuter(ridge) ? here : [];
    });
    if (hanging.length === 0)
      return [...odd.values()].every(isOuter) ? [...faces].map(({ corners }) => corners) : undefined;
    for (const face of hanging) faces.delete(face);
  }
}
