/** Delaunay refinement of triangles, by shape and by size. docs/triangles.md gives the rules. */
import { Outcome, type Queue } from '../../threads/scheduler.js';
import { Boundary } from '../delaunay/planar/boundary.js';
import { Cavity, Growth } from '../delaunay/planar/cavity.js';
import { distance, encircles, inLens } from '../delaunay/planar/filters.js';
import { Ring } from '../delaunay/planar/ring.js';
import type { CurveTable } from '../geometry/planar/curves.js';
import type { Database } from '../mesh/database.js';
import { type CellOperation, defineKernel } from '../mesh/engine.js';
import { Cell, Kind, kindOf, labelOf, Link, Point, SIDE } from '../mesh/layout.js';

export interface TriangleTargets {
  curves: CurveTable;
  /** In degrees. */
  minAngle: number;
  /** Whether the vertices have their sizes yet. */
  bySize: boolean;
  /** Upper limit on those sizes. */
  size: number;
  /** Lower limits than `size`, for some regions. */
  regionSizes?: Map<number, number>;
  encroachment: 'lens' | 'circle';
  keepBoundary: boolean;
  /** A thin triangle whose shortest edge is longer than this waits for a later pass. */
  band: number;
}

const DEGREE = Math.PI / 180;
/** Refinement to this angle ends by itself. */
export const SAFE_ANGLE = 30;
/** Up to this angle it nearly always does; past it, refinement fills whatever room it is given. */
const LIKELY_ANGLE = 33.5;
/** The circumradius, in length scales, at which the edges come out one length scale long on average. */
const LARGEST_RADIUS = 0.76;
/** An edge shorter than this share of its coordinates is too near their rounding to be refined. */
const SHORTEST_EDGE = 2 ** -42;
/** A sheltered triangle must still have this share of its corner's angle, or else `SHELTERED_ANGLE`. */
const SHELTERED_SHARE = 0.6;
const SHELTERED_ANGLE = 24 * DEGREE;
/** An off-centre stands a little nearer than the point that would give exactly the least angle. */
const OFF_CENTRE = 0.95;

const enum Flaw {
  None,
  Size,
  Shape,
}

/**
 * Beyond the safe angle, a triangle is refined only while its shortest edge is this share of the length scale, or of
 * the band while there are no sizes.
 */
function shortestShare(degrees: number, bySize: boolean): number {
  if (degrees <= LIKELY_ANGLE) return bySize ? 1 / 64 : 1 / 4;
  return degrees <= 36 ? 0.3 : 0.5;
}

const squaredSine = (degrees: number): number => Math.sin(degrees * DEGREE) ** 2 * (1 - 1e-10);

class TriangleRefiner implements CellOperation {
  readonly locks;
  private readonly boundary: Boundary;
  private readonly cavity: Cavity;
  private readonly ring: Ring;
  private readonly wantedSine: number;
  private readonly safeSine: number;
  private readonly share: number;
  /** An off-centre's height over the shortest edge, in lengths of that edge. */
  private readonly height: number;
  /** The face that `flawOf` found shortest. */
  private shortest = 0;

  constructor(
    private readonly database: Database,
    private readonly targets: TriangleTargets,
    private readonly queue: Queue,
  ) {
    const { minAngle, bySize, encroachment } = targets;
    const angle = bySize ? minAngle : Math.min(minAngle, LIKELY_ANGLE);
    // A lens no thinner than this holds the curve over its chord.
    const lensAngle = Math.min(Math.max(angle, SAFE_ANGLE), 45);
    this.locks = database.locks;
    this.boundary = new Boundary(database, targets.curves);
    this.cavity = new Cavity(database, encroachment === 'lens' ? Math.cos(2 * lensAngle * DEGREE) ** 2 : 0);
    this.ring = new Ring(database);
    this.wantedSine = squaredSine(angle);
    this.safeSine = squaredSine(Math.min(angle, SAFE_ANGLE));
    this.share = shortestShare(angle, bySize);
    this.height = OFF_CENTRE / (2 * Math.tan((angle * DEGREE) / 2));
  }

  wants(cell: number): boolean {
    return this.flawOf(cell) !== Flaw.None;
  }

  isCurrent(cell: number, stamp: number): boolean {
    return this.database.stampOf(cell) === stamp;
  }

  process(cell: number, stamp: number): Outcome {
    const { database, cavity } = this;
    const pinned = database.pin(cell, stamp);
    if (pinned !== Outcome.Changed) return pinned;
    const flaw = this.flawOf(cell);
    if (flaw === Flaw.None) return Outcome.Unchanged;
    if (!database.reserveVertex()) return Outcome.Full;

    const { cells, points } = database;
    const point = database.spareVertex;
    this.placeCentre(cell, flaw, point);
    if (!encircles(points, cells[cell], cells[cell + 1], cells[cell + 2], point)) return Outcome.Unchanged;
    const growth = cavity.growFrom(cell, point);
    if (growth === Growth.Blocked) {
      const outcome = this.targets.keepBoundary ? this.bisect(cell) : this.split(cavity.blocker);
      if (outcome === Outcome.Changed && this.isCurrent(cell, stamp)) database.enqueue(this.queue, cell);
      return outcome;
    }
    if (growth === Growth.Ready && this.targets.bySize) this.interpolateSize(point);
    return this.insert(growth, labelOf(Kind.Free, 0));
  }

  private sizeIn(cell: number): number {
    const { regionSizes, size } = this.targets;
    return regionSizes?.get(this.database.regions[cell >> Cell.Shift]) ?? size;
  }

  private flawOf(cell: number): Flaw {
    const { cells, points: x } = this.database;
    const { bySize, band } = this.targets;
    const size = this.sizeIn(cell);
    // prettier-ignore
    const a = cells[cell] << Point.Shift, b = cells[cell + 1] << Point.Shift, c = cells[cell + 2] << Point.Shift,
      ux = x[b] - x[a], uy = x[b + 1] - x[a + 1], vx = x[c] - x[a], vy = x[c + 1] - x[a + 1],
      ab = ux * ux + uy * uy, ac = vx * vx + vy * vy, bc = (vx - ux) * (vx - ux) + (vy - uy) * (vy - uy),
      cross = ux * vy - uy * vx;
    this.shortest = bc <= ab && bc <= ac ? 0 : ac <= ab ? 1 : 2;
    const least = this.shortest === 0 ? bc : this.shortest === 1 ? ac : ab;
    // All of these are squares.
    const diameter = ((ab * ac) / (cross * cross)) * bc;
    const sine = least / diameter;
    const mean = (x[a + Point.Size] + x[b + Point.Size] + x[c + Point.Size]) / 3;
    const scale = !bySize ? band * band : mean < size ? mean * mean : size * size;

    if (sine < this.safeSine || (sine < this.wantedSine && least > this.share * this.share * scale)) {
      const resolved = least > SHORTEST_EDGE ** 2 * (x[a] * x[a] + x[a + 1] * x[a + 1]);
      if (resolved && least <= band * band && !this.isSheltered(cell, sine)) return Flaw.Shape;
    }
    const large = bySize && diameter > 4 * LARGEST_RADIUS ** 2 * scale && (ab > scale || ac > scale || bc > scale);
    return large ? Flaw.Size : Flaw.None;
  }

  /** Whether a triangle is thin because of a sharp corner, so that splitting it would only make a smaller copy. */
  private isSheltered(cell: number, sine: number): boolean {
    const { cells } = this.database;
    const first = cell + SIDE[4 * this.shortest];
    const second = cell + SIDE[4 * this.shortest + 1];
    if (cells[first + Cell.Links] & Link.Blocked && cells[second + Cell.Links] & Link.Blocked) return true;
    const spanned = this.boundary.spannedAngle(cells[first], cells[second]);
    return spanned < 60 * DEGREE && Math.asin(Math.sqrt(sine)) >= Math.min(SHELTERED_SHARE * spanned, SHELTERED_ANGLE);
  }

  /** The circumcentre; or for a thin triangle the off-centre, on the way there from the shortest edge, if nearer. */
  private placeCentre(cell: number, flaw: Flaw, point: number): void {
    const { cells, points: x } = this.database;
    const a = cells[cell + SIDE[4 * this.shortest]] << Point.Shift;
    const b = cells[cell + SIDE[4 * this.shortest + 1]] << Point.Shift;
    const c = cells[cell + this.shortest] << Point.Shift;
    // prettier-ignore
    const ux = x[b] - x[a], uy = x[b + 1] - x[a + 1], vx = x[c] - x[a], vy = x[c + 1] - x[a + 1];
    let height = (vx * (vx - ux) + vy * (vy - uy)) / (2 * Math.abs(ux * vy - uy * vx));
    if (flaw === Flaw.Shape && height > this.height) height = this.height;
    x[point << Point.Shift] = x[a] + (ux / 2 - height * uy);
    x[(point << Point.Shift) + 1] = x[a + 1] + (uy / 2 + height * ux);
  }

  /** Gives a point its size from the triangle of the cavity that holds it. */
  private interpolateSize(point: number): void {
    const { cells, points: x } = this.database;
    const { members, count } = this.cavity;
    const p = point << Point.Shift;
    x[p + Point.Size] = x[(cells[members[0]] << Point.Shift) + Point.Size];
    for (let i = 0; i < count; i++) {
      const cell = members[i];
      // prettier-ignore
      const a = cells[cell] << Point.Shift, b = cells[cell + 1] << Point.Shift, c = cells[cell + 2] << Point.Shift,
        ax = x[a] - x[p], ay = x[a + 1] - x[p + 1], bx = x[b] - x[p], by = x[b + 1] - x[p + 1],
        cx = x[c] - x[p], cy = x[c + 1] - x[p + 1],
        wa = bx * cy - by * cx, wb = cx * ay - cy * ax, wc = ax * by - ay * bx, sum = wa + wb + wc;
      if (wa < 0 || wb < 0 || wc < 0 || sum === 0) continue;
      x[p + Point.Size] = (wa * x[a + Point.Size] + wb * x[b + Point.Size] + wc * x[c + Point.Size]) / sum;
      return;
    }
  }

  /** Splits a wall on its curve, and deletes the free vertices that the new one would crowd. */
  private split(wall: number): Outcome {
    const { database, cavity, ring } = this;
    const { cells, points, labels, slots } = database;
    const cell = wall & Link.Cell;
    const face = wall & Link.Face;
    const curve = database.wallOf(cell, face);
    const a = cells[cell + SIDE[4 * face]];
    const b = cells[cell + SIDE[4 * face + 1]];
    const point = database.spareVertex;
    if (!this.boundary.placeSplit(curve, a, b, point)) return Outcome.Unchanged;
    const outcome = this.insert(cavity.growAround(wall, point), labelOf(Kind.Segment, curve));
    if (outcome !== Outcome.Changed) return outcome;
    for (let i = 0; i < cavity.rimCount; i++) {
      const vertex = cavity.rimVertex(i);
      if (kindOf(labels[vertex]) !== Kind.Free || !inLens(points, vertex, a, b, 0)) continue;
      // A vertex whose ring another thread holds stays. The mesh is valid, and at worst a little finer there.
      if (ring.gather(slots[vertex], vertex)) ring.remove(this.queue);
    }
    return outcome;
  }

  /** Halves an overlong inner edge, which lets refinement reach the space between walls that may not be split. */
  private bisect(cell: number): Outcome {
    if (!this.targets.bySize) return Outcome.Unchanged;
    const { database, cavity } = this;
    const { cells, points: x } = database;
    const point = database.spareVertex;
    for (let face = 0; face < 3; face++) {
      if (cells[cell + Cell.Links + face] & Link.Blocked) continue;
      const a = cells[cell + SIDE[4 * face]] << Point.Shift;
      const b = cells[cell + SIDE[4 * face + 1]] << Point.Shift;
      for (let k = 0; k <= Point.Size; k++) x[(point << Point.Shift) + k] = (x[a + k] + x[b + k]) / 2;
      const room = LARGEST_RADIUS * Math.min(x[(point << Point.Shift) + Point.Size], this.sizeIn(cell));
      if (distance(x, point, a >> Point.Shift) < room) continue;
      const growth = cavity.growFrom(cell, point);
      if (growth === Growth.Conflict) return Outcome.Conflict;
      if (growth !== Growth.Ready) continue;
      let clear = true;
      for (let i = 0; i < cavity.rimCount; i++) clear &&= distance(x, point, cavity.rimVertex(i)) >= room;
      if (clear) return this.insert(growth, labelOf(Kind.Free, 0));
      cavity.abandon();
    }
    return Outcome.Unchanged;
  }

  private insert(growth: Growth, label: number): Outcome {
    const { database, cavity } = this;
    if (growth !== Growth.Ready) return growth === Growth.Conflict ? Outcome.Conflict : Outcome.Unchanged;
    if (!database.reserveCells(cavity.rimCount)) {
      cavity.abandon();
      return Outcome.Full;
    }
    cavity.fill(database.newVertex(label), this.queue);
    return Outcome.Changed;
  }
}

export const refineTriangles = defineKernel(
  'refine triangles',
  2048,
  (database, targets: TriangleTargets, queue) => new TriangleRefiner(database, targets, queue!),
);
