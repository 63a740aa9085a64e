/**
 * Removes slivers. Each poor cell is offered the operations from cheap to dear, and takes the first that raises the
 * worst quality of all the cells that it touches.
 */
import type { VertexLocks } from '../../threads/locks.js';
import { Outcome, type Queue } from '../../threads/scheduler.js';
import { Cavity } from '../delaunay/cavity.js';
import { Face, type Rim } from '../delaunay/rim.js';
import type { Database } from '../mesh/database.js';
import { type CellOperation, defineKernel, type Engine } from '../mesh/engine.js';
import { EDGE, featureOf, Kind, kindOf, Point } from '../mesh/layout.js';
import type { Segments } from '../mesh/segments.js';
import { between, centroid, distanceSquared } from '../refine/shapes.js';
import { Patch } from './patch.js';
import { betterThan, cellQuality, QUALITY_SCALE, qualityOf, qualityOfAngle } from './shape-quality.js';
import { Smoother } from './smoother.js';
import { Star } from './star.js';
import { Swaps } from './swaps.js';

export interface Improvement {
  segments: Segments;
  /** From `facetPlanes`. */
  planes: Float64Array;
  minAngle: number;
  /** The upper limit on the length scale. */
  size: number;
  keepBoundary: boolean;
  edgeRemoval: boolean;
}

interface Pass extends Improvement {
  /** Whether vertices may be removed and added, as well as swapped round and moved. */
  thorough: boolean;
}

/** Swapping and smoothing aim this many degrees above the target, which leaves room for the stubborn cells. */
const MARGIN = 4;
/** A moved vertex is good enough this many degrees above the aim. */
const HEADROOM = 5;
/** An added vertex keeps this many length scales from the others, so that additions come to an end. */
const SPACING = 0.15;
/** A contraction makes no edge longer than this many times `size`. */
const LONGEST_EDGE = 1.8;
const THOROUGH_PASSES = 8;
const ROUNDS_PER_PASS = 6;
const FEW_CHANGES = 50;

class Improver implements CellOperation {
  readonly locks: VertexLocks;
  private readonly patch: Patch;
  private readonly swaps: Swaps;
  private readonly smoother: Smoother;
  private readonly cavity: Cavity;
  private readonly star = new Star();
  private readonly home = new Float64Array(3);
  private readonly aim: number;
  private readonly enough: number;

  constructor(
    private readonly database: Database,
    private readonly pass: Pass,
    private readonly queue: Queue,
  ) {
    const aim = pass.minAngle + (pass.thorough ? 0 : MARGIN);
    this.locks = database.locks;
    this.patch = new Patch(database);
    this.swaps = new Swaps(database, this.patch, pass.segments, pass.edgeRemoval, pass.keepBoundary);
    this.smoother = new Smoother(database.points);
    this.cavity = new Cavity(database, pass.segments);
    this.aim = qualityOfAngle(aim);
    this.enough = qualityOfAngle(aim + HEADROOM);
  }

  wants(cell: number): boolean {
    return cellQuality(this.database.points, this.database.cells, cell) < this.aim;
  }

  isCurrent(cell: number, stamp: number): boolean {
    return this.database.stampOf(cell) === stamp;
  }

  process(cell: number, stamp: number): Outcome {
    const pinned = this.database.pin(cell, stamp);
    if (pinned !== Outcome.Changed) return pinned;
    if (!this.wants(cell)) return Outcome.Unchanged;
    let outcome = Outcome.Unchanged;
    for (let edge = 0; edge < 6 && outcome === Outcome.Unchanged; edge++) outcome = this.swaps.removeEdge(cell, edge);
    for (let face = 0; face < 4 && outcome === Outcome.Unchanged; face++) outcome = this.swaps.swapFace(cell, face);
    if (outcome === Outcome.Changed) this.queuePatch();
    for (let k = 0; k < 4 && outcome === Outcome.Unchanged; k++) outcome = this.smooth(cell, k);
    if (!this.pass.thorough) return outcome;
    for (let k = 0; k < 4 && outcome === Outcome.Unchanged; k++) outcome = this.contract(cell, k);
    for (let edge = 0; edge <= 6 && outcome === Outcome.Unchanged; edge++) outcome = this.insert(cell, edge);
    return outcome;
  }

  private smooth(cell: number, corner: number): Outcome {
    const { database, star, smoother } = this;
    const { cells, chain, points } = database;
    const v = cells[cell + corner];
    const label = database.labels[v];
    if (!this.mayChange(label)) return Outcome.Unchanged;
    if (!star.gather(database, cell, v)) return Outcome.Conflict;
    this.confine(label, chain[2 * v], chain[2 * v + 1]);
    const before = smoother.worst(v, star, -QUALITY_SCALE);
    const poor = this.poorCells(v, star);
    for (let k = 0; k < 3; k++) this.home[k] = points[(v << Point.Shift) + k];
    const after = smoother.optimise(v, star, this.enough);
    if (!this.isGain(before, poor, after, v, star)) {
      for (let k = 0; k < 3; k++) points[(v << Point.Shift) + k] = this.home[k];
      return Outcome.Unchanged;
    }
    this.revisit(cell);
    return Outcome.Changed;
  }

  /** The number of cells from v to a link that are under the aim. */
  private poorCells(v: number, { words, end }: Rim): number {
    let count = 0;
    for (let at = 0; at < end; at += Face.Words) {
      if (qualityOf(this.database.points, v, words[at], words[at + 1], words[at + 2]) < this.aim) count++;
    }
    return count;
  }

  /** A small gain far below the aim is not worth more poor cells: a sharp input angle would spoil all round it. */
  private isGain(before: number, poorBefore: number, after: number, v: number, link: Rim): boolean {
    if (after < betterThan(before)) return false;
    return after > 0.6 * this.aim || after > 2 * before || this.poorCells(v, link) <= poorBefore;
  }

  /** Keeps the smoother on a label's feature. A segment's direction is that from a to b. */
  private confine(label: number, a: number, b: number): void {
    if (kindOf(label) === Kind.Free) this.smoother.release();
    else if (kindOf(label) === Kind.Segment) this.smoother.confineToLine(a, b);
    else this.smoother.confineToFacet(this.pass.planes, featureOf(label));
  }

  /** Whether a vertex with this label may be moved or added. */
  private mayChange(label: number): boolean {
    if (kindOf(label) === Kind.Free) return true;
    if (kindOf(label) === Kind.Corner || this.pass.keepBoundary) return false;
    return kindOf(label) === Kind.Facet || !this.pass.segments.pinched[featureOf(label)];
  }

  /** Merges a free vertex of the cell into the other corner that gives the best cells. */
  private contract(cell: number, corner: number): Outcome {
    const { database, star, patch } = this;
    const v = database.cells[cell + corner];
    if (kindOf(database.labels[v]) !== Kind.Free) return Outcome.Unchanged;
    if (!star.gather(database, cell, v)) return Outcome.Conflict;
    let least = QUALITY_SCALE;
    for (let at = 0; at < star.end; at += Face.Words) {
      least = Math.min(least, cellQuality(database.points, database.cells, star.words[at + Face.Cell]));
    }
    least = betterThan(least);
    let target = 0;
    for (let k = 1; k < 4; k++) {
      const w = database.cells[cell + ((corner + k) & 3)];
      const quality = this.qualityMergedInto(w, least);
      if (quality < least) continue;
      least = quality;
      target = w;
    }
    if (!target) return Outcome.Unchanged;
    patch.clear();
    for (let at = 0, link = star.words; at < star.end; at += Face.Words) {
      patch.remove(link[at + Face.Cell]);
      if (!touches(link, at, target)) patch.add(target, link[at], link[at + 1], link[at + 2], link[at + Face.Region]);
    }
    if (!patch.commit()) return Outcome.Full;
    this.queuePatch();
    return Outcome.Changed;
  }

  private qualityMergedInto(w: number, least: number): number {
    const { words: link, end } = this.star;
    const { points } = this.database;
    let worst = QUALITY_SCALE;
    for (let at = 0; at < end && worst >= least; at += Face.Words) {
      if (touches(link, at, w)) continue;
      worst = Math.min(worst, qualityOf(points, w, link[at], link[at + 1], link[at + 2]));
      for (let k = 0; k < 3; k++)
        if (distanceSquared(points, w, link[at + k]) > (LONGEST_EDGE * this.pass.size) ** 2) return 0;
    }
    return worst;
  }

  /** Tries a vertex in the middle of an edge, or for edge 6 of the cell, smoothed before anything is changed. */
  private insert(cell: number, edge: number): Outcome {
    const { database, cavity } = this;
    const { cells, points } = database;
    if (!database.reserveVertex()) return Outcome.Full;
    const p = database.spareVertex;
    const a = edge < 6 ? cells[cell + EDGE[4 * edge]] : 0;
    const b = edge < 6 ? cells[cell + EDGE[4 * edge + 1]] : 0;
    // First with the cells whose spheres hold the point, then with only those that it touches.
    for (let wide = 1; wide >= 0; wide--) {
      if (edge < 6) {
        between(points, p, a, b, 0.5);
        if (!cavity.seedEdge(cell, a, b)) return Outcome.Conflict;
      } else {
        centroid(points, p, cells, cell);
        cavity.seed(cell);
      }
      if (!this.mayChange(cavity.label)) {
        cavity.abandon();
        break;
      }
      if (!wide) cavity.relist();
      else if (!cavity.grow(p)) return Outcome.Conflict;
      if (!cavity.trim(p)) continue;
      this.confine(cavity.label, a, b);
      if (!this.paysOff(p)) {
        cavity.abandon();
        continue;
      }
      if (!cavity.fill()) return Outcome.Full;
      return Outcome.Changed;
    }
    return Outcome.Unchanged;
  }

  /** Smooths p in the trimmed cavity, and tells whether filling it from there is worth a vertex. */
  private paysOff(p: number): boolean {
    const { cavity } = this;
    const { cells, points } = this.database;
    let before = QUALITY_SCALE;
    let poor = 0;
    for (let i = 0; i < cavity.size; i++) {
      const quality = cellQuality(points, cells, cavity.cells[i]);
      before = Math.min(before, quality);
      if (quality < this.aim) poor++;
    }
    const after = this.smoother.optimise(p, cavity.rim, this.enough);
    if (!this.isGain(before + (before >> 5), poor, after, p, cavity.rim)) return false;
    const nearest = (SPACING * Math.min(points[(p << Point.Shift) + Point.Size], this.pass.size)) ** 2;
    for (let i = 0; i < cavity.vertexCount; i++)
      if (distanceSquared(points, p, cavity.vertices[i]) < nearest) return false;
    return true;
  }

  private queuePatch(): void {
    for (let i = 0; i < this.patch.count; i++) this.revisit(this.patch.cell(i));
  }

  /** In a thorough pass a cell gets one turn: beside a sharp input angle, every turn would gain a little. */
  private revisit(cell: number): void {
    if (!this.pass.thorough && this.wants(cell)) this.database.enqueue(this.queue, cell);
  }
}

const touches = (faces: Int32Array, at: number, vertex: number): boolean =>
  faces[at] === vertex || faces[at + 1] === vertex || faces[at + 2] === vertex;

export const improveKernel = defineKernel<Pass>(
  'improve tetrahedra',
  64,
  (database, pass, queue) => new Improver(database, pass, queue!),
);

export function improveTetrahedra(engine: Engine, improvement: Improvement): void {
  const apply = (thorough: boolean): number => {
    let rounds = 0;
    return engine.apply(improveKernel, { ...improvement, thorough }, () => ++rounds < ROUNDS_PER_PASS);
  };
  apply(false);
  // When a pass changes nearly as much as the one before, what is left is held down by the input.
  for (let pass = 0, last = Infinity; pass < THOROUGH_PASSES; pass++) {
    const changes = apply(true);
    if (changes === 0 || (changes > FEW_CHANGES && changes > 0.7 * last)) break;
    last = changes;
  }
}
