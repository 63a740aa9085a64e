/**
 * Delaunay refinement of tetrahedra. A cell that is too large or too skinny gets a point at its circumcentre. A centre
 * that encroaches on a wall splits the wall in its place, and a wall's centre that encroaches on a segment splits the
 * segment, so the boundary goes first. No point comes nearer to a vertex than a share of the length scale, which
 * ends refinement at any input angle.
 */
import type { VertexLocks } from '../../threads/locks.js';
import { Outcome, type Queue } from '../../threads/scheduler.js';
import { Cavity } from '../delaunay/cavity.js';
import { orientation } from '../delaunay/filters.js';
import { Face } from '../delaunay/rim.js';
import { Spheres } from '../delaunay/spheres.js';
import type { Database } from '../mesh/database.js';
import { type CellOperation, defineKernel } from '../mesh/engine.js';
import { Cell, EDGE, FACE, Kind, kindOf, Link, NONE, Point, Turn } from '../mesh/layout.js';
import { segmentOf, type Segments } from '../mesh/segments.js';
import { CONTESTED, fourthCorner, nextWall } from '../mesh/walks.js';
import {
  between,
  blend,
  centroid,
  circumcentreWeights,
  distanceSquared,
  footWeights,
  interpolateSize,
  lightest,
  Sphere,
} from '../mesh/shapes.js';
import { type Criteria, Judge, SHORTEST_EDGE, Verdict } from './judge.js';
import { snapToLattice } from './lattice.js';

export interface Refinement extends Criteria {
  segments: Segments;
  /** The most that the length scale grows over a unit of distance. */
  slope: number;
  keepBoundary: boolean;
}

/** A skinny cell's point lies at most this many of its shortest edges from that edge. */
const OFF_CENTRE = 1.6;
/** A point encroaches only if its squared distances to a wall's corners sum to less than this many of the edges'. */
const FARTHEST = 1.5;
/** The least distance from a new point to any vertex, in length scales: usually, at worst, and on the lattice. */
const SPACING = 0.25;
const LEAST_SPACING = 0.002;
const LATTICE_SPACING = 0.65;
/** A point that mends a skinny cell keeps this many of the cell's shortest edges from every vertex. */
const CLEARANCE = 1.2;
const BOUNDARY_CLEARANCE = 0.7;
/** A wall is protected by its diametral sphere, flattened to this share of its height. */
const LENS = 0.75;
/** A walk in a mesh that is not quite Delaunay can run in a circle. */
const MOST_STEPS = 500;
/** Cells added to a cavity between looks at the walls that it has met. */
const GROWTH_STEP = 24;

class Refiner implements CellOperation {
  readonly locks: VertexLocks;
  private readonly cavity: Cavity;
  private readonly judge: Judge;
  private readonly weights = new Float64Array(4);
  private readonly foot = new Float64Array(4);
  /** The squared shortest edge of the cell at hand if it is split for its shape, and otherwise 0. */
  private readonly clearance = new Float64Array(1);
  private readonly origin: Float64Array;
  private readonly segments: Segments;
  private readonly keepBoundary: boolean;
  /** Where the last attempt met the boundary, as `cell + face`, or `NONE`. */
  private obstacle = NONE;

  constructor(
    private readonly database: Database,
    private readonly refinement: Refinement,
    private readonly queue: Queue,
  ) {
    this.locks = database.locks;
    this.segments = refinement.segments;
    this.keepBoundary = refinement.keepBoundary;
    const spheres = new Spheres(database);
    this.judge = new Judge(database, refinement, spheres);
    this.cavity = new Cavity(database, refinement.segments, spheres);
    this.origin = Float64Array.from(database.storage.origin);
  }

  wants(cell: number): boolean {
    return this.judge.verdictOn(cell) !== Verdict.Fine;
  }

  isCurrent(cell: number, stamp: number): boolean {
    return this.database.stampOf(cell) === stamp;
  }

  process(cell: number, stamp: number): Outcome {
    const { database } = this;
    const pinned = database.pin(cell, stamp);
    if (pinned !== Outcome.Changed) return pinned;
    if (!database.reserveVertex()) return Outcome.Full;
    // A fence stays for the round, and the other cells of one insertion would most likely meet it too.
    const { token } = this.locks;
    const fenced = Turn.Words * database.cells[cell] + Turn.Fenced;
    if (token && database.turns[fenced] === token) return Outcome.Conflict;
    const outcome = this.split(cell, database.spareVertex);
    if (token && outcome === Outcome.Conflict) database.turns[fenced] = token;
    if (outcome === Outcome.Changed && this.isCurrent(cell, stamp)) database.enqueue(this.queue, cell);
    return outcome;
  }

  private split(cell: number, p: number): Outcome {
    const { cells, points } = this.database;
    const verdict = this.judge.verdictOn(cell);
    let outcome = Outcome.Unchanged;
    this.clearance[0] = 0;
    if (verdict === Verdict.Skinny) this.aimAtShortestEdge(cell, p);
    if (verdict === Verdict.Large && this.judge.sizeRules(cell)) {
      this.toCentre(p);
      snapToLattice(points, p, this.origin);
      // A coarse cell's own centre would be a flaw deep in the lattice. A fine one's is what fits the lattice to a wall.
      const isCoarse = this.judge.sphere[Sphere.RadiusSquared] > this.judge.size ** 2;
      if (isCoarse) outcome = this.insertOrSplitWall(cell, p, LATTICE_SPACING);
      else outcome = this.insertInside(cell, p, LATTICE_SPACING);
    }
    if (outcome === Outcome.Unchanged && this.judge.sphere[Sphere.RadiusSquared] < Infinity) {
      this.toCentre(p);
      outcome = this.insertOrSplitWall(cell, p, SPACING);
    }
    if (outcome !== Outcome.Unchanged || verdict !== Verdict.Large) return outcome;
    if (!this.keepBoundary) return this.splitLongestEdge(cell, p);
    centroid(points, p, cells, cell);
    return this.insertInside(cell, p, LATTICE_SPACING);
  }

  private insertOrSplitWall(cell: number, p: number, spacing: number): Outcome {
    this.obstacle = NONE;
    const outcome = this.insertInside(cell, p, spacing);
    const isBlocked = outcome === Outcome.Unchanged && this.obstacle !== NONE;
    return isBlocked && !this.keepBoundary ? this.splitWall(this.obstacle, p) : outcome;
  }

  /** Notes a skinny cell's shortest edge, and draws the sphere's centre towards it, which makes better cells there. */
  private aimAtShortestEdge(cell: number, p: number): void {
    const { cells, points } = this.database;
    const { clearance } = this;
    const { sphere } = this.judge;
    clearance[0] = Infinity;
    for (let e = 0; e < 6; e++) {
      const length = distanceSquared(points, cells[cell + EDGE[4 * e]], cells[cell + EDGE[4 * e + 1]]);
      if (length >= clearance[0]) continue;
      clearance[0] = length;
      between(points, p, cells[cell + EDGE[4 * e]], cells[cell + EDGE[4 * e + 1]], 0.5);
    }
    const reach = OFF_CENTRE * Math.max(Math.sqrt(clearance[0]), SHORTEST_EDGE * this.judge.scaleAt(p));
    const share = reach / Math.sqrt(sphere[Sphere.RadiusSquared] - clearance[0] / 4);
    for (let k = 0, at = p << Point.Shift; k < 3 && share < 1; k++, at++) {
      sphere[k] = points[at] + share * (sphere[k] - points[at]);
    }
  }

  private toCentre(p: number): void {
    const { points } = this.database;
    for (let k = 0; k < 3; k++) points[(p << Point.Shift) + k] = this.judge.sphere[k];
    points[(p << Point.Shift) + Point.Size] = this.judge.size;
  }

  /** Inserts p, walking to it from a held cell, unless it lies behind a wall or encroaches on one. */
  private insertInside(from: number, p: number, spacing: number): Outcome {
    const { database, cavity } = this;
    const cell = this.locate(from, p);
    if (cell < 0) return cell === CONTESTED ? Outcome.Conflict : Outcome.Unchanged;
    interpolateSize(database.points, p, database.cells, cell);
    cavity.seed(cell);
    if (this.isCrowded(p, spacing)) return Outcome.Unchanged;
    // The walls nearest to p come up first, so a cavity that is going to be refused is grown only a little.
    for (let at = 0; cavity.growing;) {
      if (!cavity.grow(p, GROWTH_STEP)) return Outcome.Conflict;
      for (const { words: rim, end } = cavity.rim; at < end; at += Face.Words) {
        if (rim[at + Face.Wall] === NONE || !this.encroaches(p, rim[at], rim[at + 1], rim[at + 2])) continue;
        const inside = rim[at + Face.Cell];
        this.obstacle = inside + fourthCorner(database.cells, inside, rim[at], rim[at + 1], rim[at + 2]);
        cavity.abandon();
        return Outcome.Unchanged;
      }
    }
    return this.commit(p, spacing);
  }

  /** The cell that holds p; or `NONE`, with the wall in the way as the obstacle; or `CONTESTED`. */
  private locate(cell: number, p: number): number {
    const { cells, points } = this.database;
    for (let step = 0, entry = NONE; step < MOST_STEPS; step++) {
      let wall = NONE;
      let next = NONE;
      for (let face = 0; face < 4 && next === NONE; face++) {
        if (face === entry) continue;
        const f = 4 * face;
        if (orientation(points, p, cells[cell + FACE[f]], cells[cell + FACE[f + 1]], cells[cell + FACE[f + 2]]) >= 0)
          continue;
        const link = cells[cell + Cell.Links + face];
        if (link & Link.Blocked) wall = cell + face;
        else next = link;
      }
      if (next === NONE) {
        this.obstacle = wall;
        return wall === NONE ? cell : NONE;
      }
      if (!this.locks.claim(cells[next])) return CONTESTED;
      cell = next & Link.Cell;
      entry = next & Link.Face;
    }
    return NONE;
  }

  private encroaches(p: number, a: number, b: number, c: number): boolean {
    const { points } = this.database;
    const { foot } = this;
    footWeights(points, p, a, b, c, foot);
    // prettier-ignore
    const ab = distanceSquared(points, a, b), bc = distanceSquared(points, b, c), ca = distanceSquared(points, c, a);
    // The power of p's foot with respect to the circumcircle, negated.
    const depth = foot[0] * foot[1] * ab + foot[1] * foot[2] * bc + foot[2] * foot[0] * ca;
    // A wall that may not be split keeps only the nearest points away.
    if (foot[3] >= (this.keepBoundary ? LENS / 3 : LENS) ** 2 * depth) return false;
    // A blunt wall's circle reaches far beyond the wall, and says nothing of what is there.
    const spread = distanceSquared(points, p, a) + distanceSquared(points, p, b) + distanceSquared(points, p, c);
    return spread < FARTHEST * (ab + bc + ca);
  }

  /** Inserts a wall's circumcentre, walking to it over the facet; or splits the segment that is in the way. */
  private splitWall(wall: number, p: number): Outcome {
    const { database, weights } = this;
    const { cells, points } = database;
    for (let step = 0; step < MOST_STEPS; step++) {
      const cell = wall & Link.Cell;
      const f = 4 * (wall & Link.Face);
      // prettier-ignore
      const a = cells[cell + FACE[f]], b = cells[cell + FACE[f + 1]], c = cells[cell + FACE[f + 2]];
      if (step === 0) circumcentreWeights(points, a, b, c, weights);
      else footWeights(points, p, a, b, c, weights);
      if (!Number.isFinite(weights[0] + weights[1] + weights[2])) break;
      blend(points, p, a, b, c, weights);
      const least = lightest(weights);
      if (weights[least] > -1e-9) return this.insertOnWall(wall, p);
      const from = least === 0 ? b : least === 1 ? c : a;
      const to = least === 0 ? c : least === 1 ? a : b;
      if (segmentOf(database, this.segments, from, to) !== NONE) return this.splitEdge(cell, from, to, p);
      wall = nextWall(database, wall, from, to);
      if (wall === CONTESTED) return Outcome.Conflict;
    }
    return Outcome.Unchanged;
  }

  private insertOnWall(wall: number, p: number): Outcome {
    const { database, cavity } = this;
    const cell = wall & Link.Cell;
    for (let k = 0, f = 4 * (wall & Link.Face); k < 3; k++) {
      const a = database.cells[cell + FACE[f + k]];
      const b = database.cells[cell + FACE[f + ((k + 1) % 3)]];
      if (this.encroachesOnSegment(p, a, b)) return this.splitEdge(cell, a, b, p);
    }
    cavity.seedWall(cell, wall & Link.Face);
    if (this.isCrowded(p, SPACING)) return Outcome.Unchanged;
    if (!cavity.grow(p)) return Outcome.Conflict;
    const { words: opened, end } = cavity.opened;
    for (let at = 0; at < end; at += Face.Words) {
      for (let k = 0; k < 3; k++) {
        const a = opened[at + k];
        const b = opened[at + ((k + 1) % 3)];
        if (!this.encroachesOnSegment(p, a, b)) continue;
        cavity.abandon();
        return this.splitEdge(opened[at + Face.Cell], a, b, p);
      }
    }
    return this.commit(p, SPACING);
  }

  private encroachesOnSegment(p: number, a: number, b: number): boolean {
    const { points } = this.database;
    if (segmentOf(this.database, this.segments, a, b) === NONE) return false;
    return distanceSquared(points, p, a) + distanceSquared(points, p, b) < 0.9 * distanceSquared(points, a, b);
  }

  /** The last resort for a large cell whose circumcentre is of no use. */
  private splitLongestEdge(cell: number, p: number): Outcome {
    const { cells, points } = this.database;
    let a = 0;
    let b = 0;
    let longest = 0;
    for (let e = 0; e < 6; e++) {
      const length = distanceSquared(points, cells[cell + EDGE[4 * e]], cells[cell + EDGE[4 * e + 1]]);
      if (length <= longest) continue;
      longest = length;
      a = cells[cell + EDGE[4 * e]];
      b = cells[cell + EDGE[4 * e + 1]];
    }
    const limit = this.judge.longestEdge(a, b);
    if (longest <= limit * limit) return Outcome.Unchanged;
    // A very long edge does more harm than a point close to the next segment of a fan.
    return this.splitEdge(cell, a, b, p, longest > 4 * limit * limit ? LEAST_SPACING : SPACING);
  }

  private splitEdge(cell: number, a: number, b: number, p: number, spacing = SPACING): Outcome {
    const { database, cavity, segments } = this;
    const segment = segmentOf(database, segments, a, b);
    if (segment !== NONE && segments.pinched[segment]) return Outcome.Unchanged;
    // An edge that is an odd number of length scales long is cut off centre, so that its last pieces are equal.
    const length = Math.sqrt(distanceSquared(database.points, a, b));
    const pieces = this.refinement.bySize
      ? Math.round((2 * length) / (this.judge.scaleAt(a) + this.judge.scaleAt(b)))
      : 2;
    between(database.points, p, a, b, pieces > 2 ? Math.floor(pieces / 2) / pieces : 0.5);
    if (!cavity.seedEdge(cell, a, b)) return Outcome.Conflict;
    // The nearest vertices come up first, so a cavity that is going to be refused is grown only a little.
    for (let seen = 0; cavity.growing;) {
      if (this.isCrowded(p, spacing, seen)) return Outcome.Unchanged;
      seen = cavity.vertexCount;
      if (!cavity.grow(p, GROWTH_STEP)) return Outcome.Conflict;
    }
    return this.commit(p, spacing);
  }

  /** Abandons the cavity if p is too near one of the vertices that it has reached. */
  private isCrowded(p: number, spacing: number, first = 0): boolean {
    const { database, cavity } = this;
    const share = kindOf(cavity.label) === Kind.Free ? CLEARANCE : BOUNDARY_CLEARANCE;
    const nearest = Math.max((spacing * this.judge.scaleAt(p)) ** 2, share * share * this.clearance[0]);
    for (let i = first; i < cavity.vertexCount; i++) {
      if (distanceSquared(database.points, p, cavity.vertices[i]) > nearest) continue;
      cavity.abandon();
      return true;
    }
    return false;
  }

  /** A point on the boundary has its scale from its own facet, and may be near finer ones across a gap. */
  private grade(p: number): void {
    const { points } = this.database;
    const { vertices, vertexCount } = this.cavity;
    for (let i = 0, at = (p << Point.Shift) + Point.Size; i < vertexCount; i++) {
      const rise = this.refinement.slope * Math.sqrt(distanceSquared(points, p, vertices[i]));
      points[at] = Math.min(points[at], points[(vertices[i] << Point.Shift) + Point.Size] + rise);
    }
  }

  /** Fills the grown cavity if it can, and queues the new cells that need work. */
  private commit(p: number, spacing: number): Outcome {
    const { database, cavity } = this;
    if (this.isCrowded(p, spacing)) return Outcome.Unchanged;
    if (!cavity.trim(p)) return Outcome.Unchanged;
    if (kindOf(cavity.label) !== Kind.Free) this.grade(p);
    if (!cavity.fill()) return Outcome.Full;
    const { words: rim, end } = cavity.rim;
    for (let at = 0; at < end; at += Face.Words) {
      if (this.wants(rim[at + Face.Cell])) database.enqueue(this.queue, rim[at + Face.Cell]);
    }
    return Outcome.Changed;
  }
}

export const refineTetrahedra = defineKernel<Refinement>(
  'refine tetrahedra',
  512,
  (database, refinement, queue) => new Refiner(database, refinement, queue!),
);
