/**
 * Gets a cell out of a local optimum. An opening move may leave worse cells than it found. Swaps and smoothing then
 * work on those, and unless all of them end up better than the first cell was, everything is undone.
 */
import { Outcome } from '../../threads/scheduler.js';
import type { Database } from '../mesh/database.js';
import { IntList } from '../mesh/int-list.js';
import { EDGE, Kind, kindOf, NONE, Point } from '../mesh/layout.js';
import { scramble } from '../geometry/scramble.js';
import { distanceSquared } from '../mesh/shapes.js';
import { type Moves, Site } from './moves.js';
import { betterThan, QUALITY_SCALE } from './shape-quality.js';

/** The opening moves that a repair may try, as bits. */
export const enum Opening {
  Swap = 1,
  Contraction = 2,
  Insertion = 4,
  /** Insertion in the longest edge alone, if that is far longer than the length scale. */
  Bisection = 8,
  /** A push on a vertex. With it, every opening is tried harder, and a little differently in each pass. */
  Shake = 16,
  Usual = Swap | Contraction | Insertion,
}

export interface Effort {
  openings: number;
  /** The quality that smoothing heads for. */
  enough: number;
  /** The pass's number, which seeds the pushes. */
  number: number;
}

/** The most changes that follow an opening move, the share of the goal that it may sink to, and how many of them may sink too. */
const USUAL = { steps: 8, dip: 0.4, detours: 0 };
const STUBBORN = { steps: 25, dip: 0.2, detours: 3 };
const SHAKES = 8;
/** In length scales. */
const LONG_EDGE = 2.7;

export class Repair {
  /** Cells of the open trial that were under the goal when they were last touched. */
  private readonly debts = new IntList();
  private readonly reach: typeof USUAL;
  private goal = 0;
  private random = 0;

  constructor(
    private readonly database: Database,
    private readonly moves: Moves,
    private readonly effort: Effort,
  ) {
    this.reach = effort.openings & (Opening.Shake | Opening.Bisection) ? STUBBORN : USUAL;
  }

  /** Replaces a held cell, and some round it, by cells that all reach `goal`. */
  attempt(cell: number, goal: number): Outcome {
    const { moves } = this;
    const { openings } = this.effort;
    const least = Math.ceil(this.reach.dip * goal);
    this.goal = goal;
    this.random = this.effort.number;
    let outcome = Outcome.Unchanged;
    if (openings & Opening.Bisection) {
      const edge = this.longEdge(cell);
      if (edge !== NONE) outcome = this.insert(cell, edge, true, 1);
    }
    for (let i = 0; openings & Opening.Contraction && i < 12 && outcome === Outcome.Unchanged; i++) {
      this.begin();
      outcome = this.settle(this.contract(cell, i, least));
    }
    for (let edge = 0; openings & Opening.Swap && edge < 6 && outcome === Outcome.Unchanged; edge++) {
      this.begin();
      outcome = this.settle(moves.commit(moves.swaps.removeEdge(cell, edge, least)));
    }
    for (let i = 0; openings & Opening.Shake && i < SHAKES && outcome === Outcome.Unchanged; i++) {
      this.begin();
      outcome = this.settle(moves.shake(cell, i & 3, least, this.draw()));
    }
    for (let edge = 0; openings & Opening.Insertion && edge < 6 && outcome === Outcome.Unchanged; edge++) {
      outcome = this.insert(cell, edge, false, least);
    }
    for (let site = 0; openings & Opening.Insertion && site <= Site.Inside && outcome === Outcome.Unchanged; site++) {
      outcome = this.insert(cell, site, true, least);
    }
    return outcome;
  }

  /** @param arrow One of the cell's 12 directed edges. */
  private contract(cell: number, arrow: number, least: number): Outcome {
    const { cells } = this.database;
    const from = 4 * (arrow >> 1) + (arrow & 1);
    return this.moves.contract(cell, cells[cell + EDGE[from]], cells[cell + EDGE[from ^ 1]], least);
  }

  private insert(cell: number, site: number, wide: boolean, least: number): Outcome {
    const { openings, enough } = this.effort;
    this.begin();
    const opened = this.moves.insert(cell, site, wide, least, enough, openings & Opening.Shake ? this.draw() : 0);
    // A bisection is for the sake of later changes, so it need only do no harm.
    for (let i = 0, { retired } = this.moves.trial; openings & Opening.Bisection && i < retired.length; i++) {
      this.goal = Math.min(this.goal, betterThan(this.moves.qualityOf(retired.items[i])));
    }
    return this.settle(opened);
  }

  /** The cell's longest edge, if it is long beside the length scale at one of its free vertices; or `NONE`. */
  private longEdge(cell: number): number {
    const { cells, points, labels } = this.database;
    let longest = Infinity;
    for (let k = 0; k < 4; k++) {
      const v = cells[cell + k];
      if (kindOf(labels[v]) === Kind.Free) longest = Math.min(longest, points[(v << Point.Shift) + Point.Size]);
    }
    longest = (LONG_EDGE * longest) ** 2;
    let found = NONE;
    for (let edge = 0; edge < 6; edge++) {
      const length = distanceSquared(points, cells[cell + EDGE[4 * edge]], cells[cell + EDGE[4 * edge + 1]]);
      if (length <= longest) continue;
      longest = length;
      found = edge;
    }
    return found;
  }

  private draw(): number {
    return (this.random = scramble(this.random));
  }

  private begin(): void {
    this.moves.touched.length = this.debts.length = 0;
    this.moves.trial.begin();
  }

  /** Follows up an opening move, and ends its trial. */
  private settle(outcome: Outcome): Outcome {
    const { trial, touched } = this.moves;
    for (let left = this.reach.steps, detours = this.reach.detours, seen = 0; outcome === Outcome.Changed; left--) {
      for (; seen < touched.length; seen++) this.debts.push(touched.items[seen]);
      const cell = this.worstDebt();
      if (cell === NONE) {
        trial.keep();
        return Outcome.Changed;
      }
      if (this.debts.length > 2 * left) outcome = Outcome.Unchanged;
      else if ((outcome = this.raise(cell, left)) === Outcome.Unchanged && detours-- > 0) outcome = this.detour(cell);
    }
    trial.undo();
    touched.length = 0;
    return outcome;
  }

  /** Contracts, removes or splits one of a cell's edges, drawn at random, even at a loss. */
  private detour(cell: number): Outcome {
    const { moves } = this;
    const least = Math.ceil(2 * this.reach.dip * this.goal);
    let outcome = Outcome.Unchanged;
    for (let i = 0, first = this.draw() >>> 8; i < 24 && outcome === Outcome.Unchanged; i++) {
      const move = (first + i) % 24;
      if (move < 12) outcome = this.contract(cell, move, least);
      else if (move < 18) outcome = moves.commit(moves.swaps.removeEdge(cell, move - 12, least));
      else outcome = moves.insert(cell, move - 18, this.draw() < 0, least, this.effort.enough, this.draw());
    }
    return outcome;
  }

  /** Strikes out the debts that are paid or gone, and returns the worst of the rest, or `NONE`. */
  private worstDebt(): number {
    const { items, length } = this.debts;
    let worst = NONE;
    let lowest = QUALITY_SCALE;
    this.debts.length = 0;
    for (let i = 0; i < length; i++) {
      const cell = items[i];
      if (this.database.isRetired(cell)) continue;
      const quality = this.moves.qualityOf(cell);
      if (quality >= this.goal) continue;
      let at = 0;
      while (at < this.debts.length && items[at] !== cell) at++;
      if (at === this.debts.length) items[this.debts.length++] = cell;
      if (quality >= lowest) continue;
      lowest = quality;
      worst = cell;
    }
    return worst;
  }

  /** Makes the first change that raises a cell. The corner that goes first varies, so that all get their turn. */
  private raise(cell: number, firstCorner: number): Outcome {
    const { moves } = this;
    const { openings, enough } = this.effort;
    const least = betterThan(moves.qualityOf(cell));
    let outcome = Outcome.Unchanged;
    for (let k = 0; openings !== Opening.Swap && k < 4 && outcome === Outcome.Unchanged; k++) {
      outcome = moves.optimise(cell, (firstCorner + k) & 3, enough);
    }
    for (let edge = 0; edge < 6 && outcome === Outcome.Unchanged; edge++) {
      outcome = moves.commit(moves.swaps.removeEdge(cell, edge, least));
    }
    for (let face = 0; face < 4 && outcome === Outcome.Unchanged; face++) {
      outcome = moves.commit(moves.swaps.removeFaces(cell, face, least));
    }
    for (let i = 0; openings & Opening.Shake && i < 12 && outcome === Outcome.Unchanged; i++) {
      outcome = this.contract(cell, i, least);
    }
    return outcome;
  }
}
