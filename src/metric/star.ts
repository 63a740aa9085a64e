/** One vertex with its triangles, and the cost of other places for it. Steps are taken in the frame of its metric. */
import { PARAMETER } from '../delaunay/planar/boundary.js';
import { MOST_NEIGHBOURS } from '../delaunay/planar/ring.js';
import type { Curves } from '../geometry/planar/curves.js';
import { NONE, Point } from '../mesh/layout.js';
import { Ellipse } from './ellipse.js';
import type { Fan } from './fan.js';
import { type Gauge, LONGEST, MARGIN, Root, SHORTEST } from './gauge.js';

/** The weight of a column's slant, against that of the squared strains of the edges. */
const ALIGNMENT = 0.25;
/** The weight of the fourth powers of the strains. */
const QUARTIC = 8;
/** When polishing: the most that an edge out of range costs, and the weight of a shortfall in an angle's sine. */
const OUT_OF_RANGE = 2.7;
const TOO_SHARP = 3;
/** A neighbour is in the vertex's column if it is to the side by less than this share of the star's half-width. */
const REACH = 0.5;
/** No move takes a triangle under this quality, or further under it. */
const FAIR = 0.08;
/** The same beside an edge over `HOPELESS`, such as a kept wall leaves, whose pull would flatten every triangle. */
const FAIR_IF_HOPELESS = 0.4;
const HOPELESS = 2.5;

export class Star {
  vertex = 0;
  /** The curve that the vertex slides on, or `NONE`, and the parameters of its two neighbours there. */
  curve = NONE;
  readonly bounds = new Float64Array(2);
  readonly neighbours = new Int32Array(MOST_NEIGHBOURS + 1);
  count = 0;
  /** The move that `tryStep` makes, along the short axis and along the long one. */
  across = 0.5;
  along = 0.5;
  /** After `assess`. The faults are the part of the cost that comes from missed targets. */
  cost = 0.5;
  faults = 0.5;

  private readonly axes = new Ellipse();
  /** x, y and the parameter of the place that steps start from, its root, and the curve's derivative there. */
  private readonly home = new Float64Array(8);
  /** The neighbour in the column on each side, or `NONE`, and its distance along the short axis. */
  private readonly column = new Int32Array(2);
  private readonly heights = new Float64Array(2);
  private leastQuality = 0.5;
  private longest = 0.5;

  /** @param goal When polishing, the sine of the least angle wanted; otherwise `NONE`. */
  constructor(
    private readonly points: Float64Array,
    private readonly roots: Float64Array,
    private readonly gauge: Gauge,
    private readonly fan: Fan,
    private readonly curves: Curves,
    private readonly goal: number,
  ) {}

  /** Makes the vertex's present place the one that steps start from, and assesses it. */
  settle(): void {
    const { home, points, roots, axes, curves } = this;
    const at = this.vertex << Point.Shift;
    for (let k = 0; k < 3; k++) {
      home[k] = points[at + k];
      home[3 + k] = roots[at + k];
    }
    const gap = axes.turnTo(home[3], home[4], home[5]);
    axes.short = 1 / ((home[3] + home[5]) / 2 + gap);
    axes.long = 1 / ((home[3] + home[5]) / 2 - gap);
    if (this.curve !== NONE) {
      curves.moveTo(this.curve, home[PARAMETER]);
      home[6] = (curves.dx * axes.cos + curves.dy * axes.sin) / axes.short;
      home[7] = (curves.dy * axes.cos - curves.dx * axes.sin) / axes.long;
    }
    this.findColumn();
    this.assess();
    this.leastQuality = NONE;
  }

  goHome(): void {
    const at = this.vertex << Point.Shift;
    for (let k = 0; k < 3; k++) {
      this.points[at + k] = this.home[k];
      this.roots[at + k] = this.home[3 + k];
    }
  }

  private findColumn(): void {
    const { points, home, neighbours, column, heights } = this;
    const { cos, sin } = this.axes;
    let width = 0;
    for (let i = 0; i < this.count; i++) {
      const at = neighbours[i] << Point.Shift;
      width = Math.max(width, Math.abs((points[at + 1] - home[1]) * cos - (points[at] - home[0]) * sin));
    }
    for (let side = 0; side < 2; side++) {
      let least = Infinity;
      column[side] = NONE;
      for (let i = 0; i < this.count; i++) {
        // prettier-ignore
        const at = neighbours[i] << Point.Shift, dx = points[at] - home[0], dy = points[at + 1] - home[1],
          height = (dx * cos + dy * sin) * (2 * side - 1), offset = Math.abs(dy * cos - dx * sin);
        if (height <= 0 || offset > REACH * width || offset >= least * height) continue;
        least = offset / height;
        column[side] = neighbours[i];
        heights[side] = height;
      }
    }
  }

  /** The tangent of the angle in the plane between the short axis and the edge to a neighbour in the column. */
  private slant(side: number): number {
    const { points, axes } = this;
    const at = this.vertex << Point.Shift;
    const to = this.column[side] << Point.Shift;
    return ((points[to + 1] - points[at + 1]) * axes.cos - (points[to] - points[at]) * axes.sin) / this.heights[side];
  }

  /** Nothing for a round metric, whose axes mean nothing. */
  private alignment(): number {
    return ALIGNMENT * (1 - this.axes.short / this.axes.long);
  }

  private assess(): void {
    const { gauge, fan, goal, vertex } = this;
    let cost = 0;
    let faults = 0;
    this.longest = 0;
    for (let i = 0; i < this.count; i++) {
      const length = gauge.length(vertex, this.neighbours[i]);
      if (length > this.longest) this.longest = length;
      // Nearly the square of the logarithm, but bounded.
      const strain = ((2 * (length - 1)) / (length + 1)) ** 2;
      cost += strain + QUARTIC * strain * strain;
      if (goal === NONE) continue;
      const excess = Math.max(1 - LONGEST / MARGIN / length, 1 - length / (SHORTEST * MARGIN), 0);
      faults += (OUT_OF_RANGE * excess) / (excess + 0.05);
    }
    for (let i = 0; i < fan.count && goal > 0; i++) {
      gauge.shape(vertex, fan.starts[i], fan.ends[i]);
      faults += TOO_SHARP * Math.max(MARGIN * goal - gauge.sine, 0);
    }
    let slants = 1;
    for (let side = 0; side < 2; side++) if (this.column[side] !== NONE) slants *= 1 + this.slant(side) ** 2;
    this.cost = cost + faults + this.alignment() * Math.log(slants);
    this.faults = faults;
  }

  /** Sets the move to a Gauss-Newton step on the lengths and the slants. */
  aim(): void {
    const { gauge, axes, home } = this;
    // prettier-ignore
    let xx = 0, xy = 0, yy = 0, fx = 0, fy = 0;
    for (let i = 0; i < this.count; i++) {
      // prettier-ignore
      const length = gauge.length(this.vertex, this.neighbours[i]), strain = (2 * (length - 1)) / (length + 1),
        square = gauge.x * gauge.x + gauge.y * gauge.y,
        gx = (gauge.x * axes.cos + gauge.y * axes.sin) / square, gy = (gauge.y * axes.cos - gauge.x * axes.sin) / square,
        force = strain * (1 + 2 * QUARTIC * strain * strain), stiffness = 1 + 6 * QUARTIC * strain * strain;
      xx += stiffness * gx * gx;
      xy += stiffness * gx * gy;
      yy += stiffness * gy * gy;
      fx += force * gx;
      fy += force * gy;
    }
    for (let side = 0; side < 2; side++) {
      if (this.column[side] === NONE) continue;
      // prettier-ignore
      const slant = this.slant(side), gy = axes.long / this.heights[side], weight = this.alignment() / (1 + slant * slant);
      yy += weight * gy * gy;
      fy += weight * slant * gy;
    }
    if (this.curve === NONE) {
      this.across = (yy * fx - xy * fy) / (xx * yy - xy * xy);
      this.along = (xx * fy - xy * fx) / (xx * yy - xy * xy);
      return;
    }
    // prettier-ignore
    const tx = home[6], ty = home[7], step = (fx * tx + fy * ty) / (xx * tx * tx + 2 * xy * tx * ty + yy * ty * ty);
    this.across = step * tx;
    this.along = step * ty;
  }

  /** Whether the move is shorter than this in the metric, and changes a slant by less than ten times that. */
  isUnder(length: number): boolean {
    const { across, along, axes } = this;
    return across * across + along * along < length * length && Math.abs(along) * axes.long < 10 * length * axes.short;
  }

  /** Makes the move if it leads to a valid place that costs less than `bound`. Otherwise the vertex goes home. */
  tryStep(bound: number): boolean {
    if (this.place() && this.carryRoot()) {
      this.assess();
      if (this.cost < bound && this.keepsShape()) return true;
    }
    this.goHome();
    return false;
  }

  private place(): boolean {
    const { home, points, curves, axes, bounds, across, along } = this;
    const at = this.vertex << Point.Shift;
    if (this.curve === NONE) {
      points[at] = home[0] + across * axes.short * axes.cos - along * axes.long * axes.sin;
      points[at + 1] = home[1] + across * axes.short * axes.sin + along * axes.long * axes.cos;
      return true;
    }
    const t = home[PARAMETER] + (across * home[6] + along * home[7]) / (home[6] * home[6] + home[7] * home[7]);
    if (!(t > bounds[0] && t < bounds[1] && curves.maySplitAt(this.curve, t))) return false;
    curves.moveTo(this.curve, t);
    points[at] = curves.x;
    points[at + 1] = curves.y;
    points[at + PARAMETER] = t;
    return true;
  }

  /** Interpolates the root in the triangle that the vertex has moved into, or most nearly. False if it left the star. */
  private carryRoot(): boolean {
    const { points, roots, home, fan } = this;
    const at = this.vertex << Point.Shift;
    const dx = points[at] - home[0];
    const dy = points[at + 1] - home[1];
    let best = -Infinity;
    for (let i = 0; i < fan.count && best < 0; i++) {
      // prettier-ignore
      const a = fan.starts[i] << Point.Shift, b = fan.ends[i] << Point.Shift,
        ax = points[a] - home[0], ay = points[a + 1] - home[1], bx = points[b] - home[0], by = points[b + 1] - home[1],
        area = ax * by - ay * bx, toA = (dx * by - dy * bx) / area, toB = (ax * dy - ay * dx) / area;
      if (!(Math.min(toA, toB) > best)) continue;
      best = Math.min(toA, toB);
      // prettier-ignore
      const u = Math.max(toA, 0), v = Math.max(toB, 0), w = Math.max(1 - u - v, 0);
      for (let k = 0; k < Root.Home; k++)
        roots[at + k] = (w * home[3 + k] + u * roots[a + k] + v * roots[b + k]) / (u + v + w);
    }
    return best > -Infinity;
  }

  private keepsShape(): boolean {
    const { fan, gauge, vertex } = this;
    const after = fan.quality(gauge, vertex, 0);
    if (after >= (this.longest > HOPELESS ? FAIR_IF_HOPELESS : FAIR) || !(after > 0)) return after > 0;
    if (this.leastQuality === NONE) {
      this.goHome();
      this.leastQuality = fan.quality(gauge, vertex, 0);
      this.place();
      this.carryRoot();
    }
    return after >= this.leastQuality;
  }
}
