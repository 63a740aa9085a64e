/** Spends a budget of repairs on the cells under the target. It aims at rising shares of that, the worst cells first. */
import type { Engine } from '../mesh/engine.js';
import { Opening } from './repair.js';
import { aimingAt, HEADROOM, type Improvement, OVERSHOOT, relaxingTo, Series } from './series.js';
import { qualityOfAngle } from './shape-quality.js';
import type { Plan } from './tetrahedra.js';

/** The shares of the target that repair aims at in turn. */
const RUNGS = [0.3, 0.55, 0.75, 0.86, 0.94, 1];
/** How many of the highest rungs get a stubborn repair as well. */
const STUBBORN_RUNGS = 4;
/** The cells that may be offered a repair: a fixed number, and a share of the mesh. */
const REPAIRS = 1000;
const REPAIR_SHARE = 0.002;
/** What it costs, in repairs, to look at a cell, to relax one and to try hard on one. */
const SWEEP_COST = 3e-5;
const SLACK_COST = 0.02;
const STUBBORN_COST = 30;
/** Each degree of the target above the usual one adds this many times as much. */
const USUAL_ANGLE = 20;
const EFFORT_PER_DEGREE = 3;

const STUBBORN = Opening.Usual | Opening.Shake;

export class Ladder {
  /** In repairs. */
  private budget: number;
  /** Raising the worst cell lowers its neighbours towards it. This gives them back their slack. */
  private readonly slack: Series;

  /** @param cells About how many the mesh has. */
  constructor(
    private readonly engine: Engine,
    private readonly improvement: Improvement,
    private readonly cells: number,
  ) {
    const { minAngle } = improvement;
    const effort = 1 + EFFORT_PER_DEGREE * Math.max(minAngle - USUAL_ANGLE, 0);
    this.budget = effort * (REPAIRS + REPAIR_SHARE * cells);
    this.slack = new Series(engine, improvement, relaxingTo(minAngle + HEADROOM), cells);
    this.slack.skipToPresent();
  }

  run(): void {
    const rungs = this.inUse(RUNGS);
    for (const rung of rungs) this.climb(rung);
    for (const rung of this.inUse(rungs.slice(-STUBBORN_RUNGS))) this.insist(rung);
  }

  /** The rungs above the highest that no cell is under; none once the budget is spent. */
  private inUse(rungs: number[]): number[] {
    const isBare = (rung: number): boolean => {
      const census = this.repairs(rung, STUBBORN, 1);
      census.pass(() => 0);
      return census.poor === 0;
    };
    return this.budget > 0 ? rungs.slice(rungs.findLastIndex(isBare) + 1) : [];
  }

  /** The usual repairs, for as long as they yield: first those that reach the rung, then those that go part way. */
  private climb(rung: number): void {
    for (const ambition of [1, 0.2]) {
      const repairs = this.repairs(rung, Opening.Usual, ambition);
      let found = false;
      for (let pass = 0, yielded = 1; pass < 12 && this.budget > 0 && yielded > 0.05; pass++) {
        yielded = this.spend(repairs, 1);
        found ||= repairs.poor > 0;
      }
      if (!found) return;
    }
  }

  /** Stubborn repairs, until many passes in a row have changed nothing. */
  private insist(rung: number): void {
    const patience = rung < 1 ? 9 : 90;
    for (let pass = 0, idle = 0; idle < patience && this.budget > 0; pass++) {
      const repairs = this.repairs(rung, STUBBORN, [1, 0.3, 0][pass % 3]);
      idle = this.spend(repairs, STUBBORN_COST) > 0 ? 0 : idle + 1;
      if (repairs.poor === 0) return;
      // A cell is often held down by neighbours that only just reach the aim.
      if (idle % 6 === 2) this.spend(this.repairs(OVERSHOOT * rung, Opening.Usual, 0.3), 1);
    }
  }

  private repairs(rung: number, openings: number, ambition: number): Series {
    const { minAngle } = this.improvement;
    const aim = qualityOfAngle(rung * minAngle);
    const plan: Plan = { ...aimingAt(minAngle), aim, smoothing: 'optimise', openings, ambition };
    return new Series(this.engine, this.improvement, plan, this.cells);
  }

  /** Runs a pass on up to half the budget, at a cost for each cell served. Returns the changes for each. */
  private spend(repairs: Series, cost: number): number {
    const yielded = repairs.pass(() => Math.max(this.budget / cost / 2, 30));
    this.budget -= cost * repairs.served + SWEEP_COST * this.cells;
    if (yielded > 0) {
      this.slack.pass(() => this.budget / SLACK_COST / 4);
      this.budget -= SLACK_COST * this.slack.served;
    }
    return yielded;
  }
}
