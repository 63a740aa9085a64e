/** Collapses the edges that are too short, onto the end that leaves the better triangles. */
import { Outcome } from '../../threads/scheduler.js';
import { defineKernel } from '../mesh/engine.js';
import { Cell, Kind, kindOf, Link, NONE, SIDE } from '../mesh/layout.js';
import { SHORTEST, type Space } from './gauge.js';
import { MetricOperation } from './operation.js';

export interface Collapsing extends Space {
  /** Also remove a vertex whose edges are in range, but under this on average. Halving alone leaves such crowds. */
  crowded: number;
  /** 1 for each curve that has the same ends as another. */
  twins: Uint8Array;
}

/** No new edge may be longer, unless the one that it replaces is. Smoothing brings most such edges into range. */
const LONGEST_LEFT = 1.75;
/** A collapse may leave triangles of this quality, or else of this share of the worst that was there. */
const FAIR = 0.15;
const SHARE_KEPT = 0.6;

class Collapser extends MetricOperation<Collapsing> {
  private readonly lengths = new Float64Array(3);
  /** After `assess`: the vertex's other neighbour on its curve, or `NONE`. */
  private behind = NONE;

  protected needs(cell: number): boolean {
    return this.measure(cell) !== NONE;
  }

  protected change(cell: number): Outcome {
    const { database, fan } = this;
    const { cells } = database;
    for (let face = this.measure(cell); face !== NONE; face = this.shortestFace()) {
      const curve = database.wallOf(cell, face);
      let best = NONE;
      let quality = 0;
      for (let end = 0; end < 2; end++) {
        const v = cells[cell + SIDE[4 * face + end]];
        if (!this.mayGo(v, curve)) continue;
        if (!fan.gather(cell, v)) return Outcome.Conflict;
        if (this.lengths[face] >= SHORTEST && !this.isDoomed(v) && !this.isCrowded(v)) continue;
        const reached = this.assess(v, cells[cell + SIDE[4 * face + 1 - end]], curve);
        if (reached <= quality) continue;
        best = end;
        quality = reached;
      }
      this.lengths[face] = Infinity;
      if (best === NONE) continue;
      const v = cells[cell + SIDE[4 * face + best]];
      const w = cells[cell + SIDE[4 * face + 1 - best]];
      fan.gather(cell, v);
      this.lookBehind(w, curve);
      this.endTurn(w);
      return this.fill(w, curve, this.behind);
    }
    return Outcome.Unchanged;
  }

  /** Sets `lengths`, with Infinity for the edges that must stay, and returns the face of the shortest. */
  private measure(cell: number): number {
    const { cells } = this.database;
    const { lengths } = this;
    for (let face = 0; face < 3; face++) {
      lengths[face] = this.gauge.length(cells[cell + SIDE[4 * face]], cells[cell + SIDE[4 * face + 1]]);
    }
    const { crowded } = this.plan;
    const shortest = lengths[0] + lengths[1] + lengths[2] < 3 * crowded ? crowded : SHORTEST;
    for (let face = 0; face < 3; face++) {
      const a = cells[cell + SIDE[4 * face]];
      const b = cells[cell + SIDE[4 * face + 1]];
      const isWanted = lengths[face] < Math.max(shortest, SHORTEST) || this.isDoomed(a) || this.isDoomed(b);
      // A vertex takes in one neighbour in a pass, so that the mesh thins evenly.
      if (!isWanted || this.hadTurn(a) || this.hadTurn(b)) lengths[face] = Infinity;
    }
    return this.shortestFace();
  }

  private shortestFace(): number {
    const { lengths } = this;
    const face = lengths[0] <= lengths[1] && lengths[0] <= lengths[2] ? 0 : lengths[1] <= lengths[2] ? 1 : 2;
    return lengths[face] < Infinity ? face : NONE;
  }

  /** A vertex on a curve goes only along it. */
  private mayGo(v: number, curve: number): boolean {
    return this.isLoose(v) && (curve !== NONE || this.isFree(v));
  }

  private isCrowded(v: number): boolean {
    const { fan } = this;
    let sum = 0;
    for (let i = 0; i < fan.count; i++) {
      if (this.hadTurn(fan.starts[i])) return false;
      sum += this.gauge.length(v, fan.starts[i]);
    }
    return sum < this.plan.crowded * fan.count;
  }

  /** Sets `behind` for the gathered vertex, which goes along a curve into w. */
  private lookBehind(w: number, curve: number): void {
    const { database, fan } = this;
    this.behind = NONE;
    for (let i = 0; i < fan.count && curve !== NONE; i++) {
      const cell = fan.faces[i] & Link.Cell;
      const face = fan.faces[i] & Link.Face;
      for (let k = 0; k < 2; k++) {
        const other = database.cells[cell + SIDE[4 * face + k]];
        if (other !== w && database.cells[cell + Cell.Links + SIDE[4 * face + 1 - k]] & Link.Blocked) {
          this.behind = other;
        }
      }
    }
  }

  /** Whether a curve would be left with one edge, which another curve between the same corners might also have. */
  private closesSlit(curve: number, w: number): boolean {
    const { labels } = this.database;
    return !!this.plan.twins[curve] && kindOf(labels[w]) === Kind.Corner && kindOf(labels[this.behind]) === Kind.Corner;
  }

  /** The least quality after merging the gathered v into w, or 0 if that is not allowed. */
  private assess(v: number, w: number, curve: number): number {
    const { fan, gauge } = this;
    this.lookBehind(w, curve);
    const { count, starts, ends } = fan;
    if (!count || (curve !== NONE && this.closesSlit(curve, w))) return 0;
    if (this.isDoomed(v)) return fan.quality(gauge, w, 0);
    for (let i = 0; i < count; i++) {
      // The wall behind would fall onto an edge that is there already.
      if ((starts[i] === w && ends[i] === this.behind) || (ends[i] === w && starts[i] === this.behind)) return 0;
      const length = gauge.length(w, starts[i]);
      if (length > LONGEST_LEFT && length > 1.05 * gauge.length(v, starts[i])) return 0;
    }
    if (curve !== NONE && gauge.length(w, this.behind) > LONGEST_LEFT) return 0;
    const after = fan.quality(gauge, w, 0);
    return after >= FAIR || after >= SHARE_KEPT * fan.quality(gauge, v, 0) ? after : 0;
  }
}

export const collapseEdges = defineKernel(
  'collapse in a metric',
  2048,
  (database, plan: Collapsing, queue) => new Collapser(database, plan, queue!),
);
