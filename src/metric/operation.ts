import { Outcome, type Queue } from '../../threads/scheduler.js';
import { Boundary } from '../delaunay/planar/boundary.js';
import type { Database } from '../mesh/database.js';
import type { CellOperation } from '../mesh/engine.js';
import { Kind, kindOf, Turn } from '../mesh/layout.js';
import { Fan } from './fan.js';
import { Gauge, type Space } from './gauge.js';

/** What these kernels keep in a vertex's `turns`. */
export const enum Note {
  /** The last pass that changed its place, its metric or its triangles by much. */
  Touched,
  /** The last pass in which it had its turn. */
  Served,
  /** 1 if it stands in the way of a split. */
  Doomed,
}

/** What the kernels that work in a metric have in common. */
export abstract class MetricOperation<Plan extends Space> implements CellOperation {
  readonly locks;
  protected readonly gauge: Gauge;
  protected readonly boundary: Boundary;
  protected readonly fan: Fan;

  constructor(
    protected readonly database: Database,
    protected readonly plan: Plan,
    private readonly queue: Queue,
  ) {
    this.locks = database.locks;
    this.gauge = new Gauge(database.points, plan);
    this.boundary = new Boundary(database, plan.curves);
    this.fan = new Fan(database);
  }

  /** Whether there may be work in a cell. */
  protected abstract needs(cell: number): boolean;

  /** Works on a cell that is held. */
  protected abstract change(cell: number): Outcome;

  wants(cell: number): boolean {
    const { cells, turns } = this.database;
    for (let k = 0; k < 3; k++) {
      if (turns[Turn.Words * cells[cell + k] + Note.Touched] >= this.plan.since) return this.needs(cell);
    }
    return false;
  }

  isCurrent(cell: number, stamp: number): boolean {
    return this.database.stampOf(cell) === stamp;
  }

  process(cell: number, stamp: number): Outcome {
    const pinned = this.database.pin(cell, stamp);
    return pinned === Outcome.Changed ? this.change(cell) : pinned;
  }

  /** See `Fan.fill`. */
  protected fill(hub: number, curve?: number, first?: number, second?: number): Outcome {
    const { fan } = this;
    fan.fill(hub, this.queue, curve, first, second);
    this.touch(hub);
    for (let i = 0; i < fan.count; i++) this.touch(fan.starts[i]);
    return Outcome.Changed;
  }

  protected isFree(v: number): boolean {
    return kindOf(this.database.labels[v]) === Kind.Free;
  }

  /** Whether a vertex may be moved or removed. */
  protected isLoose(v: number): boolean {
    return this.isFree(v) || (!this.plan.keepBoundary && this.boundary.slides(v));
  }

  protected touch(v: number): void {
    this.database.turns[Turn.Words * v + Note.Touched] = this.plan.pass;
  }

  protected hadTurn(v: number): boolean {
    return this.database.turns[Turn.Words * v + Note.Served] === this.plan.pass;
  }

  protected endTurn(v: number): void {
    this.database.turns[Turn.Words * v + Note.Served] = this.plan.pass;
  }

  protected isDoomed(v: number): boolean {
    return this.database.turns[Turn.Words * v + Note.Doomed] === 1;
  }
}
