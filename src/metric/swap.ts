/** Swaps an edge if the worse of its two triangles gains. A triangle has one quality, so the swaps end. */
import { Outcome } from '../../threads/scheduler.js';
import { defineKernel } from '../mesh/engine.js';
import { Cell, Link, NONE, SIDE } from '../mesh/layout.js';
import type { Space } from './gauge.js';
import { MetricOperation } from './operation.js';

/** No swap betters a triangle of this quality by much. */
const GOOD = 0.87;
/** Well over the rounding of a quality, which depends on the order of the corners. */
const GAIN = 1.001;
const LEAST_GAIN = 1e-9;

class Swapper extends MetricOperation<Space> {
  protected needs(cell: number): boolean {
    return this.bestFace(cell) !== NONE;
  }

  protected change(cell: number): Outcome {
    const { cells } = this.database;
    const face = this.bestFace(cell);
    if (face === NONE) return Outcome.Unchanged;
    if (!this.locks.claim(cells[cells[cell + Cell.Links + face]])) return Outcome.Conflict;
    this.fan.surround(cell, face);
    return this.fill(cells[cell + face]);
  }

  private bestFace(cell: number): number {
    const { gauge } = this;
    const { cells } = this.database;
    const own = gauge.quality(cells[cell], cells[cell + 1], cells[cell + 2]);
    let best = NONE;
    let quality = 0;
    for (let face = 0; face < 3 && own < GOOD; face++) {
      const link = cells[cell + Cell.Links + face];
      if (link & Link.Blocked) continue;
      // prettier-ignore
      const p = cells[cell + face], q = cells[link], a = cells[cell + SIDE[4 * face]], b = cells[cell + SIDE[4 * face + 1]];
      const after = Math.min(gauge.quality(p, a, q), gauge.quality(p, q, b));
      if (after <= quality || after <= GAIN * Math.min(own, gauge.quality(q, b, a)) + LEAST_GAIN) continue;
      best = face;
      quality = after;
    }
    return best;
  }
}

export const swapEdges = defineKernel(
  'swap in a metric',
  4096,
  (database, plan: Space, queue) => new Swapper(database, plan, queue!),
);
