/**
 * Edge removal and its inverse, multi-face removal. The 3-2, 4-4 and 2-2 swaps remove an edge with few cells, and the
 * 2-3 swap removes one face. Each method only plans: `Changed` means that the patch holds cells of at least the given
 * quality, ready for `commit`.
 */
import { Outcome } from '../../threads/scheduler.js';
import type { Database } from '../mesh/database.js';
import { Cell, EDGE, FACE, Link, NONE } from '../mesh/layout.js';
import { segmentOf, type Segments } from '../mesh/segments.js';
import { cornerOf, fourthCorner } from '../mesh/walks.js';
import type { Patch } from './patch.js';
import { LEAST_ON_FACET, type Measure, QUALITY_SCALE } from './shape-quality.js';

export interface SwapRules {
  segments: Segments;
  /** Without it, only the face swaps remain. */
  edgeRemoval: boolean;
  keepBoundary: boolean;
}

/** The most cells round an edge that is removed, with and without `edgeRemoval`. */
const LARGEST_RING = 7;
const LARGEST_SWAP = 4;
/** How many faces away from the first a multi-face removal reaches. */
const DEEPEST = 3;
/** The width of the tables over a ring's vertices, which may list the first again at the end. */
const TABLE = LARGEST_RING + 2;

export class Swaps {
  /** Cell i of the ring is a, b, ring[i], ring[i + 1]. */
  private readonly ring = new Int32Array(TABLE);
  /** For the ring's vertices i to j: the best quality of a triangulation, and its triangle's third vertex. */
  private readonly best = new Int32Array(TABLE * TABLE);
  private readonly apex = new Int32Array(TABLE * TABLE);
  private readonly largest: number;
  private a = 0;
  private b = 0;

  constructor(
    private readonly database: Database,
    private readonly patch: Patch,
    private readonly measure: Measure,
    private readonly rules: SwapRules,
  ) {
    this.largest = rules.edgeRemoval ? LARGEST_RING : LARGEST_SWAP;
  }

  /** Joins the two vertices across a face of a held cell, removing that face and others that lie between them. */
  removeFaces(cell: number, face: number, least: number): Outcome {
    const { database, patch } = this;
    const { cells } = database;
    const link = cells[cell + Cell.Links + face];
    if (link & Link.Blocked) return Outcome.Unchanged;
    if (!database.locks.claim(cells[link])) return Outcome.Conflict;
    this.a = cells[cell + face];
    this.b = cells[link];
    patch.clear();
    patch.remove(cell);
    patch.remove(link & Link.Cell);
    for (let k = 0; k < 3; k++) {
      const from = cells[cell + FACE[4 * face + k]];
      const to = cells[cell + FACE[4 * face + ((k + 1) % 3)]];
      const outcome = this.cover(cell, link & Link.Cell, from, to, least, this.rules.edgeRemoval ? DEEPEST : 0);
      if (outcome !== Outcome.Changed) return outcome;
    }
    return Outcome.Changed;
  }

  /** Plans the cells on a, b beyond a side of the face between two cells: one cell, or those past the next face. */
  private cover(upper: number, lower: number, from: number, to: number, least: number, depth: number): Outcome {
    const { database, patch, a, b } = this;
    const { cells } = database;
    if (this.measure(database.points, a, b, from, to) >= least) {
      patch.add(a, b, from, to, database.regions[upper >> Cell.Shift]);
      return Outcome.Changed;
    }
    if (depth === 0 || segmentOf(database, this.rules.segments, from, to) !== NONE) return Outcome.Unchanged;
    const above = cells[upper + Cell.Links + fourthCorner(cells, upper, a, from, to)];
    const below = cells[lower + Cell.Links + fourthCorner(cells, lower, b, from, to)];
    if ((above | below) & Link.Blocked || cells[above] !== cells[below]) return Outcome.Unchanged;
    const next = cells[above];
    if (!database.locks.claim(next)) return Outcome.Conflict;
    upper = above & Link.Cell;
    lower = below & Link.Cell;
    // A face that is a wall must stay, and a ring that met itself would swallow a vertex.
    if (cells[upper + Cell.Links + cornerOf(cells, upper, a)] & Link.Blocked || patch.reaches(next)) {
      return Outcome.Unchanged;
    }
    patch.remove(upper);
    patch.remove(lower);
    const outcome = this.cover(upper, lower, from, next, least, depth - 1);
    return outcome === Outcome.Changed ? this.cover(upper, lower, next, to, least, depth - 1) : outcome;
  }

  /** Replaces the cells round an edge of a held cell by the best triangulation of their ring. */
  removeEdge(cell: number, edge: number, least: number): Outcome {
    const { database, patch, ring } = this;
    const { cells, regions } = database;
    const a = (this.a = cells[cell + EDGE[4 * edge]]);
    const b = (this.b = cells[cell + EDGE[4 * edge + 1]]);
    if (segmentOf(database, this.rules.segments, a, b) !== NONE) return Outcome.Unchanged;

    // Turn backwards to a wall if there is one, so that the ring starts there.
    let first = cell;
    let from = cells[cell + EDGE[4 * edge + 2]];
    let to = cells[cell + EDGE[4 * edge + 3]];
    let facet = NONE;
    for (let turned = 1; ; turned++) {
      const face = cornerOf(cells, first, to);
      const link = cells[first + Cell.Links + face];
      if (link & Link.Blocked) facet = database.wallOf(first, face);
      if (facet !== NONE || (link & Link.Cell) === cell) break;
      if (turned === this.largest) return Outcome.Unchanged;
      if (!database.locks.claim(cells[link])) return Outcome.Conflict;
      first = link & Link.Cell;
      to = from;
      from = cells[link];
    }
    if (facet !== NONE && this.rules.keepBoundary) return Outcome.Unchanged;

    // The second wall, at `middle`, ends the ring on the outer boundary and halves it on an inner one.
    patch.clear();
    ring[0] = from;
    let middle = 0;
    for (let at = first; ;) {
      const n = patch.oldCount;
      if (n === this.largest) return Outcome.Unchanged;
      ring[n + 1] = cells[at + fourthCorner(cells, at, a, b, ring[n])];
      if (!database.locks.claim(ring[n + 1])) return Outcome.Conflict;
      patch.remove(at);
      const link = cells[at + Cell.Links + cornerOf(cells, at, ring[n])];
      if (link & Link.Blocked && middle === 0) middle = n + 1;
      if (link < 0 || (link & Link.Cell) === first) break;
      at = link & Link.Cell;
    }

    const count = patch.oldCount;
    if (facet !== NONE) least = Math.max(least, LEAST_ON_FACET);
    const last = facet === NONE ? count - 1 : middle;
    const twoSided = facet !== NONE && middle < count;
    if (last < 2 || (twoSided && count - middle < 2)) return Outcome.Unchanged;
    if (!this.solve(0, last, least) || (twoSided && !this.solve(middle, count, least))) return Outcome.Unchanged;
    this.plan(0, last, regions[first >> Cell.Shift]);
    if (twoSided) this.plan(middle, count, regions[patch.old[middle] >> Cell.Shift]);
    if (facet !== NONE) patch.redraw(facet, ring[0], ring[middle], a, b);
    return Outcome.Changed;
  }

  /** Klincsek's dynamic programme over the ring's vertices `first` to `last`. True if it reaches `least`. */
  private solve(first: number, last: number, least: number): boolean {
    const { ring, best, apex, measure, a, b } = this;
    const { points } = this.database;
    for (let i = last - 1; i >= first; i--) {
      best[i * TABLE + i + 1] = QUALITY_SCALE;
      for (let j = i + 2; j <= last; j++) {
        let reached = least - 1;
        for (let k = i + 1; k < j; k++) {
          let quality = Math.min(best[i * TABLE + k], best[k * TABLE + j]);
          if (quality > reached) quality = Math.min(quality, measure(points, a, ring[i], ring[k], ring[j]));
          if (quality > reached) quality = Math.min(quality, measure(points, b, ring[i], ring[j], ring[k]));
          if (quality <= reached) continue;
          reached = quality;
          apex[i * TABLE + j] = k;
        }
        best[i * TABLE + j] = reached;
      }
    }
    return best[first * TABLE + last] >= least;
  }

  private plan(i: number, j: number, region: number): void {
    if (j - i < 2) return;
    const { ring } = this;
    const k = this.apex[i * TABLE + j];
    this.patch.add(this.a, ring[i], ring[k], ring[j], region);
    this.patch.add(this.b, ring[i], ring[j], ring[k], region);
    this.plan(i, k, region);
    this.plan(k, j, region);
  }
}
