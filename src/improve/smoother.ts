import { Face, type Rim } from '../delaunay/rim.js';
import { Point } from '../mesh/layout.js';
import { distanceSquared } from '../refine/shapes.js';
import { QUALITY_SCALE, qualityOf } from './shape-quality.js';

const MOST_STEPS = 8;
const MOST_ACTIVE = 8;
/** Cells within this factor of the worst are in the active set. */
const ACTIVE = 1.06;
/** The step of a finite difference and the first step of a line search, in distances to the nearest link vertex. */
const PROBE = 1e-4;
const STRIDE = 0.2;

/**
 * Moves a vertex to raise the worst quality of the cells that join it to a link: a Laplacian step if that helps, then
 * steepest ascent on the active set of worst cells. The cells need not exist yet.
 */
export class Smoother {
  /** Orthonormal directions in which the vertex may move, three numbers each. */
  private readonly axes = new Float64Array(9);
  private freedom = 0;
  private readonly start = new Float64Array(3);
  private readonly direction = new Float64Array(3);
  private readonly gradients = new Float64Array(3 * MOST_ACTIVE);
  private qualities = new Int32Array(128);

  constructor(private readonly points: Float64Array) {}

  /** Lets the vertex move in all of space. */
  release(): void {
    for (let i = 0; i < 9; i++) this.axes[i] = i % 4 === 0 ? 1 : 0;
    this.freedom = 3;
  }

  confineToLine(a: number, b: number): void {
    const { axes, points } = this;
    const length = Math.sqrt(distanceSquared(points, a, b));
    for (let k = 0; k < 3; k++) axes[k] = (points[(b << Point.Shift) + k] - points[(a << Point.Shift) + k]) / length;
    this.freedom = 1;
  }

  confineToFacet(planes: Float64Array, facet: number): void {
    for (let k = 0; k < 6; k++) this.axes[k] = planes[6 * facet + k];
    this.freedom = 2;
  }

  /** The worst quality round v; or, as soon as it is known to be at most `floor`, any such value. */
  worst(v: number, { words, end }: Rim, floor: number): number {
    let worst = QUALITY_SCALE;
    for (let at = 0; at < end && worst > floor; at += Face.Words) {
      const quality = qualityOf(this.points, v, words[at], words[at + 1], words[at + 2]);
      this.qualities[at / Face.Words] = quality;
      if (quality < worst) worst = quality;
    }
    return worst;
  }

  /** Moves v until its worst cell reaches `enough` or stops improving, and returns that cell's quality. */
  optimise(v: number, link: Rim, enough: number): number {
    const { points, direction, axes } = this;
    const { words, end } = link;
    if (end > this.qualities.length * Face.Words) this.qualities = new Int32Array((2 * end) / Face.Words);
    let quality = this.worst(v, link, -QUALITY_SCALE);
    let nearest = Infinity;
    direction[0] = direction[1] = direction[2] = 0;
    for (let at = 0; at < end; at += Face.Words) {
      for (let k = 0; k < 3; k++) {
        const w = words[at + k];
        nearest = Math.min(nearest, distanceSquared(points, v, w));
        for (let i = 0; i < this.freedom; i++) {
          for (let axis = 0; axis < 3; axis++) {
            direction[i] +=
              axes[3 * i + axis] * (points[(w << Point.Shift) + axis] - points[(v << Point.Shift) + axis]);
          }
        }
      }
    }
    nearest = Math.sqrt(nearest);
    this.remember(v);
    this.move(v, Face.Words / (3 * end));
    const averaged = this.worst(v, link, quality);
    if (averaged > quality) quality = averaged;
    else this.restore(v, link);

    let stride = STRIDE * nearest;
    for (let step = 0; step < MOST_STEPS && quality < enough; step++) {
      this.remember(v);
      if (!this.ascend(v, link, quality, PROBE * nearest)) break;
      let reached = quality;
      for (let tries = 0; tries < 4 && reached <= quality; tries++) {
        this.move(v, stride);
        reached = this.worst(v, link, quality);
        stride *= reached > quality ? 1.2 : 0.35;
      }
      if (reached <= quality) {
        this.move(v, 0);
        break;
      }
      quality = reached;
    }
    return quality;
  }

  /** Sets `direction` to the unit vector along the point of the active gradients' hull that is nearest to zero. */
  private ascend(v: number, { words, end }: Rim, worst: number, probe: number): boolean {
    const { gradients, direction, points } = this;
    const limit = worst + Math.abs(worst) * (ACTIVE - 1);
    let count = 0;
    for (let at = 0; at < end && count < 3 * MOST_ACTIVE; at += Face.Words) {
      const quality = this.qualities[at / Face.Words];
      if (quality > limit) continue;
      for (let i = 0; i < 3; i++) {
        gradients[count + i] = 0;
        if (i >= this.freedom) continue;
        for (let k = 0; k < 3; k++) points[(v << Point.Shift) + k] = this.start[k] + probe * this.axes[3 * i + k];
        gradients[count + i] = qualityOf(points, v, words[at], words[at + 1], words[at + 2]) - quality;
      }
      count += 3;
    }
    this.move(v, 0);

    // Gilbert's iteration: move towards the gradient that the direction serves worst.
    // prettier-ignore
    let x = gradients[0], y = gradients[1], z = gradients[2];
    for (let round = 3; round < 2 * count; round++) {
      let g = 0;
      let lowest = Infinity;
      for (let at = 0; at < count; at += 3) {
        const slope = x * gradients[at] + y * gradients[at + 1] + z * gradients[at + 2];
        if (slope >= lowest) continue;
        lowest = slope;
        g = at;
      }
      const gap = x * x + y * y + z * z - lowest;
      if (gap <= 0.1 * lowest || gap <= 0) break;
      const share = Math.min(
        1,
        gap / ((gradients[g] - x) ** 2 + (gradients[g + 1] - y) ** 2 + (gradients[g + 2] - z) ** 2),
      );
      x += share * (gradients[g] - x);
      y += share * (gradients[g + 1] - y);
      z += share * (gradients[g + 2] - z);
    }
    const length = Math.sqrt(x * x + y * y + z * z);
    if (!(length > 0)) return false;
    direction[0] = x / length;
    direction[1] = y / length;
    direction[2] = z / length;
    return true;
  }

  private remember(v: number): void {
    for (let k = 0; k < 3; k++) this.start[k] = this.points[(v << Point.Shift) + k];
  }

  private restore(v: number, link: Rim): void {
    this.move(v, 0);
    this.worst(v, link, -QUALITY_SCALE);
  }

  /** Puts v at a distance along `direction` from where it was remembered. */
  private move(v: number, distance: number): void {
    for (let k = 0; k < 3; k++) {
      let offset = 0;
      for (let i = 0; i < this.freedom; i++) offset += this.direction[i] * this.axes[3 * i + k];
      this.points[(v << Point.Shift) + k] = this.start[k] + distance * offset;
    }
  }
}
