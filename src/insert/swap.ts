/** Swaps of faces and edges. Each is made only if its worst cell beats the old worst by the factor `gain`. */
import { FACE } from '../mesh/layout.js';
import { renamed } from '../query/simplices.js';
import type { Cell, Complex } from './complex.js';
import { LONGEST } from './contract.js';
import { cutsCorner } from './track.js';

const GAIN = 1.01;
const LARGEST_RING = 10;

/** Two cells become two triangles, or three tetrahedra, round the edge between their far vertices. */
export function swapFace(complex: Complex, cell: Cell, i: number, gain = GAIN): boolean {
  const other = complex.across(cell, i);
  const face = cell.corners.toSpliced(i, 1);
  if (!other) return false;
  const far = other.corners.find((v) => !face.includes(v))!;
  const least = gain * complex.worst([cell, other]);
  if (face.some((v) => complex.quality(cell.corners, v, far) <= least) || complex.walls.at(face).length) return false;
  const added = face.map((v) => ({ corners: renamed(cell.corners, v, far), label: cell.label }));
  complex.replace([cell, other], added);
  return true;
}

/** Takes out an edge. In 3D, the two walls of one facet that it may lie between get their other diagonal. */
export function swapEdge(complex: Complex, a: number, b: number, gain = GAIN): boolean {
  if (complex.dimension === 2) {
    const [cell] = complex.cells.at([a, b]);
    const far = cell.corners.findIndex((v) => v !== a && v !== b);
    return swapFace(complex, cell, far, gain);
  }
  const walls = complex.walls.at([a, b]);
  const ends = walls.map(({ corners }) => corners.find((v) => v !== a && v !== b)!);
  if (walls.length) {
    const [{ facet }, other] = walls.map(({ label }) => label);
    if (walls.length !== 2 || other.facet !== facet || complex.lines.at([a, b]).length) return false;
    if (!facet.basis && !facet.guide) return false;
    if (complex.walls.at(ends).length) return false;
    if (complex.length(ends[0], ends[1]) > Math.max(LONGEST, complex.length(a, b))) return false;
  }
  const removed = complex.cells.at([a, b]);
  if (removed.length > LARGEST_RING) return false;
  const least = gain * complex.worst(removed);

  // Round the edge, each cell a, b, c, d is a step from c to d.
  const steps = removed.map(({ corners, label }) => {
    const face = [0, 1, 2].map((k) => corners[FACE[4 * corners.indexOf(a) + k]]);
    return { from: face[(face.indexOf(b) + 1) % 3], to: face[(face.indexOf(b) + 2) % 3], label };
  });
  const added: Cell[] = [];
  for (const first of walls.length ? steps.filter(({ from }) => ends.includes(from)) : steps.slice(0, 1)) {
    const polygon = [first.from];
    for (let v = first.to; v !== first.from; v = steps.find(({ from }) => from === v)!.to) {
      polygon.push(v);
      if (ends.includes(v)) break;
    }
    const cells = bestCells(complex, polygon, a, b, least);
    if (!cells) return false;
    for (const corners of cells) added.push({ corners, label: first.label });
  }
  const { size } = complex.vertices[a];
  if (walls.length && cutsCorner(walls[0].label, size, ends.map(complex.at), [a, b].map(complex.at))) return false;
  if (added.length === 0) return false;
  complex.replace(removed, added);
  for (const wall of walls) complex.walls.remove(wall);
  walls.forEach(({ corners, label }, i) => complex.walls.add(renamed(corners, i ? a : b, ends[1 - i]), label));
  return true;
}

/** Klincsek's method: the triangles over a polygon whose cells with a and b are best, if all beat `least`. */
function bestCells(complex: Complex, polygon: number[], a: number, b: number, least: number): number[][] | undefined {
  const n = polygon.length;
  const above = (i: number, j: number, k: number): number[] => [polygon[i], polygon[j], polygon[k], b];
  const below = (i: number, j: number, k: number): number[] => [polygon[k], polygon[j], polygon[i], a];
  // For the part of the polygon from i to k: the worst quality, and the third corner of the triangle on i and k.
  const best = new Array<number>(n * n).fill(least);
  const thirds = new Array<number>(n * n).fill(0);
  for (let i = n - 2; i >= 0; i--) {
    best[n * i + i + 1] = Infinity;
    for (let k = i + 2; k < n; k++) {
      for (let j = i + 1; j < k; j++) {
        let quality = Math.min(best[n * i + j], best[n * j + k]);
        if (quality > best[n * i + k]) quality = Math.min(quality, complex.quality(above(i, j, k)));
        if (quality > best[n * i + k]) quality = Math.min(quality, complex.quality(below(i, j, k)));
        if (quality > best[n * i + k]) [best[n * i + k], thirds[n * i + k]] = [quality, j];
      }
    }
  }
  const collect = (i: number, k: number): number[][] => {
    const j = thirds[n * i + k];
    return k === i + 1 ? [] : [above(i, j, k), below(i, j, k), ...collect(i, j), ...collect(j, k)];
  };
  return best[n - 1] > least ? collect(0, n - 1) : undefined;
}
