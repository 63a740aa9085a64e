/** Checks the patches of a planar geometry, and turns them into curves between welded points. */
import { MeshloomError } from '../../errors.js';
import type { Patch, PlanarGeometry } from '../geometry.js';
import { CurveList, type Curves, Shape } from './curves.js';
import { Welder } from './welder.js';

/** A chord may exceed its arc's diameter by this share, as happens when a half circle is written in few digits. */
const HALF_CIRCLE_SLACK = 1e-7;
/** Fourth powers of lengths must neither overflow nor vanish. */
export const LARGEST = 1e60;
/** Of the radius. An arc with a shorter half chord leaves it by less than the rounding of its far centre. */
const STRAIGHT_ARC = 4e-8;

/** A curve that stands for a part of a patch. */
export interface Stroke {
  shape: Shape;
  start: number;
  end: number;
  coefficients: number[];
  patch: number;
  /** Whether it runs against its patch. */
  backwards: boolean;
  /** See `CurveTable.originals`. */
  original?: number;
}

export class Outline {
  /** x and y of the curves' ends and the free points; cuts are added later. */
  readonly xy: number[] = [];
  readonly freePoints: number[];
  /** The index of each curve's patch. A polyline gives a curve for each of its segments. */
  patchOf: number[] = [];
  curves: Curves;
  private backwards: boolean[] = [];
  private readonly list = new CurveList();
  private readonly welder = new Welder(this.xy, 0);
  private current = -1;

  constructor(readonly geometry: PlanarGeometry) {
    const { points, patches } = geometry;
    if (!(points?.length > 0) || points.length % 2) this.refuse('points must hold an x and a y for each point');
    if (!Array.isArray(patches) || !patches.length) this.refuse('there are no patches, so nothing is enclosed');
    if (geometry.convexHull || geometry.holes?.length || geometry.regionSeeds?.length) {
      this.refuse('convexHull, holes and regionSeeds apply only when every patch is a polyline that names no sides');
    }
    patches.forEach((patch, index) => {
      this.current = index;
      this.checkSides(patch);
      this.addPatch(patch);
    });
    this.current = -1;
    const ends = this.xy.length / 2;
    const free = Array.from(geometry.freePoints ?? [], (index) => this.weld(this.point(index)));
    this.freePoints = [...new Set(free)].filter((point) => point >= ends);
    this.curves = this.list.share(this.xy.length / 2);
  }

  /** A curve's patch, with the sides as the curve has them. */
  patch(curve: number): Patch {
    const patch = this.geometry.patches[this.patchOf[curve]];
    return this.backwards[curve] ? { ...patch, left: patch.right, right: patch.left } : patch;
  }

  tag(curve: number): number {
    const { tag, left, right } = this.patch(curve);
    return tag || (left && right ? 0 : 1);
  }

  /** Replaces all curves. */
  redraw(strokes: Stroke[]): void {
    const list = new CurveList();
    for (const { shape, start, end, coefficients } of strokes) list.add(shape, start, end, coefficients);
    this.curves = list.share(this.xy.length / 2);
    this.curves.table.originals = Int32Array.from(strokes, ({ original = -1 }) => original);
    this.patchOf = strokes.map(({ patch }) => patch);
    this.backwards = strokes.map(({ backwards }) => backwards);
  }

  /** A curve's patch, in words for a message. */
  name(curve: number): string {
    return this.patchName(this.patchOf[curve]);
  }

  /** A point's coordinates, for a message. */
  place(point: number): string {
    return placeOf(this.xy[2 * point], this.xy[2 * point + 1]);
  }

  /** @param edges Pairs of points to show in a viewer. */
  refuse(message: string, edges: number[] = []): never {
    const { source } = this.geometry;
    const subject = this.current < 0 ? '' : `${this.patchName(this.current)} `;
    const hints = source?.notes?.length ? ` (${source.notes.join('; ')})` : '';
    const faults = {
      points: Float64Array.from(edges.flatMap((point) => [this.xy[2 * point], this.xy[2 * point + 1], 0])),
      triangles: new Int32Array(0),
      edges: Int32Array.from(edges.keys()),
    };
    const text = `${source ? `${source.file}: ` : ''}${subject}${message}${hints}`;
    throw new MeshloomError('INVALID_GEOMETRY', text, edges.length ? faults : undefined);
  }

  private patchName(index: number): string {
    const line = this.geometry.source?.lines?.[index];
    return line === undefined ? `patch ${index}` : `the ${this.geometry.patches[index].kind} on line ${line}`;
  }

  private checkSides(patch: Patch): void {
    if (patch?.left === undefined || patch.right === undefined) {
      this.refuse('must name the regions on its left and right, with 0 where nothing is meshed');
    }
    for (const value of [patch.left, patch.right, patch.tag ?? 0]) {
      if (value !== (value | 0) || value < 0)
        this.refuse(`has ${value} for a region or tag; use a whole number from 0`);
    }
    if (!patch.left && !patch.right) this.refuse('has a region on neither side');
  }

  private point(index: number): number[] {
    const { points } = this.geometry;
    if (!Number.isInteger(index) || index < 0 || 2 * index >= points.length) {
      this.refuse(`${this.current < 0 ? 'freePoints ' : ''}names point ${index}, which does not exist`);
    }
    const point = [points[2 * index], points[2 * index + 1]];
    if (!point.every((value) => typeof value === 'number' && Math.abs(value) < LARGEST)) {
      this.current = -1;
      this.refuse(`point ${index} is at (${point.join(', ')}); coordinates must be finite and under ${LARGEST}`);
    }
    return point;
  }

  private weld([x, y]: number[]): number {
    return this.welder.near(x, y) ?? this.welder.add(x, y);
  }

  private addPatch(patch: Patch): void {
    switch (patch.kind) {
      case 'polyline':
      case 'spline': {
        if (!(patch.points?.length >= 2)) this.refuse('needs at least two points');
        const points = Array.from(patch.points, (index) => this.point(index));
        this.checkExtent(points);
        if (patch.kind === 'spline') this.addCurve(Shape.Cubic, points[0], points.at(-1)!, naturalSpline(points));
        else points.slice(1).forEach((end, i) => this.addLine(points[i], end));
        return;
      }
      case 'bezier': {
        const points = [patch.start, patch.controls?.[0], patch.controls?.[1], patch.end].map((i) => this.point(i));
        this.checkExtent(points);
        return this.addCurve(Shape.Cubic, points[0], points[3], bezier(points));
      }
      case 'circle': {
        const [x, y] = this.point(patch.center);
        const radius = this.radius(patch.radius);
        const [east, west] = [x + radius, x - radius].map((end) => [end, y]);
        this.checkExtent([east, west]);
        this.addCurve(Shape.Arc, east, west, [x, y, radius, 0, Math.PI]);
        return this.addCurve(Shape.Arc, west, east, [x, y, radius, Math.PI, Math.PI]);
      }
      case 'arc':
      case 'longarc':
        return this.addArc(this.point(patch.start), this.point(patch.end), this.radius(patch.radius), patch.kind);
      default:
        this.refuse(`is of the unknown kind ${(patch as Patch).kind}`);
    }
  }

  private radius(radius: number): number {
    if (typeof radius === 'number' && radius > 0 && radius < LARGEST) return radius;
    this.refuse(`needs a positive radius under ${LARGEST}, not ${radius}`);
  }

  private checkExtent(points: number[][]): void {
    const [x, y] = points[0];
    if (points.some((point) => Math.hypot(point[0] - x, point[1] - y) > 1 / LARGEST)) return;
    const isTiny = points.some((point) => point[0] !== x || point[1] !== y);
    if (isTiny) this.refuse(`is under 1e-60 long, at ${placeOf(x, y)}; scale the model up`);
    this.refuse(`has no length: its points coincide at ${placeOf(x, y)}`);
  }

  private addLine(a: number[], b: number[]): void {
    if (a[0] !== b[0] || a[1] !== b[1]) this.addCurve(Shape.Line, a, b, [...a, b[0] - a[0], b[1] - a[1]]);
  }

  private addArc(a: number[], b: number[], radius: number, kind: 'arc' | 'longarc'): void {
    this.checkExtent([a, b]);
    const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
    const half = Math.hypot(dx, dy) / 2;
    if (half > radius * (1 + HALF_CIRCLE_SLACK)) {
      this.refuse(`has radius ${radius}, too small to join ${placeOf(a[0], a[1])} and ${placeOf(b[0], b[1])}`);
    }
    if (kind === 'arc' && half < STRAIGHT_ARC * radius) return this.addLine(a, b);
    const lift = Math.sqrt(Math.max(radius * radius - half * half, 0)) * (kind === 'arc' ? 1 : -1);
    const x = (a[0] + b[0]) / 2 - (lift * dy) / (2 * half);
    const y = (a[1] + b[1]) / 2 + (lift * dx) / (2 * half);
    const first = Math.atan2(a[1] - y, a[0] - x);
    this.addCurve(Shape.Arc, a, b, [x, y, Math.max(radius, half), first, 2 * Math.atan2(half, lift)]);
  }

  private addCurve(shape: Shape, start: number[], end: number[], coefficients: number[]): void {
    this.list.add(shape, this.weld(start), this.weld(end), coefficients);
    this.patchOf.push(this.current);
  }
}

export function placeOf(x: number, y: number): string {
  return `(${Number(x.toPrecision(9))}, ${Number(y.toPrecision(9))})`;
}

/** Interleaves the coefficients of x and y. */
function inBothAxes(coefficients: (axis: number) => number[]): number[] {
  const y = coefficients(1);
  return coefficients(0).flatMap((x, i) => [x, y[i]]);
}

function bezier(points: number[][]): number[] {
  return inBothAxes((axis) => {
    const [, b, c, d] = points.map((point) => point[axis] - points[0][axis]);
    return [points[0][axis], 3 * b, 3 * (c - 2 * b), d + 3 * (b - c)];
  });
}

/** The spline with a unit of parameter from each point to the next, and no second derivative at its ends. */
function naturalSpline(points: number[][]): number[] {
  return inBothAxes((axis) => {
    const steps = points.slice(1).map((point, i) => point[axis] - points[i][axis]);
    // The second derivatives m solve m[i-1] + 4 m[i] + m[i+1] = 6 (steps[i] - steps[i-1]).
    const m = new Float64Array(points.length);
    const upper = new Float64Array(points.length);
    for (let i = 1; i < steps.length; i++) {
      upper[i] = 1 / (4 - upper[i - 1]);
      m[i] = (6 * (steps[i] - steps[i - 1]) - m[i - 1]) * upper[i];
    }
    for (let i = steps.length - 1; i > 0; i--) m[i] -= upper[i] * m[i + 1];
    return steps.flatMap((step, i) => [
      points[i][axis],
      step - (2 * m[i] + m[i + 1]) / 6,
      m[i] / 2,
      (m[i + 1] - m[i]) / 6,
    ]);
  });
}
