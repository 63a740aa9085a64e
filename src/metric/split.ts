/** Splits the edges that are too long. An edge that a pass makes waits for the next, and for its true metric. */
import { Outcome } from '../../threads/scheduler.js';
import { PARAMETER } from '../delaunay/planar/boundary.js';
import { defineKernel } from '../mesh/engine.js';
import { Cell, Kind, labelOf, Link, NONE, Point, SIDE, Turn } from '../mesh/layout.js';
import { Root, type Space } from './gauge.js';
import { MetricOperation, Note } from './operation.js';

export interface Splitting extends Space {
  /** Longer edges are split. */
  longest: number;
  /** Those along the short axis are steep. Their new vertices fall in line with the old ones. */
  edges: 'all' | 'steep' | 'walls';
}

const STEEP = 0.8;
/** An edge under 2 stays if the new vertex would be nearer than this to another. */
const NEAREST = 0.55;
/** An edge under this share of the longest in one of its triangles waits, or slivers would pile up on that one. */
const SHARE_OF_LONGEST = 0.72;
/** Any edge but the longest waits unless its split leaves this quality. */
const FAIR = 0.3;

class Splitter extends MetricOperation<Splitting> {
  private readonly lengths = new Float64Array(3);

  protected needs(cell: number): boolean {
    return this.measure(cell) !== NONE;
  }

  protected change(cell: number): Outcome {
    const { lengths } = this;
    for (let face = this.measure(cell); face !== NONE; face = this.longestFace()) {
      const outcome = this.split(cell, face);
      if (outcome !== Outcome.Unchanged) return outcome;
      lengths[face] = 0;
    }
    return Outcome.Unchanged;
  }

  /** Sets `lengths`, with 0 for the edges that must stay, and returns the face of the longest. */
  private measure(cell: number): number {
    const { gauge, plan, lengths } = this;
    const { cells } = this.database;
    for (let face = 0; face < 3; face++) {
      const a = cells[cell + SIDE[4 * face]];
      const b = cells[cell + SIDE[4 * face + 1]];
      const length = gauge.length(a, b);
      const stays =
        length <= plan.longest ||
        this.hadTurn(a) ||
        this.hadTurn(b) ||
        (cells[cell + Cell.Links + face] & Link.Blocked ? plan.keepBoundary : plan.edges === 'walls') ||
        (plan.edges === 'steep' && gauge.steepness(a, b) < STEEP);
      lengths[face] = stays ? 0 : length;
    }
    return this.longestFace();
  }

  private longestFace(): number {
    const { lengths } = this;
    const face = lengths[0] >= lengths[1] && lengths[0] >= lengths[2] ? 0 : lengths[1] >= lengths[2] ? 1 : 2;
    return lengths[face] > 0 ? face : NONE;
  }

  private split(cell: number, face: number): Outcome {
    const { database, fan, gauge } = this;
    const { cells } = database;
    const link = cells[cell + Cell.Links + face];
    if (link >= 0 && !this.locks.claim(cells[link & ~Link.Wall])) return Outcome.Conflict;
    const length = this.lengths[face];
    const curve = database.wallOf(cell, face);
    fan.surround(cell, face);
    let rival = 0;
    for (let i = 0; i < fan.count && curve === NONE; i++)
      rival = Math.max(rival, gauge.length(fan.starts[i], fan.ends[i]));
    if (length < SHARE_OF_LONGEST * rival) return Outcome.Unchanged;
    if (!database.reserveVertex() || !database.reserveCells(2)) return Outcome.Full;
    const a = cells[cell + SIDE[4 * face]];
    const b = cells[cell + SIDE[4 * face + 1]];
    const v = database.spareVertex;
    const least = length < rival ? FAIR : 0;
    if (!this.place(v, a, b, curve)) return Outcome.Unchanged;
    if (!(fan.quality(gauge, v, least) > least)) return curve === NONE ? Outcome.Unchanged : this.doomApexes(v);
    for (let i = 0; i < fan.count && length < 2 && curve === NONE; i += 2) {
      if (gauge.length(v, fan.starts[i]) < NEAREST) return Outcome.Unchanged;
    }
    database.newVertex(curve === NONE ? labelOf(Kind.Free, 0) : labelOf(Kind.Segment, curve));
    this.endTurn(v);
    return curve === NONE ? this.fill(v) : this.fill(v, curve, a, b);
  }

  /** A curve may bulge past the apex of a thin triangle. Once a collapse has taken that, the wall can be split. */
  private doomApexes(v: number): Outcome {
    const { fan, gauge } = this;
    let outcome = Outcome.Unchanged;
    for (let i = 0; i < fan.count; i += 2) {
      const apex = fan.starts[i];
      if (!this.isFree(apex) || this.isDoomed(apex)) continue;
      if (gauge.quality(v, apex, fan.ends[i]) > 0 && gauge.quality(v, fan.starts[i + 1], apex) > 0) continue;
      this.database.turns[Turn.Words * apex + Note.Doomed] = 1;
      this.touch(apex);
      outcome = Outcome.Changed;
    }
    return outcome;
  }

  /** Writes the point that halves ab in the metric, and its metric, to a spare vertex. False if there may be none. */
  private place(v: number, a: number, b: number, curve: number): boolean {
    const { gauge, boundary } = this;
    const { points } = this.database;
    const { roots, trends } = this.plan;
    const at = v << Point.Shift;
    const from = a << Point.Shift;
    const to = b << Point.Shift;
    const share = gauge.middle(a, b);
    for (let k = 0; k < Root.Home; k++) roots[at + k] = roots[from + k] + share * (roots[to + k] - roots[from + k]);
    for (let k = 0; k < 2; k++) trends[at + k] = (trends[from + k] + trends[to + k]) / 2;
    roots[at + Root.Home] = roots[from + Root.Home];
    if (curve === NONE) {
      for (let k = 0; k < 2; k++) points[at + k] = points[from + k] + share * (points[to + k] - points[from + k]);
      return true;
    }
    const { curves } = boundary;
    const t = (1 - share) * boundary.parameter(curve, a, b) + share * boundary.parameter(curve, b, a);
    curves.moveTo(curve, t);
    points[at] = curves.x;
    points[at + 1] = curves.y;
    points[at + PARAMETER] = t;
    return curves.maySplitAt(curve, t);
  }
}

export const splitEdges = defineKernel(
  'split in a metric',
  2048,
  (database, plan: Splitting, queue) => new Splitter(database, plan, queue!),
);
