/** Makes a given place a vertex. */
import { inCircleAt, inSphereAt } from '../geometry/predicates.js';
import { norm, type Vector } from '../geometry/solid/vectors.js';
import { Point } from '../mesh/layout.js';
import { renamed } from '../query/simplices.js';
import type { Cell, Complex } from './complex.js';
import { distance, distanceTo, faceNormal, leastBy, snap } from './flats.js';
import { moveIf } from './smooth.js';
import { isFlat, Track } from './track.js';

const LONGEST_SEARCH = 2000;
const LARGEST_CAVITY = 80;
/** In sizes: a vertex this near is moved to the place, if its cells stay fair. */
const REUSED = 0.4;
const FAIR = 0.1;
/** A new cell under this quality is all but flat, unless it is meant for a thin layer. */
const FLAT = 1e-3;

/** How far inside a cell the vertex v is. */
function depthIn(complex: Complex, { corners }: Cell, v: number): number {
  const heights = corners.map((u, i) => {
    const face = norm(faceNormal(corners.toSpliced(i, 1).map(complex.at)));
    return complex.volume(corners, u, v) / face / (complex.dimension - 1);
  });
  return Math.min(...heights);
}

/** The cell that holds a place, or one that all but does. The search starts at a vertex and goes round obstacles. */
export function locate(complex: Complex, place: Vector, from: number, slack: number): Cell {
  const start = complex.heirOf(from);
  const v = complex.draftAmong(place, [start]);
  const [first] = complex.cells.star(start);
  const depths = new Map([[first, depthIn(complex, first, v)]]);
  const shallowness = (cell: Cell): number => -depths.get(cell)!;
  for (const open = new Set([first]); open.size > 0 && depths.size < LONGEST_SEARCH;) {
    const cell = leastBy(open, shallowness);
    if (!cell) break;
    const isOutside = (i: number): boolean =>
      complex.volume(cell.corners, cell.corners[i], v) < 0 && complex.across(cell, i) !== undefined;
    if (shallowness(cell) <= slack && !cell.corners.some((_, i) => isOutside(i))) return cell;
    open.delete(cell);
    for (let i = 0; i < cell.corners.length; i++) {
      const next = complex.across(cell, i);
      if (!next || depths.has(next)) continue;
      depths.set(next, depthIn(complex, next, v));
      open.add(next);
    }
  }
  return leastBy(depths.keys(), shallowness) ?? first;
}

/** Splits an edge or a face at a point of it, unless rounding would turn a cell over. */
export function splitAt(complex: Complex, simplex: number[], point: Vector): number | undefined {
  const v = complex.draftAmong(point, simplex);
  if (!(complex.worst(complex.cells.pieces(simplex, v)) > 0)) return;
  Object.assign(complex.split(simplex, v), { extra: true, astray: true });
  return v;
}

/**
 * A vertex at a place in a cell, or on a vertex or a wall that is within reach of the place.
 * @param hasRoom Whether an old vertex nearby may be moved there.
 */
export function placeVertex(
  complex: Complex,
  cell: Cell,
  point: Vector,
  reach: number,
  hasRoom: boolean,
): number | undefined {
  const { at, walls } = complex;
  const nearest = leastBy(cell.corners, (v) => distance(at(v), point))!;
  const gap = distance(at(nearest), point);
  const isNear = hasRoom && complex.length(complex.draftAmong(point, [nearest]), nearest) < REUSED;
  const wall = leastBy(
    cell.corners.flatMap((v) => walls.star(v)),
    ({ corners }) => distanceTo(corners.map(at), point),
  );
  const isOutside = depthIn(complex, cell, complex.draftAmong(point, cell.corners)) < -reach;
  const isOnWall = wall !== undefined && (isOutside || distanceTo(wall.corners.map(at), point) <= reach);
  if (gap <= reach) {
    slide(complex, nearest, point, reach);
    return nearest;
  }
  if (isNear && slide(complex, nearest, point, isOnWall ? reach : 0, FAIR)) return nearest;
  if (!isOnWall) return fillCavity(complex, cell, point, Math.min(FLAT, reach / complex.vertices[nearest].size));
  const { part, point: foot } = snap(wall.corners, at, point, reach);
  const v = part.length === 1 ? part[0] : splitAt(complex, part, foot);
  if (v !== undefined) slide(complex, v, point, reach);
  return v;
}

/** Moves a vertex to within reach of a point, if its walls let it. By default its cells may lose half their quality. */
function slide(complex: Complex, v: number, point: Vector, reach: number, least?: number): boolean {
  const walls = complex.walls.star(v);
  if (complex.vertices[v].pinned || !walls.every(isFlat)) return false;
  const place = walls.length ? new Track(complex, v).settle(point)! : point;
  const fair = Math.min(FAIR, least ?? 0.5 * complex.worst(complex.cells.star(v)));
  return distance(place, point) <= reach && moveIf(complex, v, place, fair);
}

/** Watson's insertion, which stops at walls and makes no cell under the quality `flat`. */
function fillCavity(complex: Complex, seed: Cell, point: Vector, flat: number): number | undefined {
  const v = complex.draftAmong(point, seed.corners);
  const { points, dimension } = complex;
  const encloses = ({ corners }: Cell): boolean => {
    const [a, b, c, d] = corners.map((u) => u << Point.Shift);
    const p = v << Point.Shift;
    return (dimension === 2 ? inCircleAt(points, a, b, c, p) : inSphereAt(points, a, b, c, d, p)) > 0;
  };
  const links = new Map<Cell, (Cell | undefined)[]>();
  const beyond = (cell: Cell): (Cell | undefined)[] => {
    const open = (i: number): boolean => complex.walls.at(cell.corners.toSpliced(i, 1)).length === 0;
    if (!links.has(cell))
      links.set(
        cell,
        cell.corners.map((_, i) => (open(i) ? complex.across(cell, i) : undefined)),
      );
    return links.get(cell)!;
  };
  const grow = (cells: Set<Cell>, joins: (next: Cell, cell: Cell, u: number) => boolean): Set<Cell> => {
    for (const cell of cells) {
      beyond(cell).forEach((next, i) => {
        if (next && !cells.has(next) && cells.size < LARGEST_CAVITY && joins(next, cell, cell.corners[i]))
          cells.add(next);
      });
    }
    return cells;
  };
  /** The new cells, each with the old one that it stands in. */
  const conesOf = (cavity: Set<Cell>): (Cell & { old: Cell })[] =>
    [...cavity].flatMap((old) =>
      old.corners
        .filter((_, i) => !cavity.has(beyond(old)[i]!))
        .map((u) => ({ corners: renamed(old.corners, u, v), label: old.label, old })),
    );
  /** Every vertex must stay, and no wall or line may hang inside. */
  const isSound = (cavity: Set<Cell>, cones: Cell[]): boolean =>
    complex.worst(cones) > 0 &&
    [...cavity].every((old) => old.corners.every((u) => cones.some(({ corners }) => corners.includes(u))));

  // The cells that the point is in, or all but in.
  const core = grow(new Set([seed]), (_, { corners }, u) => complex.quality(corners, u, v) < flat);
  // Where cells are stretched, circles say nothing.
  const cavity = grow(new Set(core), (next) => !complex.vertex(v).stretch && encloses(next));
  for (let size = Infinity; cavity.size < size;) {
    size = cavity.size;
    for (const { corners, old } of conesOf(cavity))
      if (complex.quality(corners) < flat && !core.has(old)) cavity.delete(old);
  }
  const touching = grow(new Set([seed]), (_, { corners }, u) => complex.quality(corners, u, v) < 1e-12);
  for (const cells of [cavity, core, touching]) {
    const cones = conesOf(cells);
    if (!isSound(cells, cones)) continue;
    complex.keep();
    complex.replace(cells, cones);
    return v;
  }
}
