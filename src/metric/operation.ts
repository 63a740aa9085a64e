import { Outcome, type Queue } from '../../threads/scheduler.js';
import { Boundary } from '../delaunay/planar/boundary.js';
import type { Database } from '../mesh/database.js';
import type { CellOperation } from '../mesh/engine.js';
import { Kind, kindOf, Turn } from '../mesh/layout.js';
import { Fan } from './fan.js';
import { Gauge, type Space } from './gauge.js';

/** What the kernels that work in a metric have in common. */
export abstract class MetricOperation<Plan extends Space> implements CellOperation {
  readonly locks;
  protected readonly gauge: Gauge;
  protected readonly boundary: Boundary;
  protected readonly fan: Fan;

  constructor(
    protected readonly database: Database,
    protected readonly plan: Plan,
    protected readonly queue: Queue,
  ) {
    this.locks = database.locks;
    this.gauge = new Gauge(database.points, plan);
    this.boundary = new Boundary(database, plan.curves);
    this.fan = new Fan(database);
  }

  abstract wants(cell: number): boolean;

  /** Works on a cell that is held. */
  protected abstract change(cell: number): Outcome;

  isCurrent(cell: number, stamp: number): boolean {
    return this.database.stampOf(cell) === stamp;
  }

  process(cell: number, stamp: number): Outcome {
    const pinned = this.database.pin(cell, stamp);
    return pinned === Outcome.Changed ? this.change(cell) : pinned;
  }

  /** Whether a vertex may be moved or removed. */
  protected isLoose(v: number): boolean {
    return kindOf(this.database.labels[v]) === Kind.Free || (!this.plan.keepBoundary && this.boundary.slides(v));
  }

  protected hadTurn(v: number): boolean {
    return this.database.turns[Turn.Words * v + Turn.Changed] === this.plan.pass;
  }

  protected endTurn(v: number): void {
    this.database.turns[Turn.Words * v + Turn.Changed] = this.plan.pass;
  }
}
