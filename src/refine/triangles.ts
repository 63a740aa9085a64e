/** Delaunay refinement of triangles, by shape and by size. docs/internals/triangles.md gives the rules. */
import { Outcome, type Queue } from '../../threads/scheduler.js';
import { Boundary } from '../delaunay/planar/boundary.js';
import { Cavity, Growth } from '../delaunay/planar/cavity.js';
import { distance, encircles, inLens } from '../delaunay/planar/filters.js';
import { isRegular } from '../delaunay/planar/regular.js';
import { Ring } from '../delaunay/planar/ring.js';
import type { Goals } from '../improve/planar/goals.js';
import type { Database } from '../mesh/database.js';
import { type CellOperation, defineKernel } from '../mesh/engine.js';
import { Cell, Kind, kindOf, labelOf, Link, Point, SIDE } from '../mesh/layout.js';
import { limitIn } from '../sizing/regions.js';

export interface TriangleTargets extends Goals {
  /** Whether the vertices have their sizes yet. */
  bySize: boolean;
  encroachment: 'lens' | 'circle';
  /** A thin triangle whose shortest edge is longer than this waits for a later pass. */
  band: number;
  /** The lattice's side, in sizes. Above 1 only its sites are inserted, and shapes do not count. */
  stride: number;
  /** The length asked of each curve's walls, or Infinity. It steers where they are split, not whether. */
  wallSizes?: Float64Array;
}

const DEGREE = Math.PI / 180;
/** Refinement to this angle ends by itself. Repair reaches a higher target with fewer cells. */
const SAFE_ANGLE = 30;
/** The circumradius, in length scales, at which the edges come out one length scale long on average. */
const LARGEST_RADIUS = 0.76;
/** An edge shorter than this share of its coordinates is too near their rounding to be refined. */
const SHORTEST_EDGE = 2 ** -42;
/** A sheltered triangle must still have this share of its corner's angle, or else `SHELTERED_ANGLE`. */
const SHELTERED_SHARE = 0.6;
const SHELTERED_ANGLE = 24 * DEGREE;
/** An off-centre stands a little nearer than the point that would give exactly the least angle. */
const OFF_CENTRE = 0.95;
/** A lens no thinner than this, as a bound for `inLens`, holds the curve over its chord. */
const LENS = Math.cos(2 * SAFE_ANGLE * DEGREE) ** 2;
/** The distance between two rows of the lattice, in sides. */
const ROW = Math.sqrt(0.75);
/** A site is used only if no vertex is within this many sides of it. */
const CLEARANCE = 0.65;

const enum Flaw {
  None,
  Size,
  Shape,
}

const squaredSine = (degrees: number): number => Math.sin(degrees * DEGREE) ** 2 * (1 - 1e-10);

export class TriangleRefiner implements CellOperation {
  readonly locks;
  protected readonly boundary: Boundary;
  private readonly cavity: Cavity;
  private readonly ring: Ring;
  private readonly wantedSine: number;
  /** An off-centre's height over the shortest edge, in lengths of that edge. */
  private readonly height: number;
  /** The face that `flawOf` found shortest. */
  private shortest = 0;

  constructor(
    protected readonly database: Database,
    private readonly targets: TriangleTargets,
    private readonly queue: Queue,
  ) {
    const angle = Math.min(targets.minAngle, SAFE_ANGLE);
    this.locks = database.locks;
    this.boundary = new Boundary(database, targets.curves);
    this.cavity = new Cavity(database, targets.encroachment === 'lens' ? LENS : 0);
    this.ring = new Ring(database);
    this.wantedSine = targets.stride > 1 ? 0 : squaredSine(angle);
    this.height = OFF_CENTRE / (2 * Math.tan((angle * DEGREE) / 2));
  }

  wants(cell: number): boolean {
    return !isRegular(this.database, cell) && this.flawOf(cell) !== Flaw.None;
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
    if (this.isRuledBySize(cell)) {
      const outcome = this.insertSite(cell, point);
      if (outcome !== Outcome.Unchanged || this.targets.stride > 1) return outcome;
    } else if (this.targets.stride > 1) return Outcome.Unchanged;
    this.placeCentre(cell, flaw, point);
    if (!encircles(points, cells[cell], cells[cell + 1], cells[cell + 2], point)) return Outcome.Unchanged;
    const growth = cavity.growFrom(cell, point);
    if (growth === Growth.Blocked) return this.clearWay(cell);
    if (growth === Growth.Ready && this.targets.bySize) this.interpolateSize(point);
    return this.insert(growth, labelOf(Kind.Free, 0));
  }

  /** Splits the wall that blocked a triangle's point, and gives the triangle another turn. */
  private clearWay(cell: number): Outcome {
    const stamp = this.database.stampOf(cell);
    const outcome = this.targets.keepBoundary ? this.bisect(cell) : this.split(this.cavity.blocker);
    if (outcome === Outcome.Changed && this.isCurrent(cell, stamp)) this.database.enqueue(this.queue, cell);
    return outcome;
  }

  private isRuledBySize(cell: number): boolean {
    const { cells, points } = this.database;
    let sum = 0;
    for (let k = 0; k < 3; k++) sum += points[(cells[cell + k] << Point.Shift) + Point.Size];
    return this.targets.bySize && sum >= 3 * this.sizeIn(cell);
  }

  /** Inserts the site of an equilateral lattice that is nearest to the circumcentre, if there is room for it. */
  private insertSite(cell: number, point: number): Outcome {
    const { database, cavity } = this;
    const { cells, points: x } = database;
    const { origin } = database.storage;
    const side = this.sizeIn(cell) * this.targets.stride;
    const p = point << Point.Shift;
    this.placeCentre(cell, Flaw.Size, point);
    // The even rows make one rectangular grid, and the odd rows another.
    // prettier-ignore
    const u = (x[p] - origin[0]) / side, v = (x[p + 1] - origin[1]) / (2 * ROW * side),
      shift = Math.abs(u - Math.round(u)) + 3 * Math.abs(v - Math.round(v)) < 1 ? 0 : 0.5;
    x[p] = origin[0] + (Math.round(u - shift) + shift) * side;
    x[p + 1] = origin[1] + (Math.round(v - shift) + shift) * (2 * ROW * side);
    if (!encircles(x, cells[cell], cells[cell + 1], cells[cell + 2], point)) return Outcome.Unchanged;
    const growth = cavity.growFrom(cell, point);
    if (growth === Growth.Blocked && this.targets.stride > 1 && !this.targets.keepBoundary) return this.clearWay(cell);
    if (growth === Growth.Ready && !this.keepsClear(point, CLEARANCE * side)) return Outcome.Unchanged;
    if (growth === Growth.Ready) this.interpolateSize(point);
    return this.insert(growth, labelOf(Kind.Free, 0));
  }

  /** Whether the rim of a ready cavity is at least so far from its point. If not, the cavity is abandoned. */
  private keepsClear(point: number, room: number): boolean {
    const { cavity } = this;
    for (let i = 0; i < cavity.rimCount; i++) {
      if (distance(this.database.points, point, cavity.rimVertex(i)) >= room) continue;
      cavity.abandon();
      return false;
    }
    return true;
  }

  private sizeIn(cell: number): number {
    return limitIn(this.targets, this.database.regions[cell >> Cell.Shift]);
  }

  private flawOf(cell: number): Flaw {
    const { cells, points: x } = this.database;
    const { bySize, band, stride } = this.targets;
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

    if (sine < this.wantedSine) {
      const resolved = least > SHORTEST_EDGE ** 2 * (x[a] * x[a] + x[a + 1] * x[a + 1]);
      if (resolved && least <= band * band && !this.isSheltered(cell, sine)) return Flaw.Shape;
    }
    if (!bySize) return Flaw.None;
    const mean = (x[a + Point.Size] + x[b + Point.Size] + x[c + Point.Size]) / 3;
    const length = stride > 1 ? stride * size : mean < size ? mean : size;
    const scale = length * length;
    const large = diameter > 4 * LARGEST_RADIUS ** 2 * scale && (ab > scale || ac > scale || bc > scale);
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
  protected split(wall: number): Outcome {
    const { database, cavity, ring } = this;
    const { cells, points, labels, slots } = database;
    const cell = wall & Link.Cell;
    const face = wall & Link.Face;
    const curve = database.wallOf(cell, face);
    const a = cells[cell + SIDE[4 * face]];
    const b = cells[cell + SIDE[4 * face + 1]];
    const point = database.spareVertex;
    if (!this.boundary.placeSplit(curve, a, b, point, this.targets.wallSizes?.[curve])) return Outcome.Unchanged;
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
      if (growth === Growth.Ready && this.keepsClear(point, room)) return this.insert(growth, labelOf(Kind.Free, 0));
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
