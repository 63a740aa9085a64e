/** Refinement that also gives each periodic curve the vertices that its twin has. */
import { Outcome, type Queue } from '../../threads/scheduler.js';
import type { Database } from '../mesh/database.js';
import { defineKernel } from '../mesh/engine.js';
import { NONE, SIDE } from '../mesh/layout.js';
import { TriangleRefiner, type TriangleTargets } from '../refine/triangles.js';

export interface Mirroring extends TriangleTargets {
  /** For each curve that lacks any, the rising parameters of the vertices that only its twin has. */
  lacking: Map<number, Float64Array>;
}

/** Twins split a wall at the same parameter, so splitting every wall that lacks a vertex arrives at just those. */
class Mirror extends TriangleRefiner {
  private readonly lacking: Mirroring['lacking'];

  constructor(database: Database, plan: Mirroring, queue: Queue) {
    super(database, plan, queue);
    this.lacking = plan.lacking;
  }

  override wants(cell: number): boolean {
    return this.lackingFace(cell) !== NONE;
  }

  override process(cell: number, stamp: number): Outcome {
    const { database } = this;
    const pinned = database.pin(cell, stamp);
    if (pinned !== Outcome.Changed) return pinned;
    const face = this.lackingFace(cell);
    if (face === NONE) return super.process(cell, stamp);
    return database.reserveVertex() ? this.split(cell + face) : Outcome.Full;
  }

  private lackingFace(cell: number): number {
    const { database, boundary } = this;
    for (let face = 0; face < 3; face++) {
      const curve = database.wallOf(cell, face);
      const parameters = curve === NONE ? undefined : this.lacking.get(curve);
      if (!parameters) continue;
      const a = database.cells[cell + SIDE[4 * face]];
      const b = database.cells[cell + SIDE[4 * face + 1]];
      const ta = boundary.parameter(curve, a, b);
      const tb = boundary.parameter(curve, b, a);
      if (firstAfter(parameters, Math.min(ta, tb)) < Math.max(ta, tb)) return face;
    }
    return NONE;
  }
}

function firstAfter(rising: Float64Array, t: number): number {
  let low = 0;
  for (let high = rising.length; low < high;) {
    const middle = (low + high) >> 1;
    if (rising[middle] > t) high = middle;
    else low = middle + 1;
  }
  return low < rising.length ? rising[low] : Infinity;
}

export const mirrorSides = defineKernel(
  'mirror sides',
  2048,
  (database, plan: Mirroring, queue) => new Mirror(database, plan, queue!),
);
