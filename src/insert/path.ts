/** 2D: curves that follow each other smoothly, from one corner to the next or round a loop. */
import { Curve, type Curves } from '../geometry/planar/curves.js';
import { boxAround, BoxTree } from '../geometry/solid/box-tree.js';
import { cross, dot, minus, unit, type Vector } from '../geometry/solid/vectors.js';
import { distance, distanceTo, UP } from './flats.js';
import type { Contact } from './shape.js';

export interface Leg {
  curves: Curves;
  curve: number;
  isReversed: boolean;
}

/** The part of a leg between two of its parameters. */
interface Step {
  leg: Leg;
  from: number;
  to: number;
}

/** In radians: the most that a step turns. */
const STEP_TURN = 0.05;

/** It is cut into steps that are nearly straight. Its parameter grows by 1 along each. */
export class Path {
  readonly knots: Vector[];
  private readonly steps: Step[] = [];
  private readonly tree: BoxTree;

  constructor(
    legs: Leg[],
    readonly isLoop: boolean,
  ) {
    for (const leg of legs) {
      const { curves, curve, isReversed } = leg;
      const steps: Step[] = [];
      for (let start = 0; start < curves.get(curve, Curve.Last); start++) {
        const count = Math.ceil(curves.variation(curve, start, start + 1) / STEP_TURN) || 1;
        for (let i = 0; i < count; i++) steps.push({ leg, from: start + i / count, to: start + (i + 1) / count });
      }
      if (isReversed) steps.reverse();
      for (const step of steps) this.steps.push(isReversed ? { leg, from: step.to, to: step.from } : step);
    }
    this.knots = Array.from({ length: this.last + 1 }, (_, s) => this.at(s));
    const ends = this.steps.flatMap((_, i) => [i, i + 1]);
    this.tree = new BoxTree(Float64Array.from(this.knots.flat()), ends, 2);
  }

  get last(): number {
    return this.steps.length;
  }

  /** A loop goes on beyond its last parameter. */
  at(s: number): Vector {
    if (s > this.last) return this.at(s - this.last);
    const step = Math.min(Math.floor(s), this.last - 1);
    return this.jet(step, s - step)[0];
  }

  /** The parameter of the nearest point. */
  nearest(place: Vector, hint = 0): number {
    const gapOf = (step: number): number => distanceTo([this.knots[step], this.knots[step + 1]], place);
    let best = Math.min(Math.floor(hint), this.last - 1);
    let gap = gapOf(best);
    const consider = (step: number): boolean => {
      const isNearer = step >= 0 && step < this.last && gapOf(step) < gap;
      if (isNearer) [best, gap] = [step, gapOf(step)];
      return isNearer;
    };
    while (consider(best + 1) || consider(best - 1));
    this.tree.search(boxAround([place], gap), consider);

    const share = this.shareOn(best, place);
    if (share !== 0 && share !== 1) return best + share;
    const beside = share === 0 ? best - 1 : best + 1;
    const next = this.isLoop ? (beside + this.last) % this.last : beside;
    if (next < 0 || next >= this.last) return best + share;
    const other = next + this.shareOn(next, place);
    return distance(this.at(other), place) < distance(this.at(best + share), place) ? other : best + share;
  }

  /** The normal points to the right. */
  readonly guide = (place: Vector, hint: number): Contact => {
    const s = this.nearest(place, hint);
    const step = Math.min(Math.floor(s), this.last - 1);
    const [point, speed] = this.jet(step, s - step);
    const tangent = dot(speed, speed) > 0 ? speed : minus(this.knots[step + 1], this.knots[step]);
    return { point, normals: [unit(cross(tangent, UP))] };
  };

  private shareOn(step: number, place: Vector): number {
    let share = 0.5;
    for (let round = 0, change = 1; round < 20 && change > 1e-13; round++) {
      const [point, speed] = this.jet(step, share);
      const next = Math.min(1, Math.max(0, share + (dot(minus(place, point), speed) / dot(speed, speed) || 0)));
      [share, change] = [next, Math.abs(next - share)];
    }
    return share;
  }

  /** The point at a share of the way along a step, and its derivative. */
  private jet(step: number, share: number): [Vector, Vector] {
    const { leg, from, to } = this.steps[step];
    const { curves } = leg;
    curves.moveTo(leg.curve, from + share * (to - from));
    return [
      [curves.x, curves.y, 0],
      [curves.dx * (to - from), curves.dy * (to - from), 0],
    ];
  }
}
