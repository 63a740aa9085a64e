/** Finds the triangles that are still under the target, and spends a search on each. */
import { Outcome, type Queue } from '../../../threads/scheduler.js';
import { isRegular } from '../../delaunay/planar/regular.js';
import type { Database } from '../../mesh/database.js';
import { type CellOperation, defineKernel } from '../../mesh/engine.js';
import { NONE } from '../../mesh/layout.js';
import { Checkout } from './checkout.js';
import type { Goals } from './goals.js';
import { Inspector } from './inspector.js';
import { Search } from './search.js';

export interface Effort {
  /** How many edges from the triangle vertices may move. */
  depth: number;
  trials: number;
  seed: number;
  /** Whether vertices may be added and removed. */
  resizing: boolean;
  /** Whether to try the triangles across a sharp corner too. */
  inCorners: boolean;
}

class Repairer implements CellOperation {
  readonly locks;
  private readonly inspector: Inspector;
  private readonly checkout: Checkout;
  private readonly search: Search;

  constructor(
    private readonly database: Database,
    private readonly plan: Goals & Effort,
    private readonly queue: Queue,
  ) {
    this.locks = database.locks;
    this.inspector = new Inspector(database, plan);
    this.checkout = new Checkout(database, this.inspector, plan.keepBoundary);
    this.search = new Search(this.checkout, this.inspector.boundary.curves, plan, plan.resizing);
  }

  wants(cell: number): boolean {
    const { inspector } = this;
    if (isRegular(this.database, cell)) return false;
    return inspector.misses(cell) && (this.plan.inCorners ? inspector.isRepairable(cell) : !inspector.isForced(cell));
  }

  isCurrent(cell: number, stamp: number): boolean {
    return this.database.stampOf(cell) === stamp;
  }

  process(cell: number, stamp: number): Outcome {
    const { database, checkout, search, plan } = this;
    const pinned = database.pin(cell, stamp);
    if (pinned !== Outcome.Changed) return pinned;
    if (!checkout.read(cell, plan.depth, search.best)) return Outcome.Conflict;
    if (!search.run(plan.trials, plan.seed)) return Outcome.Unchanged;
    if (!checkout.write(search.best)) return Outcome.Full;
    for (let first = 0; first < search.best.faceCount; first += 3) {
      const made = checkout.cellOf[first / 3];
      if (search.best.corners[first] !== NONE && this.wants(made)) database.enqueue(this.queue, made);
    }
    return Outcome.Changed;
  }
}

export const repairTriangles = defineKernel(
  'repair triangles',
  32,
  (database, plan: Goals & Effort, queue) => new Repairer(database, plan, queue!),
);
