/** The order of the passes over a tetrahedral mesh: until a least angle is met, or as a script says. */
import { defineSweep, type Engine } from '../mesh/engine.js';
import { Cell } from '../mesh/layout.js';
import type { Bounds } from './ceilings.js';
import type { Rules } from './moves.js';
import { SCALES } from './objectives.js';
import { Opening } from './repair.js';
import type { Objective, Step } from './script.js';
import { QUALITY_SCALE, qualityOfAngle } from './shape-quality.js';
import { improveKernel, type Plan } from './tetrahedra.js';

export interface Improvement extends Rules, Bounds {
  minAngle: number;
}

/** Relaxation works on cells up to half as far again as the target, within these degrees. */
const WIDEST_MARGIN = 10;
const HIGHEST_RELAXED = 34;
/** Relaxation ends when this share of the cells is left to it. */
const TOLERATED = { small: 0.06, large: 0.15 };
const SMALL_MESH = 1e5;
/** Smoothing heads this many degrees above the cells that it works on. */
const HEADROOM = 5;
/** Repair aims at these shares of the target in turn, so that the worst cells go first. */
const RUNGS = [0.3, 0.55, 0.75, 0.86, 0.94, 1];
/** How many of the highest rungs get a stubborn repair as well. */
const STUBBORN_RUNGS = 4;
/** An aim this many times the real one makes room for the cells that miss it. */
const OVERSHOOT = 1.05;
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
/** A script's smoothing optimises a vertex whose cells come within this many degrees of the mesh's worst. */
const FLOATING_THRESHOLD = 5;

/** Passes of one kind, each over what has changed since the one before. */
class Series {
  /** The last pass's count of the poor cells among those that it looked at, and of those it served. */
  poor = 0;
  served = 0;
  private since = 0;

  /** @param cells About how many there are. Without it, the first pass counts them and measures each afresh. */
  constructor(
    private readonly engine: Engine,
    private readonly improvement: Improvement,
    private readonly plan: Plan,
    public cells = 0,
  ) {}

  /**
   * Runs a pass.
   * @param portion Given the number of poor cells, says about how many of them get their turn.
   * @returns The changes for each of those.
   */
  pass(portion = (poor: number): number => poor): number {
    const { engine, since } = this;
    const pass = {
      ...this.improvement,
      ...this.plan,
      since,
      share: 1,

      number: engine.scheduler.rounds + 1,
    };
    const seeds = engine.seed(improveKernel, { ...pass, stale: this.cells === 0 });
    this.since = pass.number;
    this.cells ||= seeds.cells;
    this.poor = seeds.count;
    this.served = Math.min(portion(seeds.count), seeds.count);
    const changes = this.served > 0 ? engine.run(improveKernel, { ...pass, share: this.served / this.poor }, seeds) : 0;
    return changes && changes / this.served;
  }

  /** Makes the next pass look only at what changes from now on. */
  skipToPresent(): void {
    this.since = this.engine.scheduler.rounds + 1;
  }

  /** Runs up to `count` passes, for as long as each yields more than `least` changes for each poor cell. */
  repeat(count: number, least: number): void {
    for (let pass = 0; pass < count && this.pass() > least; pass++);
  }

  /**
   * Runs passes for as long as each leaves clearly fewer poor cells than it found. Small meshes can afford more.
   * @param tolerant Whether to stop once the poor cells are a small share of the mesh.
   */
  shrink(tolerant: boolean): void {
    let before = Infinity;
    const portion = (poor: number): number => {
      const large = Math.max(1 - SMALL_MESH / this.cells, 0);
      if (poor >= (tolerant ? 0.9 - 0.25 * large : 0.95) * before) return 0;
      if (!tolerant) return SMALL_MESH / 4 + 0.05 * this.cells;
      return poor > (TOLERATED.small + large * (TOLERATED.large - TOLERATED.small)) * this.cells ? poor : 0;
    };
    while (this.pass(portion) > 0) before = this.poor;
  }
}

const aimingAt = (degrees: number): Plan => ({
  objective: 'sine',
  aim: qualityOfAngle(degrees),
  enough: qualityOfAngle(degrees + HEADROOM),
  swapping: 'quality',
  openings: 0,
  ambition: 0,
});

const relaxingTo = (degrees: number): Plan => ({ ...aimingAt(degrees), smoothing: 'relax' });

/** For a mesh of unknown origin: splits the edges that are far too long for the cells beside them. */
export function bisectLongEdges(engine: Engine, improvement: Improvement): void {
  const plan = { ...aimingAt(improvement.minAngle), swapping: undefined, openings: Opening.Bisection };
  new Series(engine, improvement, plan).repeat(12, 0.002);
}

/** Improves until no cell is under the least angle, nothing helps any more, or the effort that it merits is spent. */
export function improveTetrahedra(engine: Engine, improvement: Improvement): void {
  const { minAngle } = improvement;
  const relaxed = Math.max(minAngle, Math.min(1.5 * minAngle, minAngle + WIDEST_MARGIN, HIGHEST_RELAXED));
  const wide = new Series(engine, improvement, { ...relaxingTo(relaxed), sparing: true });
  wide.shrink(true);
  const { cells } = wide;
  new Series(engine, improvement, relaxingTo(Math.min(OVERSHOOT * minAngle, relaxed)), cells).shrink(false);
  const effort = 1 + EFFORT_PER_DEGREE * Math.max(minAngle - USUAL_ANGLE, 0);
  repair(engine, improvement, cells, effort * (REPAIRS + REPAIR_SHARE * cells));
}

function repair(engine: Engine, improvement: Improvement, cells: number, budget: number): void {
  const { minAngle } = improvement;
  const series = (rung: number, openings: number, ambition: number): Series => {
    const plan: Plan = { ...aimingAt(minAngle), aim: qualityOfAngle(rung * minAngle), smoothing: 'optimise' };
    return new Series(engine, improvement, { ...plan, openings, ambition }, cells);
  };
  // Raising the worst cell lowers its neighbours towards it. This gives them back their slack.
  const slack = new Series(engine, improvement, relaxingTo(minAngle + HEADROOM), cells);
  slack.skipToPresent();
  const spend = (repairs: Series, cost: number): number => {
    const yielded = repairs.pass(() => Math.max(budget / cost / 2, 30));
    budget -= cost * repairs.served + SWEEP_COST * cells;
    if (yielded > 0) {
      slack.pass(() => budget / SLACK_COST / 4);
      budget -= SLACK_COST * slack.served;
    }
    return yielded;
  };
  const climb = (rung: number): void => {
    for (const ambition of [1, 0.2]) {
      const repairs = series(rung, Opening.Usual, ambition);
      let found = false;
      for (let pass = 0, yielded = 1; pass < 12 && budget > 0 && yielded > 0.05; pass++) {
        yielded = spend(repairs, 1);
        found ||= repairs.poor > 0;
      }
      if (!found) return;
    }
  };
  const insist = (rung: number): void => {
    for (let pass = 0, idle = 0; idle < (rung < 1 ? 9 : 90) && budget > 0; pass++) {
      const repairs = series(rung, Opening.Usual | Opening.Shake, [1, 0.3, 0][pass % 3]);
      idle = spend(repairs, STUBBORN_COST) > 0 ? 0 : idle + 1;
      if (repairs.poor === 0) return;
      // A cell is often held down by neighbours that only just reach the aim.
      if (idle % 6 === 2) spend(series(OVERSHOOT * rung, Opening.Usual, 0.3), 1);
    }
  };
  const isBare = (rung: number): boolean => {
    const census = series(rung, Opening.Usual | Opening.Shake, 1);
    census.pass(() => 0);
    return census.poor === 0;
  };
  const rungsInUse = (rungs: number[]): number[] => (budget > 0 ? rungs.slice(rungs.findLastIndex(isBare) + 1) : []);
  const rungs = rungsInUse(RUNGS);
  rungs.forEach(climb);
  rungsInUse(rungs.slice(-STUBBORN_RUNGS)).forEach(insist);
}

/** Runs one step of a script. */
export function runStep(engine: Engine, improvement: Improvement, step: Step): void {
  const everyCell = { ...aimingAt(0), aim: QUALITY_SCALE + 1, swapping: undefined };
  if (step.action === 'smooth') {
    const { objective } = step;
    const scale = SCALES[objective];
    const worst = engine.sweep(worstSweep, objective).reduce((a, b) => Math.min(a, b));
    const enough = scale.ofDegrees(scale.degreesOf(worst) + FLOATING_THRESHOLD);
    new Series(engine, improvement, { ...everyCell, objective, smoothing: 'optimise', enough }).pass();
  } else if (step.action === 'swap') {
    const insphere = step.criterion === 'insphere';
    const rules = { ...improvement, edgeRemoval: improvement.edgeRemoval && !insphere };
    const objective = step.criterion === 'greatest-angle' ? step.criterion : 'sine';
    new Series(engine, rules, { ...everyCell, objective, swapping: insphere ? 'insphere' : 'quality' }).repeat(
      Infinity,
      0,
    );
  } else {
    const openings = step.insertion ? Opening.Swap | Opening.Insertion : Opening.Swap;
    new Series(engine, improvement, { ...aimingAt(improvement.minAngle), openings }).repeat(2, 0);
  }
}

export const worstSweep = defineSweep('worst', ({ cells, points }, objective: Objective) => (first, end) => {
  const { measure } = SCALES[objective];
  let worst = QUALITY_SCALE;
  for (let cell = first; cell < end; cell += Cell.Words) {
    if (cells[cell] === Cell.Dead) continue;
    worst = Math.min(worst, measure(points, cells[cell], cells[cell + 1], cells[cell + 2], cells[cell + 3]));
  }
  return worst;
});
