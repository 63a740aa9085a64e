/** One pass of improvement. Each poor cell is offered the pass's changes from cheap to dear. */
import type { VertexLocks } from '../../threads/locks.js';
import { Outcome, type Queue } from '../../threads/scheduler.js';
import { encloses } from '../delaunay/filters.js';
import { scramble } from '../geometry/scramble.js';
import type { Database } from '../mesh/database.js';
import { type CellOperation, defineKernel } from '../mesh/engine.js';
import { Cell, EDGE, Link, Turn } from '../mesh/layout.js';
import { type Bounds, ceilingOf } from './ceilings.js';
import { Moves, type Rules } from './moves.js';
import { SCALES } from './objectives.js';
import { Opening, Repair } from './repair.js';
import type { Objective } from './script.js';
import { betterThan, isBlunt, qualityOfAngle } from './shape-quality.js';

/** What a pass does. */
export interface Plan {
  objective: Objective;
  /** Cells under this quality are poor. */
  aim: number;
  /** `insphere` swaps by the empty sphere, and pays no heed to quality. */
  swapping?: 'quality' | 'insphere';
  /** `relax` raises all the poor cells at a vertex, and `optimise` the worst. */
  smoothing?: 'relax' | 'optimise';
  /** The quality that smoothing heads for. */
  enough: number;
  /** The `Opening` moves that repair may try. */
  openings: number;
  /** The share of the way to the aim that a repair must go. */
  ambition: number;
  /** Whether it passes over the cells that the input keeps very flat, and the swaps that seldom help. */
  sparing?: boolean;
}

export interface Pass extends Plan, Rules, Bounds {
  /** Higher than that of any earlier pass. */
  number: number;
  /** What no pass from this one on has changed is left alone. */
  since: number;
  /** The share of the poor cells that get their turn, when there are too many. */
  share: number;
  /** Whether the remembered qualities may be out of date. */
  stale?: boolean;
}

/** The kind of change that is being recorded. */
const enum After {
  Swap,
  Relaxation,
  Other,
}

/** A ceiling under which no effort is made to get beyond it. */
const HOPELESS = qualityOfAngle(10);
/** A cell that has this share of its ceiling is not worth a repair. */
const NEAR_CEILING = 0.6;

class Improver implements CellOperation {
  readonly locks: VertexLocks;
  private readonly moves: Moves;
  private readonly repair: Repair;
  private readonly aim: number;
  private readonly since: number;
  private readonly qualities: Int32Array;

  constructor(
    private readonly database: Database,
    private readonly pass: Pass,
    private readonly queue: Queue,
  ) {
    this.locks = database.locks;
    this.moves = new Moves(database, SCALES[pass.objective].measure, pass);
    this.repair = new Repair(database, this.moves, pass);
    this.aim = pass.aim;
    this.since = pass.since;
    this.qualities = database.storage.qualities;
  }

  skip(cell: number, end: number): number {
    const { qualities, aim } = this;
    if (this.pass.stale || this.pass.objective !== 'sine') return cell;
    while (cell < end && qualities[cell >> Cell.Shift] >= aim) cell += Cell.Words;
    return cell;
  }

  wants(cell: number): boolean {
    if (this.pass.stale) this.qualities[cell >> Cell.Shift] = 0;
    const quality = this.qualityOf(cell);
    if (quality >= this.aim) return false;
    let fresh = false;
    for (let k = 0; k < 4 && !fresh; k++) fresh = this.isFresh(this.database.cells[cell + k]);
    return fresh && quality < this.aimAt(cell);
  }

  isCurrent(cell: number, stamp: number): boolean {
    return this.database.stampOf(cell) === stamp;
  }

  process(cell: number, stamp: number): Outcome {
    const { pass, moves } = this;
    const pinned = this.database.pin(cell, stamp);
    if (pinned !== Outcome.Changed) return pinned;
    const quality = this.qualityOf(cell);
    // A quality's low bits are as good as random, and do not depend on the cell's number.
    if (quality >= this.aim || scramble(quality + pass.number) >>> 22 >= 1024 * pass.share) return Outcome.Unchanged;
    moves.touched.length = 0;
    let outcome = Outcome.Unchanged;
    if (pass.swapping) outcome = pass.swapping === 'quality' ? this.swap(cell, quality) : this.flip(cell);
    if (outcome === Outcome.Changed) this.record(After.Swap);
    if (outcome === Outcome.Unchanged && pass.smoothing) outcome = this.smooth(cell);
    if (outcome === Outcome.Unchanged && pass.openings) outcome = this.mend(cell, quality);
    return outcome;
  }

  private swap(cell: number, quality: number): Outcome {
    const { moves } = this;
    const { cells, points } = this.database;
    const least = betterThan(quality);
    let outcome = Outcome.Unchanged;
    for (let edge = 0; edge < 6 && outcome === Outcome.Unchanged; edge++) {
      // prettier-ignore
      const e = 4 * edge, a = cells[cell + EDGE[e]], b = cells[cell + EDGE[e + 1]];
      if (!this.isFresh(a) || !this.isFresh(b)) continue;
      // Two thirds of the edges have an acute angle, and they give one removal in twenty.
      if (this.pass.sparing && !isBlunt(points, a, b, cells[cell + EDGE[e + 2]], cells[cell + EDGE[e + 3]])) continue;
      outcome = moves.commit(moves.swaps.removeEdge(cell, edge, least));
    }
    for (let face = 0; face < 4 && outcome === Outcome.Unchanged; face++) {
      outcome = moves.commit(moves.swaps.removeFaces(cell, face, least));
    }
    return outcome;
  }

  /** Swaps a face of the cell, or one of that face's edges, if the vertex across it is in the cell's sphere. */
  private flip(cell: number): Outcome {
    const { swaps, patch } = this.moves;
    const { cells, points } = this.database;
    for (let face = 0; face < 4; face++) {
      const link = cells[cell + Cell.Links + face];
      if (link & Link.Blocked || !encloses(points, cells, cell, cells[link])) continue;
      for (let edge = -1; edge < 6; edge++) {
        if (edge >= 0 && (EDGE[4 * edge] === face || EDGE[4 * edge + 1] === face)) continue;
        const planned = edge < 0 ? swaps.removeFaces(cell, face, 1) : swaps.removeEdge(cell, edge, 1);
        if (planned === Outcome.Unchanged || (planned === Outcome.Changed && !patch.isNearerDelaunay())) continue;
        return this.moves.commit(planned);
      }
    }
    return Outcome.Unchanged;
  }

  /** Gives each of the cell's vertices its one turn of the pass, for as long as the cell is poor. */
  private smooth(cell: number): Outcome {
    const { moves, pass } = this;
    const { cells, turns } = this.database;
    let result = Outcome.Unchanged;
    for (let k = 0; k < 4; k++) {
      const v = cells[cell + k];
      if (!this.isFresh(v) || turns[Turn.Words * v + Turn.Smoothed] === pass.number) continue;
      const outcome =
        pass.smoothing === 'relax' ? moves.relax(cell, k, pass.enough) : moves.optimise(cell, k, pass.enough);
      if (outcome === Outcome.Conflict) return outcome;
      turns[Turn.Words * v + Turn.Smoothed] = pass.number;
      if (outcome === Outcome.Unchanged) continue;
      result = outcome;
      this.record(pass.smoothing === 'relax' ? After.Relaxation : After.Other);
      if (this.qualityOf(cell) >= this.aim) break;
    }
    return result;
  }

  private mend(cell: number, quality: number): Outcome {
    const aim = this.aimAt(cell);
    if (quality >= aim) return Outcome.Unchanged;
    const goal = Math.max(betterThan(quality), quality + Math.ceil(this.pass.ambition * (aim - quality)));
    const outcome = this.repair.attempt(cell, goal);
    if (outcome === Outcome.Changed) this.record(After.Other);
    return outcome;
  }

  /** The aim, or less where the input keeps it out of reach. */
  private aimAt(cell: number): number {
    const { openings, sparing } = this.pass;
    if (!openings && !sparing) return this.aim;
    // A ceiling is an estimate, which a stubborn repair puts to the test.
    const heededUnder = openings && !(openings & Opening.Shake) ? this.aim : HOPELESS;
    const ceiling = ceilingOf(this.database, this.pass, cell);
    return ceiling < heededUnder ? Math.ceil(NEAR_CEILING * ceiling) : this.aim;
  }

  private isFresh(vertex: number): boolean {
    return this.database.turns[Turn.Words * vertex + Turn.Changed] >= this.since;
  }

  /** Only the usual measure is remembered. */
  private qualityOf(cell: number): number {
    if (this.pass.objective !== 'sine') return this.moves.qualityOf(cell);
    return (this.qualities[cell >> Cell.Shift] ||= this.moves.qualityOf(cell));
  }

  /** Notes the last change at its vertices. Only a swap's cells are queued, since swaps alone are sure to end soon. */
  private record(after: After): void {
    const { database, moves } = this;
    for (let i = 0; i < moves.touched.length; i++) {
      const cell = moves.touched.items[i];
      if (database.cells[cell] === Cell.Dead) continue;
      if (after !== After.Relaxation) this.qualities[cell >> Cell.Shift] = 0;
      for (let k = 0; k < 4; k++)
        database.turns[Turn.Words * database.cells[cell + k] + Turn.Changed] = this.pass.number;
      if (after === After.Swap && this.wants(cell)) database.enqueue(this.queue, cell);
    }
    moves.touched.length = 0;
  }
}

export const improveKernel = defineKernel<Pass>(
  'improve tetrahedra',
  128,
  (database, pass, queue) => new Improver(database, pass, queue!),
);
