/** One vertex with its triangles, and the trial of other places for it: in the plane, or along its curve. */
import { PARAMETER } from '../../delaunay/planar/boundary.js';
import { MOST_NEIGHBOURS } from '../../delaunay/planar/ring.js';
import type { Curves } from '../../geometry/planar/curves.js';
import { NONE, Point } from '../../mesh/layout.js';
import { TriangleShape } from './shape.js';

/** The rounded area of a triangle whose cotangents are under this has the true sign. */
const FLAT = 1e12;

export class Star {
  vertex = 0;
  count = 0;
  /** The other two corners of each triangle, counter-clockwise. */
  readonly rim = new Int32Array(2 * MOST_NEIGHBOURS);
  /** The curve that the vertex slides on, or `NONE`, and the parameters of its two neighbours there. */
  curve = NONE;
  private readonly bounds = new Float64Array(2);
  /** The move that `tryStep` takes a share of. */
  readonly step = new Float64Array(2);

  /** What `assess` found: the extreme cotangents, and the greatest area. */
  sharpest = 0.5;
  bluntest = 0.5;
  largest = 0.5;
  /** How many triangles have an angle under the goal, and the sum of the squared excesses of the cotangents. */
  misses = 0;
  penalty = 0.5;

  /** What `differentiate` found: the cotangent of each angle, and x and y of its gradient. */
  readonly values = new Float64Array(3 * MOST_NEIGHBOURS);
  readonly gradients = new Float64Array(6 * MOST_NEIGHBOURS);

  private readonly shape = new TriangleShape();
  /** x, y and the parameter of the place that steps start from, then the curve's derivative there. */
  private readonly home = new Float64Array(5);

  /** @param goal A cotangent. */
  constructor(
    readonly points: Float64Array,
    private readonly curves: Curves,
    readonly goal: number,
  ) {}

  begin(vertex: number, curve: number): void {
    this.vertex = vertex;
    this.curve = curve;
    this.bounds[0] = this.bounds[1] = NaN;
    this.count = 0;
  }

  /** Keeps a sliding vertex from passing a neighbour with this parameter. */
  bound(t: number): void {
    this.bounds[t < this.points[(this.vertex << Point.Shift) + PARAMETER] ? 0 : 1] = t;
  }

  add(from: number, to: number): void {
    this.rim[2 * this.count] = from;
    this.rim[2 * this.count++ + 1] = to;
  }

  /** Makes the vertex's present place the one that steps start from. */
  settle(): void {
    const { home, points, curves } = this;
    for (let k = 0; k <= PARAMETER; k++) home[k] = points[(this.vertex << Point.Shift) + k];
    if (this.curve === NONE) return;
    curves.moveTo(this.curve, home[PARAMETER]);
    home[3] = curves.dx;
    home[4] = curves.dy;
  }

  goHome(): void {
    for (let k = 0; k <= PARAMETER; k++) this.points[(this.vertex << Point.Shift) + k] = this.home[k];
  }

  /** Moves by `step`, halved so many times, and assesses the place. False if the mesh would not be valid. */
  tryStep(halvings: number): boolean {
    const { home, points, curves, step, bounds } = this;
    const p = this.vertex << Point.Shift;
    const share = 1 / (1 << halvings);
    if (this.curve === NONE) {
      points[p] = home[0] + share * step[0];
      points[p + 1] = home[1] + share * step[1];
    } else {
      const along = (step[0] * home[3] + step[1] * home[4]) / (home[3] * home[3] + home[4] * home[4]);
      const t = home[PARAMETER] + share * along;
      if (!((t - bounds[0]) * (t - bounds[1]) < 0)) return false;
      curves.moveTo(this.curve, t);
      points[p] = curves.x;
      points[p + 1] = curves.y;
      points[p + PARAMETER] = t;
    }
    this.assess();
    return this.sharpest < FLAT;
  }

  assess(): void {
    const { shape, rim, goal } = this;
    // prettier-ignore
    let sharpest = 0, bluntest = 1, largest = 0, penalty = 0, misses = 0;
    for (let i = 0; i < this.count; i++) {
      shape.measure(this.points, this.vertex, rim[2 * i], rim[2 * i + 1]);
      if (shape.sharpest > sharpest) sharpest = shape.sharpest;
      if (shape.bluntest < bluntest) bluntest = shape.bluntest;
      if (shape.area > largest) largest = shape.area;
      if (shape.sharpest <= goal) continue;
      misses++;
      for (let k = 0; k < 3; k++) {
        const excess = shape.cotangents[k] - goal;
        if (excess > 0) penalty += excess * excess;
      }
    }
    this.sharpest = sharpest;
    this.bluntest = bluntest;
    this.largest = largest;
    this.penalty = penalty;
    this.misses = misses;
  }

  /** Fills `values` and `gradients` at the settled place. On a curve, a gradient is its part along the tangent. */
  differentiate(): void {
    const { points: x, rim, values, gradients, home } = this;
    const p = this.vertex << Point.Shift;
    for (let i = 0; i < this.count; i++) {
      // prettier-ignore
      const a = rim[2 * i] << Point.Shift, b = rim[2 * i + 1] << Point.Shift,
        ux = x[a] - x[p], uy = x[a + 1] - x[p + 1], vx = x[b] - x[p], vy = x[b + 1] - x[p + 1],
        wx = vx - ux, wy = vy - uy, inverse = 1 / (ux * vy - uy * vx);
      // Each cotangent is a dot product over the cross product, whose gradient is (-wy, wx).
      for (let k = 0; k < 3; k++) {
        const value = (k === 0 ? ux * vx + uy * vy : k === 1 ? -(ux * wx + uy * wy) : vx * wx + vy * wy) * inverse;
        values[3 * i + k] = value;
        gradients[6 * i + 2 * k] = ((k === 0 ? -(ux + vx) : k === 1 ? wx : -wx) + value * wy) * inverse;
        gradients[6 * i + 2 * k + 1] = ((k === 0 ? -(uy + vy) : k === 1 ? wy : -wy) - value * wx) * inverse;
      }
    }
    if (this.curve === NONE) return;
    for (let at = 0; at < 6 * this.count; at += 2) {
      const along = (gradients[at] * home[3] + gradients[at + 1] * home[4]) / (home[3] * home[3] + home[4] * home[4]);
      gradients[at] = along * home[3];
      gradients[at + 1] = along * home[4];
    }
  }

  /** Sets `step` to reach the mean of the neighbours. */
  aimAtCentre(): void {
    const { points, rim, step, home } = this;
    step[0] = step[1] = 0;
    for (let i = 0; i < 2 * this.count; i++) {
      step[0] += points[rim[i] << Point.Shift] - home[0];
      step[1] += points[(rim[i] << Point.Shift) + 1] - home[1];
    }
    step[0] /= 2 * this.count;
    step[1] /= 2 * this.count;
  }

  /**
   * Takes one damped Gauss-Newton step on the penalty. Unlike the least angle it is smooth, so that vertices which move
   * in turn do not jam. True if it fell by more than a little.
   */
  relax(): boolean {
    this.assess();
    const { penalty, values, gradients, step, goal } = this;
    if (penalty === 0) return false;
    this.settle();
    this.differentiate();
    // prettier-ignore
    let xx = 0, xy = 0, yy = 0, rx = 0, ry = 0;
    for (let i = 0; i < 3 * this.count; i++) {
      // prettier-ignore
      const excess = values[i] - goal, gx = gradients[2 * i], gy = gradients[2 * i + 1];
      if (!(excess > 0)) continue;
      xx += gx * gx;
      xy += gx * gy;
      yy += gy * gy;
      rx -= excess * gx;
      ry -= excess * gy;
    }
    const damping = 0.01 * (xx + yy);
    xx += damping;
    yy += damping;
    step[0] = (yy * rx - xy * ry) / (xx * yy - xy * xy);
    step[1] = (xx * ry - xy * rx) / (xx * yy - xy * xy);
    for (let halvings = 0; halvings < 4; halvings++) {
      if (this.tryStep(halvings) && this.penalty < penalty) return this.penalty < 0.99 * penalty;
    }
    this.goHome();
    return false;
  }
}
