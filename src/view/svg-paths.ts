/** Outlines as SVG path data. They are clipped here in doubles, since a viewer's floats cannot take a deep zoom. */

/** Left, bottom, right, top, in the model's coordinates. */
export type Window = [number, number, number, number];

/** Path coordinates are whole numbers, so many to a pixel. */
export const UNITS = 10;
/** The clipped edges lie this far outside the picture. */
const MARGIN = 20 * UNITS;
const MOST_CHORDS = 256;

/** Collects one outline at a time. */
export class Pen {
  /** x and y by turns, in path units. */
  private trail: number[] = [];
  private readonly scale: number;
  private readonly limits: number[];

  constructor(
    private readonly window: Window,
    width: number,
    height: number,
  ) {
    this.scale = (UNITS * width) / (window[2] - window[0]);
    this.limits = [UNITS * width + MARGIN, UNITS * height + MARGIN];
  }

  to(points: Float64Array, at: number): this {
    this.trail.push(this.x(points[at]), this.y(points[at + 1]));
    return this;
  }

  /** Adds the inner points of the parabola from a through `middle` to b, which are offsets in `points`. */
  bend(points: Float64Array, a: number, middle: number, b: number): this {
    const [x, y] = [this.x(points[a]), this.y(points[a + 1])];
    const [dx, dy] = [this.x(points[b]) - x, this.y(points[b + 1]) - y];
    const [bulgeX, bulgeY] = [this.x(points[middle]) - x - dx / 2, this.y(points[middle + 1]) - y - dy / 2];
    const chords = Math.min(Math.ceil(Math.sqrt(Math.hypot(bulgeX, bulgeY))), MOST_CHORDS);
    for (let i = 1; i < chords; i++) {
      const t = i / chords;
      this.trail.push(x + t * (dx + 4 * (1 - t) * bulgeX), y + t * (dy + 4 * (1 - t) * bulgeY));
    }
    return this;
  }

  /** Ends the outline. Returns its path, which is empty if it is out of sight. */
  lift(closed: boolean): string {
    let { trail } = this;
    this.trail = [];
    for (const axis of [0, 1]) {
      trail = clip(trail, closed, axis, -MARGIN, -1);
      trail = clip(trail, closed, axis, this.limits[axis], 1);
    }
    if (!trail.length) return '';
    const whole = trail.map(Math.round);
    let path = `M${whole[0]} ${whole[1]}l`;
    for (let i = 2; i < whole.length; i++) {
      const step = whole[i] - whole[i - 2];
      path += i > 2 && step >= 0 ? ` ${step}` : step;
    }
    return closed ? `${path}z` : path;
  }

  private x(x: number): number {
    return (x - this.window[0]) * this.scale;
  }

  private y(y: number): number {
    return (this.window[3] - y) * this.scale;
  }
}

/** Cuts off what lies beyond `limit` on an axis, in the direction of `sign`. */
function clip(trail: number[], closed: boolean, axis: number, limit: number, sign: number): number[] {
  const beyond = (at: number): number => sign * (trail[at + axis] - limit);
  let at = 0;
  while (at < trail.length && beyond(at) <= 0) at += 2;
  if (at === trail.length) return trail;
  const kept: number[] = [];
  for (let a = 0; a < trail.length; a += 2) {
    const b = (a + 2) % trail.length;
    if (beyond(a) <= 0) kept.push(trail[a], trail[a + 1]);
    if ((!closed && b === 0) || beyond(a) <= 0 === beyond(b) <= 0) continue;
    const t = beyond(a) / (beyond(a) - beyond(b));
    kept.push(trail[a] + t * (trail[b] - trail[a]), trail[a + 1] + t * (trail[b + 1] - trail[a + 1]));
  }
  return kept;
}
