/** Face swaps and edge removal. The 3-2, 4-4 and 2-2 swaps are the removal of an edge with few cells. */
import { Outcome } from '../../threads/scheduler.js';
import type { Database } from '../mesh/database.js';
import { Cell, EDGE, FACE, Link, NONE } from '../mesh/layout.js';
import { segmentOf, type Segments } from '../mesh/segments.js';
import { cornerOf, fourthCorner } from '../mesh/walks.js';
import type { Patch } from './patch.js';
import { betterThan, cellQuality, QUALITY_SCALE, qualityOf, qualityOfAngle } from './shape-quality.js';

/** The most cells round an edge that is removed; and without edge removal, where only the face swaps remain. */
const LARGEST_RING = 7;
const LARGEST_SWAP = 4;
/** On a facet that is only nearly flat, a swap to flatter cells than this could fold the surface over itself. */
const LEAST_ON_FACET = qualityOfAngle(0.5);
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
    private readonly segments: Segments,
    edgeRemoval: boolean,
    private readonly keepBoundary: boolean,
  ) {
    this.largest = edgeRemoval ? LARGEST_RING : LARGEST_SWAP;
  }

  /** The 2-3 swap across a face of a held cell. */
  swapFace(cell: number, face: number): Outcome {
    const { database, patch } = this;
    const { cells, points } = database;
    const link = cells[cell + Cell.Links + face];
    if (link & Link.Blocked) return Outcome.Unchanged;
    const near = cells[cell + face];
    const far = cells[link];
    if (!database.locks.claim(far)) return Outcome.Conflict;
    const least = betterThan(Math.min(cellQuality(points, cells, cell), cellQuality(points, cells, link & Link.Cell)));
    patch.clear();
    for (let k = 0; k < 3; k++) {
      const from = cells[cell + FACE[4 * face + k]];
      const to = cells[cell + FACE[4 * face + ((k + 1) % 3)]];
      if (qualityOf(points, near, far, from, to) < least) return Outcome.Unchanged;
      patch.add(near, far, from, to, database.regions[cell >> Cell.Shift]);
    }
    patch.remove(cell);
    patch.remove(link & Link.Cell);
    return patch.commit() ? Outcome.Changed : Outcome.Full;
  }

  /** Replaces the cells round an edge of a held cell by the best triangulation of their ring, if that is better. */
  removeEdge(cell: number, edge: number): Outcome {
    const { database, patch, ring } = this;
    const { cells, points, regions } = database;
    const a = (this.a = cells[cell + EDGE[4 * edge]]);
    const b = (this.b = cells[cell + EDGE[4 * edge + 1]]);
    if (segmentOf(database, this.segments, a, b) !== NONE) return Outcome.Unchanged;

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
    if (facet !== NONE && this.keepBoundary) return Outcome.Unchanged;

    // The second wall, at `middle`, ends the ring on the outer boundary and halves it on an inner one.
    patch.clear();
    ring[0] = from;
    let middle = 0;
    let worst = QUALITY_SCALE;
    for (let at = first; ;) {
      const n = patch.oldCount;
      if (n === this.largest) return Outcome.Unchanged;
      ring[n + 1] = cells[at + fourthCorner(cells, at, a, b, ring[n])];
      if (!database.locks.claim(ring[n + 1])) return Outcome.Conflict;
      patch.remove(at);
      worst = Math.min(worst, cellQuality(points, cells, at));
      const link = cells[at + Cell.Links + cornerOf(cells, at, ring[n])];
      if (link & Link.Blocked && middle === 0) middle = n + 1;
      if (link < 0 || (link & Link.Cell) === first) break;
      at = link & Link.Cell;
    }

    const count = patch.oldCount;
    const least = Math.max(betterThan(worst), facet === NONE ? 0 : LEAST_ON_FACET);
    const last = facet === NONE ? count - 1 : middle;
    const twoSided = facet !== NONE && middle < count;
    if (last < 2 || (twoSided && count - middle < 2)) return Outcome.Unchanged;
    if (!this.solve(0, last, least) || (twoSided && !this.solve(middle, count, least))) return Outcome.Unchanged;
    this.plan(0, last, regions[first >> Cell.Shift]);
    if (twoSided) this.plan(middle, count, regions[patch.old[middle] >> Cell.Shift]);
    return patch.commit(facet, ring[0], ring[middle], a, b) ? Outcome.Changed : Outcome.Full;
  }

  /** Klincsek's dynamic programme over the ring's vertices `first` to `last`. True if it reaches `least`. */
  private solve(first: number, last: number, least: number): boolean {
    const { ring, best, apex, a, b } = this;
    const { points } = this.database;
    for (let i = last - 1; i >= first; i--) {
      best[i * TABLE + i + 1] = QUALITY_SCALE;
      for (let j = i + 2; j <= last; j++) {
        let reached = least - 1;
        for (let k = i + 1; k < j; k++) {
          let quality = Math.min(best[i * TABLE + k], best[k * TABLE + j]);
          if (quality > reached) quality = Math.min(quality, qualityOf(points, a, ring[i], ring[k], ring[j]));
          if (quality > reached) quality = Math.min(quality, qualityOf(points, b, ring[i], ring[j], ring[k]));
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
