/** A curve without layers, as the way of the column at the end of a wall. */
import { NONE } from '../geometry/planar/linked-triangles.js';
import { gapOf, type Mark, type Tracing, type Track } from './chords.js';

/** A step needs this many times its length of free curve, since another column may come from the far end. */
const ROOM = 2.2;

/** On an inner boundary the columns of both sides share one rail, and so their vertices. */
export class Rail {
  /** The number of steps that it has taken from its end of the curve. */
  private steps = 0;
  /** On a periodic side, the rail on the other, which takes the same steps. */
  twin?: Rail;

  constructor(
    private readonly tracing: Tracing,
    readonly track: Track,
    private readonly fromStart: boolean,
  ) {}

  /** The unit tangent after so many steps, pointing on. */
  heading(step: number): number[] {
    const { curves } = this.tracing;
    const angle = curves.heading(this.track.curve, this.mark(step).t, this.mark(step + 1).t);
    return [Math.cos(angle), Math.sin(angle)];
  }

  /** The vertex that lies a length beyond that of a step, or `NONE` if there is no room. It displaces those in its way. */
  advance(step: number, length: number): number {
    if (step < this.steps) return this.mark(step + 1).vertex;
    const { xy, curves } = this.tracing;
    const { curve } = this.track;
    const here = this.mark(step);
    let next = step + 1;
    for (; gapOf(xy, here.vertex, this.mark(next).vertex) < ROOM * length; next++) {
      if (this.mark(next).pinned) return NONE;
    }
    const at = 2 * here.vertex;
    const t = curves.moveToRadius(curve, here.t, this.mark(next).t, xy[at], xy[at + 1], length);
    if (t === here.t || !curves.maySplitAt(curve, t)) return NONE;
    this.twin?.stepTo(t, next);
    return this.stepTo(t, next);
  }

  /** Takes a step to a parameter, in place of the marks before `next`. */
  private stepTo(t: number, next: number): number {
    const { xy, curves } = this.tracing;
    curves.moveTo(this.track.curve, t);
    const vertex = xy.push(curves.x, curves.y) / 2 - 1;
    this.replace(++this.steps, next, [{ vertex, t, pinned: true }]);
    return vertex;
  }

  /** Takes back any step beyond so many, and returns whether there was one. */
  withdraw(steps: number): boolean {
    if (this.steps <= steps) return false;
    this.replace(steps + 1, this.steps + 1, []);
    this.steps = steps;
    this.twin?.withdraw(steps);
    return true;
  }

  private mark(index: number): Mark {
    return this.track.marks.at(this.fromStart ? index : -1 - index)!;
  }

  private replace(from: number, to: number, others: Mark[]): void {
    const { marks } = this.track;
    marks.splice(this.fromStart ? from : marks.length - to, to - from, ...others);
  }
}
