import { Face, type Rim } from '../delaunay/rim.js';
import { scramble } from '../geometry/scramble.js';
import { Cell, Point } from '../mesh/layout.js';
import { distanceSquared } from '../mesh/shapes.js';
import { dampedStep, steepestAscent } from './ascent.js';
import { type Measure, QUALITY_SCALE } from './shape-quality.js';

/** The most steps of `optimise` and of `relax`. */
const MOST_STEPS = 8;
const RELAX_STEPS = 2;
const MOST_ACTIVE = 16;
/** Cells within a sixteenth of the worst are in the active set. */
const ACTIVE_SHIFT = 4;
/** The step of a finite difference and the first step of a line search, in distances to the nearest link vertex. */
const PROBE = 1e-4;
const STRIDE = 0.2;
/** In the same distances: the longest step of `relax`, and the most that `shake` moves along each axis. */
const LONGEST_STRIDE = 0.3;
const SHAKE = 0.4;
/** Shorter and shorter strides before a line search gives up. */
const TRIES = 5;

const enum Local {
  Nearest = 0,
  Penalty = 1,
}

/** Moves a vertex to improve the cells that join it to a link. They need not exist yet. The worst never falls. */
export class Smoother {
  /** Orthonormal directions in which the vertex may move, three numbers each. */
  private readonly axes = new Float64Array(9);
  private freedom = 0;
  private readonly start = new Float64Array(3);
  private readonly direction = new Float64Array(3);
  private readonly gradients = new Float64Array(3 * MOST_ACTIVE);
  private qualities = new Int32Array(128);
  private readonly active = new Int32Array(MOST_ACTIVE);
  private readonly shortfalls = new Float64Array(MOST_ACTIVE);
  /** The distance from the vertex to the nearest of its link, and the sum of the squared shortfalls round it. */
  private readonly local = new Float64Array(2);

  constructor(
    private readonly points: Float64Array,
    private readonly measure: Measure,
  ) {}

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

  /** The worst quality round v; or, as soon as it is known to be under `floor`, any such value. */
  worst(v: number, { words, end }: Rim, floor = -QUALITY_SCALE): number {
    this.makeRoom(end);
    const { points, qualities, measure } = this;
    let worst = QUALITY_SCALE;
    for (let at = 0, i = 0; at < end && worst >= floor; at += Face.Words, i++) {
      const quality = measure(points, v, words[at], words[at + 1], words[at + 2]);
      qualities[i] = quality;
      if (quality < worst) worst = quality;
    }
    return worst;
  }

  /** As `worst`, for cells that exist. It measures only those whose quality is not `known`. */
  private recall(v: number, { words, end }: Rim, known: Int32Array): number {
    this.makeRoom(end);
    let worst = QUALITY_SCALE;
    for (let at = 0, i = 0; at < end; at += Face.Words, i++) {
      const index = words[at + Face.Cell] >> Cell.Shift;
      this.qualities[i] = known[index] ||= this.measure(this.points, v, words[at], words[at + 1], words[at + 2]);
      worst = Math.min(worst, this.qualities[i]);
    }
    return worst;
  }

  private makeRoom(end: number): void {
    if (end > this.qualities.length * Face.Words) this.qualities = new Int32Array((2 * end) / Face.Words);
  }

  /**
   * Gauss-Newton steps that lower the sum of the cells' squared shortfalls from `aim`. True if v moved.
   * @param known Each cell's quality, or 0. It is kept up to date.
   */
  relax(v: number, link: Rim, aim: number, known: Int32Array): boolean {
    const { local, direction } = this;
    // A quality of 0 does not tell a flat cell from one just inverted.
    let worst = Math.max(this.recall(v, link, known), 1);
    this.penalise(link, aim);
    this.findNearest(v, link);
    for (let step = 0; step < RELAX_STEPS; step++) {
      const penalty = local[Local.Penalty];
      this.remember(v);
      const count = this.differentiate(v, link, aim);
      if (!dampedStep(this.gradients, this.shortfalls, count, direction)) return step > 0;
      const length = Math.sqrt(direction[0] ** 2 + direction[1] ** 2 + direction[2] ** 2);
      let stride = Math.min(PROBE, LONGEST_STRIDE / length) * local[Local.Nearest];
      for (let tries = 0; ; tries++, stride *= 0.4) {
        this.move(v, tries < 3 ? stride : 0);
        if (tries === 3) return step > 0;
        const reached = this.worst(v, link, worst);
        if (reached < worst) continue;
        this.penalise(link, aim);
        if (local[Local.Penalty] > 0.98 * penalty) continue;
        worst = reached;
        break;
      }
      for (let at = 0, i = 0; at < link.end; at += Face.Words, i++) {
        known[link.words[at + Face.Cell] >> Cell.Shift] = this.qualities[i];
      }
      if (local[Local.Penalty] > 0.8 * penalty || worst > aim - (aim >> 4)) break;
    }
    return true;
  }

  /**
   * A Laplacian step if that helps, then steepest ascent on the active set of worst cells, until they reach `enough`.
   * @returns The worst quality.
   */
  optimise(v: number, link: Rim, enough: number): number {
    let quality = this.average(v, link, this.worst(v, link));
    this.findNearest(v, link);
    let stride = STRIDE * this.local[Local.Nearest];
    for (let step = 0; step < MOST_STEPS && quality < enough; step++) {
      this.remember(v);
      let count = Math.min(
        this.differentiate(v, link, quality + (Math.abs(quality) >> ACTIVE_SHIFT) + 1),
        MOST_ACTIVE - TRIES,
      );
      let reached = quality;
      for (let tries = 0; tries < TRIES && reached <= quality; tries++) {
        if (!steepestAscent(this.gradients, count, this.direction)) break;
        this.move(v, stride);
        reached = this.worst(v, link, quality + 1);
        stride *= reached > quality ? 1.2 : 0.45;
        if (reached <= quality && tries > 0) this.addBlocker(v, link, reached, count++);
      }
      if (reached <= quality) {
        this.move(v, 0);
        break;
      }
      quality = reached;
    }
    return quality;
  }

  /** Moves v to the mean of its link if that raises the worst quality, which it returns. */
  private average(v: number, link: Rim, quality: number): number {
    const { points, direction, axes } = this;
    const { words, end } = link;
    direction[0] = direction[1] = direction[2] = 0;
    for (let axis = 0; axis < 3; axis++) {
      let sum = 0;
      for (let at = 0; at < end; at += Face.Words) {
        for (let k = 0; k < 3; k++)
          sum += points[(words[at + k] << Point.Shift) + axis] - points[(v << Point.Shift) + axis];
      }
      for (let i = 0; i < this.freedom; i++) direction[i] += axes[3 * i + axis] * sum;
    }
    this.remember(v);
    this.move(v, Face.Words / (3 * end));
    const averaged = this.worst(v, link, quality + 1);
    if (averaged > quality) return averaged;
    this.move(v, 0);
    return this.worst(v, link);
  }

  /** Lists the gradients, per probe, and the shortfalls of the cells under `limit`, worst first, and counts them. */
  private differentiate(v: number, { words, end }: Rim, limit: number): number {
    const { gradients, shortfalls, qualities, points, axes, start, active, measure } = this;
    let count = 0;
    for (let i = 0; i < end / Face.Words; i++) {
      if (qualities[i] >= limit || (count === MOST_ACTIVE && qualities[i] >= qualities[active[count - 1]])) continue;
      let at = count < MOST_ACTIVE ? count++ : count - 1;
      for (; at > 0 && qualities[active[at - 1]] > qualities[i]; at--) active[at] = active[at - 1];
      active[at] = i;
    }
    const probe = PROBE * this.local[Local.Nearest];
    for (let axis = 0; axis < 3; axis++) {
      for (let k = 0; k < 3; k++) points[(v << Point.Shift) + k] = start[k] + probe * axes[3 * axis + k];
      for (let i = 0; i < count; i++) {
        const at = active[i] * Face.Words;
        const quality = qualities[active[i]];
        shortfalls[i] = limit - quality;
        gradients[3 * i + axis] =
          axis < this.freedom ? measure(points, v, words[at], words[at + 1], words[at + 2]) - quality : 0;
      }
    }
    for (let k = 0; k < 3; k++) points[(v << Point.Shift) + k] = start[k];
    return count;
  }

  /** After a step too far: lists the gradient, there, of the cell that fell. Another of its angles may have taken over. */
  private addBlocker(v: number, { words }: Rim, quality: number, entry: number): void {
    const { points, axes } = this;
    const at = this.qualities.indexOf(quality) * Face.Words;
    const probe = PROBE * this.local[Local.Nearest];
    for (let axis = 0; axis < 3; axis++) {
      this.gradients[3 * entry + axis] = 0;
      if (axis >= this.freedom) continue;
      for (let k = 0; k < 3; k++) points[(v << Point.Shift) + k] += probe * axes[3 * axis + k];
      this.gradients[3 * entry + axis] = this.measure(points, v, words[at], words[at + 1], words[at + 2]) - quality;
      for (let k = 0; k < 3; k++) points[(v << Point.Shift) + k] -= probe * axes[3 * axis + k];
    }
  }

  /** Moves v by a share of the distance to its nearest neighbour, in a direction drawn from `seed`. */
  shake(v: number, link: Rim, seed: number): void {
    this.findNearest(v, link);
    this.remember(v);
    for (let k = 0; k < 3; k++) this.direction[k] = (seed = scramble(seed)) / 2 ** 31;
    this.move(v, SHAKE * this.local[Local.Nearest]);
  }

  private penalise({ end }: Rim, aim: number): void {
    let sum = 0;
    for (let i = 0; i < end / Face.Words; i++) if (this.qualities[i] < aim) sum += (aim - this.qualities[i]) ** 2;
    this.local[Local.Penalty] = sum;
  }

  private findNearest(v: number, { words, end }: Rim): void {
    let nearest = Infinity;
    for (let at = 0; at < end; at += Face.Words)
      nearest = Math.min(nearest, distanceSquared(this.points, v, words[at]));
    this.local[Local.Nearest] = Math.sqrt(nearest);
  }

  private remember(v: number): void {
    for (let k = 0; k < 3; k++) this.start[k] = this.points[(v << Point.Shift) + k];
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
