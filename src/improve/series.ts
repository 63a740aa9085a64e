import type { Engine } from '../mesh/engine.js';
import type { Bounds } from './ceilings.js';
import type { Rules } from './moves.js';
import { qualityOfAngle } from './shape-quality.js';
import { improveKernel, type Plan } from './tetrahedra.js';

export interface Improvement extends Rules, Bounds {
  minAngle: number;
}

/** Relaxation ends when this share of the cells is left to it. */
const TOLERATED = { small: 0.06, large: 0.15 };
const SMALL_MESH = 1e5;
/** Smoothing heads this many degrees above the cells that it works on. */
export const HEADROOM = 5;
/** An aim this many times the real one makes room for the cells that miss it. */
export const OVERSHOOT = 1.05;

/** Passes of one kind, each over what has changed since the one before. */
export class Series {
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
    const pass = { ...this.improvement, ...this.plan, since, share: 1, number: engine.scheduler.rounds + 1 };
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

export const aimingAt = (degrees: number): Plan => ({
  objective: 'sine',
  aim: qualityOfAngle(degrees),
  enough: qualityOfAngle(degrees + HEADROOM),
  swapping: 'quality',
  openings: 0,
  ambition: 0,
});

export const relaxingTo = (degrees: number): Plan => ({ ...aimingAt(degrees), smoothing: 'relax' });
