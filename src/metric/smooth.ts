/** Moves each vertex towards edges of length 1, and into a column with its neighbours along the short axis. */
import { Outcome } from '../../threads/scheduler.js';
import { PARAMETER } from '../delaunay/planar/boundary.js';
import { defineKernel } from '../mesh/engine.js';
import { Cell, featureOf, Link, NONE, Point, SIDE } from '../mesh/layout.js';
import { LONGEST, MARGIN, SHORTEST, type Space } from './gauge.js';
import { MetricOperation } from './operation.js';
import { Star } from './star.js';

export interface Smoothing extends Space {
  /** Polish: move only the corners of triangles that miss the range or the angle with this sine, and search harder. */
  goal?: number;
}

const HALVINGS = 3;
/** A move under the first of these is not made, and one under the second does not wake the neighbours. */
const TINY = 0.01;
const NOTABLE = 0.03;
/** The search's first and last step, in the metric. */
const STRIDES = [0.12, 0.02];
const MOST_STRIDES = 8;
const DIRECTIONS = Float64Array.from([1, 0, -1, 0, 0, 1, 0, -1, 0.7, 0.7, -0.7, -0.7, 0.7, -0.7, -0.7, 0.7]);

class Smoother extends MetricOperation<Smoothing> {
  private readonly star = new Star(
    this.database.points,
    this.plan.roots,
    this.gauge,
    this.fan,
    this.boundary.curves,
    this.plan.goal ?? NONE,
  );

  protected needs(cell: number): boolean {
    const { gauge } = this;
    const { goal } = this.plan;
    const { cells } = this.database;
    if (goal === undefined) return true;
    for (let face = 0; face < 3; face++) {
      const length = gauge.length(cells[cell + face], cells[cell + SIDE[4 * face]]);
      if (length < MARGIN * SHORTEST || length > LONGEST / MARGIN) return true;
    }
    gauge.shape(cells[cell], cells[cell + 1], cells[cell + 2]);
    return gauge.sine < goal;
  }

  protected change(cell: number): Outcome {
    let outcome = Outcome.Unchanged;
    for (let k = 0; k < 3; k++) {
      const v = this.database.cells[cell + k];
      if (this.hadTurn(v) || !this.isLoose(v)) continue;
      if (!this.fan.gather(cell, v)) return Outcome.Conflict;
      this.endTurn(v);
      if (!this.fan.count) continue;
      this.take(v);
      if (this.plan.goal === undefined ? this.relax() : this.search()) outcome = Outcome.Changed;
    }
    return outcome;
  }

  /** Makes the gathered ring the star. */
  private take(v: number): void {
    const { database, fan, star } = this;
    const { cells, labels, points } = database;
    star.vertex = v;
    star.curve = this.isFree(v) ? NONE : featureOf(labels[v]);
    star.count = 0;
    for (let i = 0; i < fan.count; i++) {
      const cell = fan.faces[i] & Link.Cell;
      const face = fan.faces[i] & Link.Face;
      star.neighbours[star.count++] = fan.starts[i];
      for (let k = 0; k < 2 && star.curve !== NONE; k++) {
        const link = cells[cell + Cell.Links + SIDE[4 * face + 1 - k]];
        if (!(link & Link.Blocked)) continue;
        const other = k ? fan.ends[i] : fan.starts[i];
        if (k && link < 0) star.neighbours[star.count++] = other;
        const t = this.boundary.parameter(star.curve, other, v);
        star.bounds[t < points[(v << Point.Shift) + PARAMETER] ? 0 : 1] = t;
      }
    }
    star.settle();
  }

  private relax(): boolean {
    const { star } = this;
    const { cost } = star;
    star.aim();
    for (let halvings = 0; halvings < HALVINGS && !star.isUnder(TINY); halvings++) {
      if (star.tryStep(cost)) {
        if (!star.isUnder(NOTABLE)) this.touch(star.vertex);
        return true;
      }
      star.across /= 2;
      star.along /= 2;
    }
    return false;
  }

  /** A compass search, since the faults have kinks. */
  private search(): boolean {
    const { star } = this;
    let { cost, faults } = star;
    let strides = 0;
    for (let stride = STRIDES[0]; stride > STRIDES[1] && faults > 0 && strides < MOST_STRIDES;) {
      let at = 0;
      for (; at < DIRECTIONS.length; at += 2) {
        star.across = stride * DIRECTIONS[at];
        star.along = stride * DIRECTIONS[at + 1];
        if (star.tryStep(cost - 1e-4)) break;
      }
      if (at === DIRECTIONS.length) stride /= 2;
      else {
        star.settle();
        this.touch(star.vertex);
        ({ cost, faults } = star);
        strides++;
      }
    }
    return strides > 0;
  }
}

export const smoothVertices = defineKernel(
  'smooth in a metric',
  2048,
  (database, plan: Smoothing, queue) => new Smoother(database, plan, queue!),
);
