/** The curves of a planar domain, in flat arrays that every thread can read. */
import { sharedDoubles } from '../../../threads/shared.js';

export const enum Shape {
  Line,
  /** Cubic polynomials, one for each unit of the parameter. */
  Cubic,
  Arc,
}

/** The words of a curve's record. */
export const enum Curve {
  Shape,
  /** Where its coefficients begin. */
  Offset,
  /** The parameter runs from 0 to this. */
  Last,
  /** The points at its ends, numbered from 0. `Start + 1` is `End`, and likewise below. */
  Start,
  End,
  /** How far a sharp corner's shelter reaches from each end; 0 at one that is only acute, and -1 at any other. */
  StartReach,
  EndReach,
  /** The curve may be split between these parameters. Beyond them lies the tip of a cusp. */
  SplitFrom,
  SplitTo,
  /** The end of its first piece, which tells the two edges at the seam of a closed curve apart. */
  FirstCut,
  Words,
}

/**
 * A line has the coefficients x, y, dx, dy. An arc has its centre, radius, first angle and span. A cubic has x and y
 * for each power from 0 to 3, for each interval.
 */
export interface CurveTable {
  records: Float64Array;
  coefficients: Float64Array;
  /** The number of points in the first mesh. */
  pointCount: number;
  /** 1 for each of those, from vertex 1, that holds a bent curve clear of the others. By default all of them do. */
  cuts?: Uint8Array;
  /**
   * For each curve on a periodic side, the one of it and its twin that is on the first side; -1 for any other. Twins
   * have the same parameter, and are cut where their original's shape says, so that rounding cannot part them.
   */
  originals?: Int32Array;
}

/** Collects curves into a table. */
export class CurveList {
  private readonly records: number[] = [];
  private readonly coefficients: number[] = [];

  add(shape: Shape, start: number, end: number, coefficients: number[]): void {
    const record = new Array<number>(Curve.Words).fill(0);
    record[Curve.Shape] = shape;
    record[Curve.Offset] = this.coefficients.length;
    record[Curve.Last] = record[Curve.SplitTo] = shape === Shape.Cubic ? coefficients.length / 8 : 1;
    record[Curve.Start] = start;
    record[Curve.End] = end;
    record[Curve.StartReach] = record[Curve.EndReach] = -1;
    this.records.push(...record);
    for (const value of coefficients) this.coefficients.push(value);
  }

  /** The curves in shared memory. */
  share(pointCount: number): Curves {
    const [records, coefficients] = [this.records, this.coefficients].map((values) => {
      const shared = sharedDoubles(values.length);
      shared.set(values);
      return shared;
    });
    return new Curves({ records, coefficients, pointCount });
  }
}

/** Tangents looked at in each interval of a cubic, which turns back at most twice. */
const SAMPLES = 16;
/** End tangents are taken this far inside, since a cubic's derivative may vanish at the very end. */
const INSET = 2 ** -24;

/** One thread's evaluator of a table. */
export class Curves {
  /** The point and the derivative that `moveTo` found. */
  x = 0.5;
  y = 0.5;
  dx = 0.5;
  dy = 0.5;

  constructor(readonly table: CurveTable) {}

  get(curve: number, word: Curve): number {
    return this.table.records[curve * Curve.Words + word];
  }

  set(curve: number, word: Curve, value: number): void {
    this.table.records[curve * Curve.Words + word] = value;
  }

  isStraight(curve: number): boolean {
    return this.get(curve, Curve.Shape) === Shape.Line;
  }

  maySplitAt(curve: number, t: number): boolean {
    return t >= this.get(curve, Curve.SplitFrom) && t <= this.get(curve, Curve.SplitTo);
  }

  forbidSplits(curve: number): void {
    this.set(curve, Curve.SplitFrom, Infinity);
  }

  isPeriodic(curve: number): boolean {
    return this.table.originals !== undefined && this.table.originals[curve] >= 0;
  }

  /** The curve whose shape decides where this one is cut. */
  originalOf(curve: number): number {
    return this.isPeriodic(curve) ? this.table.originals![curve] : curve;
  }

  /** The coefficients of an arc or a cubic between two rising parameters. Each part of an interval becomes a whole one. */
  between(curve: number, from: number, to: number): number[] {
    const coefficients: number[] = [];
    for (let interval = Math.floor(from); interval < to; interval++) {
      const at = this.get(curve, Curve.Offset) + 8 * interval;
      const c = this.table.coefficients.subarray(at, at + 8);
      const start = Math.max(from, interval);
      const [u, scale] = [start - interval, Math.min(to, interval + 1) - start];
      if (this.get(curve, Curve.Shape) === Shape.Arc) return [c[0], c[1], c[2], c[3] + u * c[4], scale * c[4]];
      this.moveTo(curve, start);
      const squares = [0, 1].map((axis) => scale ** 2 * (c[4 + axis] + 3 * u * c[6 + axis]));
      coefficients.push(
        this.x,
        this.y,
        scale * this.dx,
        scale * this.dy,
        ...squares,
        scale ** 3 * c[6],
        scale ** 3 * c[7],
      );
    }
    return coefficients;
  }

  moveTo(curve: number, t: number): void {
    const c = this.table.coefficients;
    const shape = this.get(curve, Curve.Shape);
    let at = this.get(curve, Curve.Offset);
    if (shape === Shape.Line) {
      this.dx = c[at + 2];
      this.dy = c[at + 3];
      this.x = c[at] + t * this.dx;
      this.y = c[at + 1] + t * this.dy;
    } else if (shape === Shape.Arc) {
      const angle = c[at + 3] + t * c[at + 4];
      const x = c[at + 2] * Math.cos(angle);
      const y = c[at + 2] * Math.sin(angle);
      this.x = c[at] + x;
      this.y = c[at + 1] + y;
      this.dx = -y * c[at + 4];
      this.dy = x * c[at + 4];
    } else {
      const interval = Math.min(Math.floor(t), this.get(curve, Curve.Last) - 1);
      const u = t - interval;
      at += 8 * interval;
      this.x = c[at] + u * (c[at + 2] + u * (c[at + 4] + u * c[at + 6]));
      this.y = c[at + 1] + u * (c[at + 3] + u * (c[at + 5] + u * c[at + 7]));
      this.dx = c[at + 2] + u * (2 * c[at + 4] + 3 * u * c[at + 6]);
      this.dy = c[at + 3] + u * (2 * c[at + 5] + 3 * u * c[at + 7]);
    }
  }

  /** The direction of the tangent just after `from`, on the way to `to`, in radians. */
  heading(curve: number, from: number, to: number): number {
    this.moveTo(curve, from + INSET * (to - from));
    return to > from ? Math.atan2(this.dy, this.dx) : Math.atan2(-this.dy, -this.dx);
  }

  /** How many samples resolve the stretch between two parameters. */
  samples(from: number, to: number): number {
    return SAMPLES * Math.ceil(Math.abs(to - from));
  }

  /** The total angle through which the tangent turns, left and right alike, between two rising parameters. */
  variation(curve: number, from: number, to: number): number {
    return this.isStraight(curve) ? 0 : this.turn(curve, from, to, Infinity);
  }

  /** The parameter at which the variation since `from` reaches an angle, which must be less than that up to `to`. */
  afterTurning(curve: number, from: number, to: number, angle: number): number {
    return this.turn(curve, from, to, angle);
  }

  /** Moves to where the curve is `radius` from (x, y), between a parameter nearer than that and one farther. */
  moveToRadius(curve: number, near: number, far: number, x: number, y: number, radius: number): number {
    let t = (near + far) / 2;
    // Newton's method, kept inside a shrinking bracket.
    for (let step = 0; step < 60; step++) {
      this.moveTo(curve, t);
      const distance = Math.sqrt((this.x - x) ** 2 + (this.y - y) ** 2);
      if (Math.abs(distance - radius) <= 1e-14 * radius) return t;
      if (distance < radius) near = t;
      else far = t;
      const next = t + ((radius - distance) * distance) / ((this.x - x) * this.dx + (this.y - y) * this.dy);
      if (next === t) return t;
      t = (next - near) * (next - far) < 0 ? next : (near + far) / 2;
    }
    this.moveTo(curve, t);
    return t;
  }

  /** Adds up the turning. Returns the parameter where it passes `limit`, or else the total. */
  private turn(curve: number, from: number, to: number, limit: number): number {
    const count = this.samples(from, to);
    let previous = this.heading(curve, from, to);
    let total = 0;
    for (let i = 1; i <= count; i++) {
      const t = from + ((to - from) * i) / count;
      const heading = this.heading(curve, t, from) + Math.PI;
      const step = Math.abs(turnBetween(previous, heading));
      total += step;
      if (total > limit) return t - ((total - limit) / step) * ((to - from) / count);
      previous = heading;
    }
    return total;
  }
}

/** The signed angle from one direction to another, from -π to π. */
export function turnBetween(from: number, to: number): number {
  return to - from - 2 * Math.PI * Math.round((to - from) / (2 * Math.PI));
}

/**
 * The number with the fewest binary digits in the middle third between two radii. Curves that leave a corner together
 * are cut at these radii, so their vertices lie on common shells and do not crowd each other.
 */
export function shellBetween(near: number, far: number): number {
  const third = (far - near) / 3;
  if (!(third > 0)) return near;
  for (let step = 2 ** Math.ceil(Math.log2(far)); ; step /= 2) {
    const radius = Math.ceil((near + third) / step) * step;
    if (!(radius > far - third)) return radius;
  }
}
