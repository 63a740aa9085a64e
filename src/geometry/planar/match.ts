/** Finds where the boundary edges of a mesh lie on the curves of its geometry. */
import type { PlanarGeometry } from '../geometry.js';
import { rangeAlong } from '../range.js';
import { BoxTree } from '../solid/box-tree.js';
import { Curve, type Curves, turnBetween } from './curves.js';
import { Outline, placeOf } from './outline.js';
import { settleSides } from './sides.js';
import type { Walls } from './wall-curves.js';

/** A part of a curve, which may run against its parameter. */
export interface Stretch {
  curve: number;
  from: number;
  to: number;
}

export interface Match {
  curves: Curves;
  /**
   * For each edge, the way from its first end to its second. It has several stretches only where the edge runs past a
   * smooth joint of two curves. An inner edge that lies on no curve has none.
   */
  routes: (Stretch[] | undefined)[];
  /** The mesh's points, with those of the routes moved onto their curves. */
  points: Float64Array;
}

/** A vertex may be off its curve by this share of its longest edge, and at most this share of the mesh's extent. */
const OFF_EDGE = 0.05;
const OFF_EXTENT = 0.005;
/** Files with six digits are common, so this share of the coordinates is always excused. */
const PRINTING = 2e-6;
/** A vertex that is off its curve by no more than this share of its coordinates is not moved. */
const ROUNDING = 2 ** -48;
/** A half circle is 1.57 chords long. */
const LONGEST_ROUTE = 1.6;
/** An edge may run past a joint that bends by less than this. */
const SMOOTH_JOINT = Math.PI / 6;

interface Foot {
  curve: number;
  t: number;
}

/** @param outerCount The number of outer edges, which come first. Each of them must lie on the geometry. */
export function matchWalls(walls: Walls, outerCount: number, geometry: PlanarGeometry): Match {
  const outline = new Outline(settleSides(geometry).geometry);
  const { curves } = outline;
  const { points, ends, tags } = walls;
  const matcher = new Matcher(outline, walls);
  const routes = Array.from(tags, (_, edge) => matcher.route(ends[2 * edge], ends[2 * edge + 1]));
  const refuse = (cause: string): never => outline.refuse(`the geometry does not match the mesh: ${cause}`);

  const stray = routes.indexOf(undefined);
  if (stray >= 0 && stray < outerCount) {
    const [from, to] = [0, 1].map((k) => ends[2 * stray + k]).map((v) => placeOf(points[2 * v], points[2 * v + 1]));
    refuse(`the boundary edge from ${from} to ${to} lies on none of its curves`);
  }
  const used = new Set(routes.flatMap((route) => route?.map(({ curve }) => curve) ?? []));
  const unused = outline.patchOf.findIndex((_, curve) => !used.has(curve));
  if (unused >= 0) {
    curves.moveTo(unused, curves.get(unused, Curve.Last) / 2);
    refuse(`no edge lies on ${outline.name(unused)} at ${placeOf(curves.x, curves.y)}`);
  }

  const moved = points.slice();
  ends.forEach((v, i) => {
    const stretch = routes[i >> 1]?.at(i & 1 ? -1 : 0);
    if (!stretch) return;
    curves.moveTo(stretch.curve, i & 1 ? stretch.to : stretch.from);
    const gap = Math.hypot(curves.x - points[2 * v], curves.y - points[2 * v + 1]);
    if (gap > ROUNDING * matcher.magnitude) moved.set([curves.x, curves.y], 2 * v);
  });
  return { curves, routes, points: moved };
}

class Matcher {
  /** The greatest coordinate. */
  readonly magnitude: number;
  private readonly curves: Curves;
  /** The curves in short stretches, and a tree of their boxes. */
  private readonly stretches: Stretch[] = [];
  private readonly tree: BoxTree;
  /** The ends of curves at each of the outline's points. */
  private readonly joints: Foot[][] = [];
  /** For each vertex, its one place on a curve, or all those of a joint. */
  private readonly feet = new Map<number, Foot[]>();

  constructor(
    outline: Outline,
    private readonly walls: Walls,
  ) {
    const { points, ends } = walls;
    this.curves = outline.curves;
    this.tree = this.index(outline.patchOf.length);
    const ranges = [0, 1].map((axis) => rangeAlong(points, 2, axis));
    const extent = Math.hypot(...ranges.map(([low, high]) => high - low));
    this.magnitude = Math.max(...ranges.flat().map(Math.abs));
    const lengths = new Map<number, number[]>();
    ends.forEach((v, i) => lengths.set(v, [...(lengths.get(v) ?? []), this.distance(v, ends[i ^ 1])]));
    for (const [v, own] of lengths) {
      const tolerance = Math.min(OFF_EDGE * Math.max(...own), OFF_EXTENT * extent + PRINTING * this.magnitude);
      const reach = Math.max(tolerance, PRINTING * Math.min(this.magnitude, 10 * extent));
      this.feet.set(v, this.feetOf(v, reach, Math.min(reach, OFF_EDGE * Math.min(...own))));
    }
  }

  /** The shortest way along the curves from one vertex to another, if one is about as short as their edge. */
  route(a: number, b: number): Stretch[] | undefined {
    let [best, shortest]: [Stretch[] | undefined, number] = [undefined, LONGEST_ROUTE * this.distance(a, b)];
    const goals = this.feet.get(b)!;
    for (const start of this.feet.get(a)!) {
      for (const forward of [true, false]) {
        const way = this.walk(start, forward, goals, shortest);
        if (way) ({ route: best, length: shortest } = way);
      }
    }
    return best;
  }

  private walk(
    { curve, t }: Foot,
    forward: boolean,
    goals: Foot[],
    limit: number,
  ): { route: Stretch[]; length: number } | undefined {
    const { curves } = this;
    const route: Stretch[] = [];
    for (let length = 0; ;) {
      const end = forward ? curves.get(curve, Curve.Last) : 0;
      if (t === end) return undefined;
      const goal = goals.find((foot) => foot.curve === curve && (forward ? foot.t > t : foot.t < t));
      route.push({ curve, from: t, to: goal?.t ?? end });
      length += this.lengthOf(route.at(-1)!);
      if (!(length < limit)) return undefined;
      if (goal) return { route, length };
      const joint = this.joints[curves.get(curve, forward ? Curve.End : Curve.Start)];
      const next = joint.find((foot) => foot.curve !== curve || foot.t !== end);
      if (joint.length !== 2 || !next) return undefined;
      const arriving = curves.heading(curve, end, t) + Math.PI;
      const leaving = curves.heading(next.curve, next.t, next.t ? 0 : 1);
      if (Math.abs(turnBetween(arriving, leaving)) > SMOOTH_JOINT) return undefined;
      ({ curve, t } = next);
      forward = t === 0;
    }
  }

  /** By four chords, which is near enough. */
  private lengthOf({ curve, from, to }: Stretch): number {
    const { curves } = this;
    let length = 0;
    curves.moveTo(curve, from);
    for (let i = 1; i <= 4; i++) {
      const { x, y } = curves;
      curves.moveTo(curve, from + ((to - from) * i) / 4);
      length += Math.hypot(curves.x - x, curves.y - y);
    }
    return length;
  }

  private distance(a: number, b: number): number {
    const { points } = this.walls;
    return Math.hypot(points[2 * a] - points[2 * b], points[2 * a + 1] - points[2 * b + 1]);
  }

  private index(curveCount: number): BoxTree {
    const { curves } = this;
    const boxes: number[] = [];
    for (let curve = 0; curve < curveCount; curve++) {
      const last = curves.get(curve, Curve.Last);
      (this.joints[curves.get(curve, Curve.Start)] ??= []).push({ curve, t: 0 });
      (this.joints[curves.get(curve, Curve.End)] ??= []).push({ curve, t: last });
      const count = curves.isStraight(curve) ? 1 : curves.samples(0, last);
      for (let i = 0; i < count; i++) {
        const [from, to] = [(last * i) / count, (last * (i + 1)) / count];
        curves.moveTo(curve, from);
        const { x, y } = curves;
        curves.moveTo(curve, to);
        const bulge = count > 1 ? Math.hypot(curves.x - x, curves.y - y) / 2 : 0;
        boxes.push(Math.min(x, curves.x) - bulge, Math.min(y, curves.y) - bulge, 0);
        boxes.push(Math.max(x, curves.x) + bulge, Math.max(y, curves.y) + bulge, 0);
        this.stretches.push({ curve, from, to });
      }
    }
    return new BoxTree(Float64Array.from(boxes), [...Array(2 * this.stretches.length).keys()], 2);
  }

  /** @param atJoint A vertex this near an end of its curve is taken to be there. */
  private feetOf(v: number, reach: number, atJoint: number): Foot[] {
    const { curves } = this;
    const [x, y] = this.walls.points.subarray(2 * v);
    const gapAt = (curve: number, t: number): number => {
      curves.moveTo(curve, t);
      return Math.hypot(curves.x - x, curves.y - y);
    };
    let [nearest, least]: [Foot | undefined, number] = [undefined, reach];
    this.tree.search([x - reach, y - reach, 0, x + reach, y + reach, 0], (item) => {
      const { curve } = this.stretches[item];
      const t = this.project(this.stretches[item], x, y);
      const gap = gapAt(curve, t);
      if (gap <= least) [nearest, least] = [{ curve, t }, gap];
    });
    if (!nearest) return [];
    const { curve } = nearest as Foot;
    const [toStart, toEnd] = [gapAt(curve, 0), gapAt(curve, curves.get(curve, Curve.Last))];
    if (Math.min(toStart, toEnd) > Math.max(atJoint, least)) return [nearest];
    return this.joints[curves.get(curve, toStart < toEnd ? Curve.Start : Curve.End)];
  }

  /** The parameter at which a short stretch is nearest to a point, by bisection on the slope of the distance. */
  private project({ curve, from, to }: Stretch, x: number, y: number): number {
    const { curves } = this;
    const isBefore = (t: number): boolean => {
      curves.moveTo(curve, t);
      return (x - curves.x) * curves.dx + (y - curves.y) * curves.dy > 0;
    };
    for (let step = 0; step < 56; step++) {
      const middle = (from + to) / 2;
      if (isBefore(middle)) from = middle;
      else to = middle;
    }
    return (from + to) / 2;
  }
}
