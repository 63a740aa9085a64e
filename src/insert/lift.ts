/** Takes a vertex off its walls where no contraction can: each side of them gets a copy, a little way in. */
import { dot, minus, norm, scaled, unit, type Vector } from '../geometry/solid/vectors.js';
import { renamed, without } from '../query/simplices.js';
import type { Cell, Complex } from './complex.js';
import { ahead, distance, faceNormal, leastBy, mitreOf } from './flats.js';

/** The cells at a vertex that hang together without crossing a wall, and the walls round them. */
interface Side {
  cells: Cell[];
  floors: { cell: Cell; apex: number }[];
}

/** The heights that are tried, as shares of the edge that the walls lose. */
const HEIGHTS = [0.3, 0.1, 0.03, 0.01, 1e-3, 1e-4, 1e-5];

function sidesAt(complex: Complex, v: number): Side[] {
  const sides: Side[] = [];
  for (const first of complex.cells.star(v)) {
    if (sides.some(({ cells }) => cells.includes(first))) continue;
    const side: Side = { cells: [first], floors: [] };
    for (const cell of side.cells) {
      cell.corners.forEach((apex, i) => {
        if (apex === v) return;
        if (complex.walls.at(without(cell.corners, [apex])).length) side.floors.push({ cell, apex });
        else if (!side.cells.includes(complex.across(cell, i)!)) side.cells.push(complex.across(cell, i)!);
      });
    }
    sides.push(side);
  }
  return sides;
}

/** The cells of a side with `copy` in the place of v, and those between the copy and the walls once u has taken v's. */
function raised({ cells, floors }: Side, v: number, u: number, copy: number): Cell[] {
  const cones = floors
    .filter(({ cell, apex }) => apex === u || !cell.corners.includes(u))
    .map(({ cell, apex }) => ({ corners: renamed(renamed(cell.corners, apex, copy), v, u), label: cell.label }));
  return [...cells.map(({ corners, label }) => ({ corners: renamed(corners, v, copy), label })), ...cones];
}

/** The walls merge v into u. Returns whether there was room for the copies. */
export function lift(complex: Complex, v: number, u: number): boolean {
  const home = complex.at(v);
  const sides = sidesAt(complex, v);
  const places = sides.map((side) => {
    const normals = side.floors.map(({ cell, apex }) => {
      const normal = unit(faceNormal(without(cell.corners, [apex]).map(complex.at)));
      return scaled(normal, Math.sign(dot(normal, minus(complex.at(apex), home))));
    });
    const inward = mitreOf(normals);
    const reach = distance(home, complex.at(u)) / norm(inward);
    const qualityAt = (place: Vector): number => complex.worst(raised(side, v, u, complex.draftAmong(place, [v])));
    const trials = HEIGHTS.map((height) => ahead(home, inward, height * reach));
    return leastBy(trials, (place) => 1 / Math.max(qualityAt(place), 0));
  });
  if (places.includes(undefined)) return false;
  sides.forEach((side, i) => {
    const copy = complex.draftAmong(places[i]!, [v]);
    complex.keep();
    complex.replace(side.cells, raised(side, v, u, copy));
  });
  complex.merge(v, u);
  return true;
}
