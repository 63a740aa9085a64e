/** How good a cell can be, given the sharp angles and narrow gaps of the input beside it. */
import { sharedInts } from '../../threads/shared.js';
import { cross, dot, minus, norm, unit, type Vector } from '../geometry/solid/vectors.js';
import { Database } from '../mesh/database.js';
import { defineSweep, type Engine } from '../mesh/engine.js';
import { Cell, EDGE, FACE, featureOf, Kind, kindOf, Link, NONE, Point } from '../mesh/layout.js';
import { segmentOf, type Segments } from '../mesh/segments.js';
import { distanceSquared, footWeights } from '../mesh/shapes.js';
import { type Storage, vertexSlots } from '../mesh/storage.js';
import { forWalls, fourthCorner, nextWall } from '../mesh/walks.js';
import { cosineOf, degreesOf, Extreme, tetrahedronExtremes } from '../quality/angles.js';
import { ANGLE_SLACK } from '../quality/survey.js';
import { limitIn, type Limits } from '../sizing/regions.js';
import { QUALITY_SCALE, qualityOfAngle } from './shape-quality.js';

/** The sine of the sharpest input angle at each feature, as a quality. */
export interface Ceilings {
  /** Between two facets that meet in the segment. */
  segments: Int32Array;
  /** Between two segments on a facet that meet at the corner. */
  corners: Int32Array;
}

export interface Bounds extends Limits {
  ceilings: Ceilings;
  segments: Segments;
}

/** The quality of a cell with an edge of one length scale across a gap. It falls with the edge. */
const ACROSS_GAP = 1.4 * QUALITY_SCALE;

/** Measures the input's angles on a mesh that is not yet refined. */
export function findCeilings(storage: Storage, segments: Segments): Ceilings {
  const database = new Database(storage);
  const { cells, points, labels } = storage;
  database.locks.enabled = false;
  const ceilings = {
    segments: sharedInts(segments.pinched.length).fill(QUALITY_SCALE),
    corners: sharedInts(vertexSlots(storage)).fill(QUALITY_SCALE),
  };
  const at = (v: number): Vector => [
    points[v << Point.Shift],
    points[(v << Point.Shift) + 1],
    points[(v << Point.Shift) + 2],
  ];
  const lower = (list: Int32Array, feature: number, u: Vector, v: Vector): void => {
    if (dot(u, v) > 0) list[feature] = Math.min(list[feature], QUALITY_SCALE * norm(cross(unit(u), unit(v))));
  };
  const visit = (wall: number, a: number, b: number, c: number): void => {
    const segment = segmentOf(database, segments, a, b);
    if (segment === NONE) return;
    const origin = at(a);
    const [along, across] = [minus(at(b), origin), minus(at(c), origin)];
    if (kindOf(labels[a]) === Kind.Corner && segmentOf(database, segments, a, c) !== NONE) {
      lower(ceilings.corners, featureOf(labels[a]), along, across);
    }
    const next = nextWall(database, wall, a, b);
    const third = cells[(next & Link.Cell) + fourthCorner(cells, next & Link.Cell, a, b, cells[next])];
    // Round the free edge of a baffle the turn is a whole one, which rounding could take for none.
    if (third === c) return;
    const beyond = minus(at(third), origin);
    const normal = cross(along, across);
    if (dot(normal, beyond) < 0) lower(ceilings.segments, segment, normal, cross(along, beyond));
  };
  forWalls(storage, (a, b, c, wall) => {
    visit(wall, a, b, c);
    visit(wall, b, c, a);
    visit(wall, c, a, b);
  });
  return ceilings;
}

/** An estimate of the best quality that the cells where this one is can all have. */
export function ceilingOf(database: Database, bounds: Bounds, cell: number): number {
  return Math.min(byCorners(database, bounds, cell), byEdges(database, bounds, cell), byWalls(database, bounds, cell));
}

/** What the sharp angles at the cell's vertices allow. */
function byCorners({ cells, labels }: Database, { ceilings }: Bounds, cell: number): number {
  let ceiling = QUALITY_SCALE;
  for (let k = 0; k < 4; k++) {
    const label = labels[cells[cell + k]];
    if (kindOf(label) === Kind.Corner) ceiling = Math.min(ceiling, ceilings.corners[featureOf(label)]);
    if (kindOf(label) === Kind.Segment) ceiling = Math.min(ceiling, ceilings.segments[featureOf(label)]);
  }
  return ceiling;
}

/** What its edges allow: those on a sharp crease, and the short ones across a gap. */
function byEdges(database: Database, bounds: Bounds, cell: number): number {
  const { cells, points, labels } = database;
  const size = limitIn(bounds, database.regions[cell >> Cell.Shift]);
  let ceiling = QUALITY_SCALE;
  for (let e = 0; e < 6; e++) {
    const a = cells[cell + EDGE[4 * e]];
    const b = cells[cell + EDGE[4 * e + 1]];
    const segment = segmentOf(database, bounds.segments, a, b);
    if (segment !== NONE) ceiling = Math.min(ceiling, bounds.ceilings.segments[segment]);
    const nearer = Math.min(kindOf(labels[a]), kindOf(labels[b]));
    // Only an edge from one feature to another of its kind cannot be made longer.
    if (nearer === Kind.Free || labels[a] === labels[b]) continue;
    if (nearer === Kind.Facet && kindOf(labels[a]) !== kindOf(labels[b])) continue;
    const scale = Math.min(size, points[(a << Point.Shift) + Point.Size], points[(b << Point.Shift) + Point.Size]);
    ceiling = Math.min(ceiling, (ACROSS_GAP * Math.sqrt(distanceSquared(points, a, b))) / scale);
  }
  return ceiling | 0;
}

const foot = new Float64Array(4);

/** What its height over a wall allows. The sides of a gap need not have vertices opposite each other. */
function byWalls(database: Database, bounds: Bounds, cell: number): number {
  const { cells, points, labels } = database;
  const size = limitIn(bounds, database.regions[cell >> Cell.Shift]);
  let ceiling = QUALITY_SCALE;
  for (let face = 0, f = 0; face < 4; face++, f += 4) {
    const v = cells[cell + face];
    const facet = database.wallOf(cell, face);
    if (facet === NONE || kindOf(labels[v]) !== Kind.Facet || featureOf(labels[v]) === facet) continue;
    footWeights(points, v, cells[cell + FACE[f]], cells[cell + FACE[f + 1]], cells[cell + FACE[f + 2]], foot);
    if (isPastRim(database, cell, face)) continue;
    const scale = Math.min(size, points[(v << Point.Shift) + Point.Size]);
    ceiling = Math.min(ceiling, (ACROSS_GAP * Math.sqrt(foot[3])) / scale);
  }
  return ceiling | 0;
}

/**
 * Whether `foot` is beyond a side of a wall that reaches the rim of its facet. A vertex there is low over the wall's
 * plane because the next facet goes on in nearly that plane, and not because it faces the wall across a gap.
 */
function isPastRim({ cells, labels }: Database, cell: number, face: number): boolean {
  for (let k = 0; k < 3; k++) {
    const from = cells[cell + FACE[4 * face + ((k + 1) % 3)]];
    const to = cells[cell + FACE[4 * face + ((k + 2) % 3)]];
    if (foot[k] < 0 && (kindOf(labels[from]) !== Kind.Facet || kindOf(labels[to]) !== Kind.Facet)) return true;
  }
  return false;
}

export const forcedSweep = defineSweep('forced', (database, target: Bounds & { minAngle: number }) => (first, end) => {
  const { cells, points } = database;
  const limit = cosineOf(target.minAngle - ANGLE_SLACK);
  const aim = qualityOfAngle(target.minAngle);
  const out = new Float64Array(Extreme.Words);
  const at = (corner: number): number => cells[corner] << Point.Shift;
  let forced = 0;
  let sharpest = 0;
  for (let cell = first; cell < end; cell += Cell.Words) {
    if (cells[cell] === Cell.Dead) continue;
    tetrahedronExtremes(points, at(cell), at(cell + 1), at(cell + 2), at(cell + 3), out);
    if (out[Extreme.Sharpest] > limit && ceilingOf(database, target, cell) < aim) forced++;
    else if (out[Extreme.Sharpest] > sharpest) sharpest = out[Extreme.Sharpest];
  }
  return { forced, sharpest };
});

/** The number of cells that the input keeps under the least angle, and the least angle among all others. */
export function countForced(
  engine: Engine,
  target: Bounds & { minAngle: number },
): { cells: number; leastUnforced: number } {
  const blocks = engine.sweep(forcedSweep, target);
  return {
    cells: blocks.reduce((sum, block) => sum + block.forced, 0),
    leastUnforced: degreesOf(blocks.reduce((most, block) => Math.max(most, block.sharpest), 0)),
  };
}
