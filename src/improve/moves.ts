/** The single changes that improvement is made of. Each lists the cells that it makes or reshapes in `touched`. */
import { Outcome } from '../../threads/scheduler.js';
import { Cavity } from '../delaunay/cavity.js';
import { Face } from '../delaunay/rim.js';
import type { Database } from '../mesh/database.js';
import { IntList } from '../mesh/int-list.js';
import { Cell, EDGE, FACE, featureOf, Kind, kindOf, Link, NONE, Point } from '../mesh/layout.js';
import { mayShorten, rechain } from '../mesh/segments.js';
import { cornerOf } from '../mesh/walks.js';
import { between, blend, centroid, distanceSquared } from '../mesh/shapes.js';
import { limitIn, type Limits } from '../sizing/regions.js';
import { Patch } from './patch.js';
import { betterThan, LEAST_ON_FACET, type Measure } from './shape-quality.js';
import { Smoother } from './smoother.js';
import { Star } from './star.js';
import { type SwapRules, Swaps } from './swaps.js';
import { Trial } from './trial.js';

/** What a change must respect. */
export interface Rules extends SwapRules, Limits {
  /** From `facetPlanes`. */
  planes: Float64Array;
  /** False forbids new vertices, and `inside` those on walls. */
  insertion?: boolean | 'inside';
}

/** Where in a cell a vertex is inserted: on edge 0 to 5, on the wall at `Site.Wall + face`, or inside. */
export const enum Site {
  Wall = 6,
  Inside = 10,
}

/** An added vertex keeps this many length scales from the others, so that additions come to an end. */
const SPACING = 0.1;
/** A contraction makes no edge longer than this many times the limit on the length scale. */
const LONGEST_EDGE = 1.8;
/** The cells that an insertion looks beyond. */
const LARGEST_CAVITY = 100;
const THIRDS = Float64Array.of(1 / 3, 1 / 3, 1 / 3);

export class Moves {
  readonly touched = new IntList();
  readonly trial: Trial;
  readonly patch: Patch;
  readonly swaps: Swaps;
  private readonly smoother: Smoother;
  private readonly cavity: Cavity;
  private readonly star = new Star();
  private readonly home = new Float64Array(3);

  constructor(
    private readonly database: Database,
    private readonly measure: Measure,
    private readonly rules: Rules,
  ) {
    this.trial = new Trial(database);
    this.patch = new Patch(database);
    this.swaps = new Swaps(database, this.patch, measure, rules);
    this.smoother = new Smoother(database.points, measure);
    this.cavity = new Cavity(database, rules.segments);
  }

  qualityOf(cell: number): number {
    const { cells, points } = this.database;
    return this.measure(points, cells[cell], cells[cell + 1], cells[cell + 2], cells[cell + 3]);
  }

  /** Carries out the swap that has been planned, if one has. */
  commit(planned: Outcome): Outcome {
    if (planned !== Outcome.Changed) return planned;
    if (!this.patch.commit()) return Outcome.Full;
    for (let i = 0; i < this.patch.count; i++) this.made(this.patch.cell(i));
    return Outcome.Changed;
  }

  /** Moves a corner of a held cell to bring all the cells at it nearer to `aim`. Keeps their `qualities`. */
  relax(cell: number, corner: number, aim: number): Outcome {
    const v = this.database.cells[cell + corner];
    const taken = this.take(cell, v);
    if (taken !== Outcome.Changed) return taken;
    return this.smoother.relax(v, this.star, aim, this.database.storage.qualities)
      ? this.reshaped()
      : Outcome.Unchanged;
  }

  /** Moves a corner of a held cell to raise the worst cell at it, as far as `enough`. */
  optimise(cell: number, corner: number, enough: number): Outcome {
    const { smoother, star, home } = this;
    const { cells, points } = this.database;
    const v = cells[cell + corner];
    const taken = this.take(cell, v);
    if (taken !== Outcome.Changed) return taken;
    for (let k = 0; k < 3; k++) home[k] = points[(v << Point.Shift) + k];
    if (this.trial.open) this.trial.save(v);
    const before = smoother.worst(v, star);
    if (smoother.optimise(v, star, enough) >= betterThan(before)) return this.reshaped();
    for (let k = 0; k < 3; k++) points[(v << Point.Shift) + k] = home[k];
    if (this.trial.open) this.trial.restore();
    return Outcome.Unchanged;
  }

  /** In a trial, pushes a corner of a held cell aside, if that leaves no cell under `least`. */
  shake(cell: number, corner: number, least: number, seed: number): Outcome {
    const v = this.database.cells[cell + corner];
    const taken = this.take(cell, v);
    if (taken !== Outcome.Changed) return taken;
    this.trial.save(v);
    this.smoother.shake(v, this.star, seed);
    return this.smoother.worst(v, this.star, least) < least ? Outcome.Unchanged : this.reshaped();
  }

  /** In a trial, merges v into w, both of a held cell, if that leaves no cell under `least`. */
  contract(cell: number, v: number, w: number, least: number): Outcome {
    const { database, star, trial } = this;
    const { cells, chain, labels } = database;
    const onSegment = kindOf(labels[v]) === Kind.Segment;
    const behind = onSegment ? chain[2 * v] + chain[2 * v + 1] - w : 0;
    if (onSegment && !mayShorten(database, this.rules.segments, v, w)) return Outcome.Unchanged;
    if (kindOf(labels[v]) === Kind.Facet && kindOf(labels[w]) === Kind.Free) return Outcome.Unchanged;
    const taken = this.take(cell, v);
    if (taken !== Outcome.Changed) return taken;
    if (!this.mayMerge(v, w, least)) return Outcome.Unchanged;
    if (!database.reserveCells(star.end / Face.Words)) return Outcome.Full;
    if (onSegment) {
      trial.save(w);
      trial.save(behind);
      rechain(database, w, v, behind);
      rechain(database, behind, v, w);
    }
    // One cell at a time, so that each finds its neighbours as they now are.
    for (let at = 0; at < star.end; at += Face.Words) {
      const old = star.words[at + Face.Cell];
      const atV = cornerOf(cells, old, v);
      const atW = cornerOf(cells, old, w);
      if (atW < 4) {
        const link = cells[old + Cell.Links + atW];
        database.attach(link & Link.Cell, link & Link.Face, cells[old + Cell.Links + atV], database.wallOf(old, atV));
      } else {
        const copy = database.newCell();
        for (let k = 0; k < 4; k++) {
          cells[copy + k] = k === atV ? w : cells[old + k];
          database.attach(copy, k, cells[old + Cell.Links + k], database.wallOf(old, k));
        }
        database.regions[copy >> Cell.Shift] = database.regions[old >> Cell.Shift];
        this.made(copy);
      }
      database.kill(old);
    }
    return Outcome.Changed;
  }

  /** Whether the gathered star of v stays good with w in its place, and the boundary as it is. */
  private mayMerge(v: number, w: number, least: number): boolean {
    const { cells, points, labels } = this.database;
    const { words: link, end } = this.star;
    let alongBoundary = kindOf(labels[v]) !== Kind.Facet;
    if (kindOf(labels[v]) !== Kind.Free) least = Math.max(least, LEAST_ON_FACET);
    for (let at = 0; at < end; at += Face.Words) {
      const cell = link[at + Face.Cell];
      const atW = cornerOf(cells, cell, w);
      if (atW < 4) {
        if (cells[cell + Cell.Links + atW] & Link.Blocked) return false;
        for (let k = 0; k < 4; k++) {
          if (cells[cell + k] !== v && cells[cell + Cell.Links + k] & Link.Blocked) alongBoundary = true;
        }
        continue;
      }
      if (this.measure(points, w, link[at], link[at + 1], link[at + 2]) < least) return false;
      const longest = LONGEST_EDGE * limitIn(this.rules, link[at + Face.Region]);
      for (let k = 0; k < 3; k++) {
        if (distanceSquared(points, w, link[at + k]) > longest * longest) return false;
      }
    }
    return alongBoundary;
  }

  /**
   * In a trial, adds a vertex at a site of a held cell, if smoothing it towards `enough` leaves no cell under `least`.
   * @param wide Whether it replaces all the cells whose spheres hold it, or only those that it touches.
   */
  insert(cell: number, site: number, wide: boolean, least: number, enough: number, seed: number): Outcome {
    const { database, cavity } = this;
    const { cells, points } = database;
    if (this.rules.insertion === false) return Outcome.Unchanged;
    if (!database.reserveVertex()) return Outcome.Full;
    const p = database.spareVertex;
    const a = site < Site.Wall ? cells[cell + EDGE[4 * site]] : 0;
    const b = site < Site.Wall ? cells[cell + EDGE[4 * site + 1]] : 0;
    if (site < Site.Wall) {
      between(points, p, a, b, 0.5 + (0.25 * seed) / 2 ** 31);
      if (!cavity.seedEdge(cell, a, b)) return Outcome.Conflict;
    } else if (site < Site.Inside) {
      const f = 4 * (site - Site.Wall);
      if (!wide || database.wallOf(cell, site - Site.Wall) === NONE) return Outcome.Unchanged;
      blend(points, p, cells[cell + FACE[f]], cells[cell + FACE[f + 1]], cells[cell + FACE[f + 2]], THIRDS);
      cavity.seedWall(cell, site - Site.Wall);
    } else {
      centroid(points, p, cells, cell);
      cavity.seed(cell);
    }
    if (!this.mayChange(cavity.label)) return this.withdraw();
    if (this.rules.insertion === 'inside' && kindOf(cavity.label) !== Kind.Free) return this.withdraw();
    if (!wide) cavity.relist();
    else if (!cavity.grow(p, LARGEST_CAVITY)) return Outcome.Conflict;
    else if (cavity.growing) cavity.relist();
    if (!cavity.trim(p)) return Outcome.Unchanged;
    this.confine(cavity.label, a, b);
    if (this.smoother.optimise(p, cavity.rim, enough) < least) return this.withdraw();
    if (this.isCrowded(p)) return this.withdraw();
    if (kindOf(cavity.label) === Kind.Segment) {
      this.trial.save(a);
      this.trial.save(b);
    }
    if (!cavity.fill()) return Outcome.Full;
    this.trial.added++;
    for (let at = 0; at < cavity.rim.end; at += Face.Words) this.made(cavity.rim.words[at + Face.Cell]);
    return Outcome.Changed;
  }

  /** Lowers p's length scale to what the cavity's vertices allow, and tells whether one of them is too near for it. */
  private isCrowded(p: number): boolean {
    const { points } = this.database;
    const { vertices, vertexCount } = this.cavity;
    let nearest = Infinity;
    let scale = points[(p << Point.Shift) + Point.Size];
    for (let i = 0; i < vertexCount; i++) {
      const distance = Math.sqrt(distanceSquared(points, p, vertices[i]));
      nearest = Math.min(nearest, distance);
      scale = Math.min(scale, points[(vertices[i] << Point.Shift) + Point.Size] + distance);
    }
    points[(p << Point.Shift) + Point.Size] = scale;
    return nearest < SPACING * Math.min(scale, limitIn(this.rules, this.cavity.rim.words[Face.Region]));
  }

  private withdraw(): Outcome {
    this.cavity.abandon();
    return Outcome.Unchanged;
  }

  /** Gathers the star of a vertex and confines the smoother to its feature. `Changed` means that it is free to move. */
  private take(cell: number, v: number): Outcome {
    const { labels, chain } = this.database;
    if (!this.mayChange(labels[v])) return Outcome.Unchanged;
    const gathered = this.star.gather(this.database, cell, v);
    if (gathered !== Outcome.Changed) return gathered;
    if (kindOf(labels[v]) === Kind.Segment) this.confine(labels[v], chain[2 * v], chain[2 * v + 1]);
    else this.confine(labels[v], 0, 0);
    return Outcome.Changed;
  }

  /** Keeps the smoother on a label's feature. A segment's direction is that from a to b. */
  private confine(label: number, a: number, b: number): void {
    if (kindOf(label) === Kind.Free) this.smoother.release();
    else if (kindOf(label) === Kind.Segment) this.smoother.confineToLine(a, b);
    else this.smoother.confineToFacet(this.rules.planes, featureOf(label));
  }

  /** Whether a vertex with this label may be moved, added or removed. */
  private mayChange(label: number): boolean {
    if (kindOf(label) === Kind.Free) return true;
    if (kindOf(label) === Kind.Corner || this.rules.keepBoundary) return false;
    return kindOf(label) === Kind.Facet || !this.rules.segments.pinched[featureOf(label)];
  }

  private made(cell: number): void {
    if (this.trial.open) this.trial.adopt(cell);
    this.touched.push(cell);
  }

  private reshaped(): Outcome {
    const { words, end } = this.star;
    for (let at = 0; at < end; at += Face.Words) this.touched.push(words[at + Face.Cell]);
    return Outcome.Changed;
  }
}
