/** The curves as the mesh sees them: where a wall lies on its curve, where to split it, and the sharp corners. */
import { Curve, Curves, type CurveTable, shellBetween } from '../../geometry/planar/curves.js';
import type { Database } from '../../mesh/database.js';
import { featureOf, Kind, kindOf, Point } from '../../mesh/layout.js';
import { distance } from './filters.js';

/** The double in which a vertex inside a curve keeps its parameter. */
export const PARAMETER = 2;

export class Boundary {
  readonly curves: Curves;

  constructor(
    private readonly database: Database,
    table: CurveTable,
  ) {
    this.curves = new Curves(table);
  }

  /** The vertex at a curve's start (0) or end (1). */
  endOf(curve: number, end: number): number {
    return this.curves.get(curve, Curve.Start + end) + 1;
  }

  /** The parameter of one end of a wall. */
  parameter(curve: number, vertex: number, other: number): number {
    const { points, labels } = this.database;
    if (kindOf(labels[vertex]) === Kind.Segment) return points[(vertex << Point.Shift) + PARAMETER];
    return this.endParameter(curve, vertex, points[(other << Point.Shift) + PARAMETER]);
  }

  /** The parameter of a curve's end. That of the next vertex tells the two ends of a closed curve apart. */
  endParameter(curve: number, corner: number, next: number): number {
    const { curves } = this;
    const start = this.endOf(curve, 0);
    const atStart = start === this.endOf(curve, 1) ? next <= curves.get(curve, Curve.FirstCut) : corner === start;
    return atStart ? 0 : curves.get(curve, Curve.Last);
  }

  /** Whether a vertex may leave its place on a curve. The first cuts of a bent one hold it clear of the others. */
  slides(vertex: number): boolean {
    const label = this.database.labels[vertex];
    if (kindOf(label) !== Kind.Segment) return false;
    const { pointCount, cuts } = this.curves.table;
    return vertex > pointCount || cuts?.[vertex] === 0 || this.curves.isStraight(featureOf(label));
  }

  /** Writes the point that splits the wall ab, with its parameter and size, to a spare vertex. False if none may. */
  placeSplit(curve: number, a: number, b: number, spare: number, pieces = 2): boolean {
    const { points } = this.database;
    const { curves } = this;
    const ta = this.parameter(curve, a, b);
    const tb = this.parameter(curve, b, a);
    const middle = (ta + tb) / 2;
    if (!curves.maySplitAt(curve, middle)) return false;

    let centre = ta < tb ? a : b;
    // A wall that is to become an odd number of pieces is cut off centre, so that they come out equal.
    let radius = distance(points, a, b) * (pieces > 2 ? Math.floor(pieces / 2) / pieces : 0.5);
    const apex = this.shellCentre(curve, a, b, ta < tb ? ta : tb, ta < tb ? tb : ta);
    if (apex) {
      const ra = distance(points, apex, a);
      const rb = distance(points, apex, b);
      // A curve that has turned aside from the corner would meet the shells at a glancing angle.
      if (Math.abs(ra - rb) > 0.9 * distance(points, a, b)) {
        centre = apex;
        radius = shellBetween(Math.min(ra, rb), Math.max(ra, rb));
      }
    }
    const aNearer = distance(points, centre, a) < distance(points, centre, b);
    const at = centre << Point.Shift;
    const t = curves.moveToRadius(curve, aNearer ? ta : tb, aNearer ? tb : ta, points[at], points[at + 1], radius);
    if (!((t - ta) * (t - tb) < 0)) return false;

    const p = spare << Point.Shift;
    points[p] = curves.x;
    points[p + 1] = curves.y;
    points[p + PARAMETER] = t;
    const share = distance(points, a, spare) / distance(points, a, b);
    points[p + Point.Size] =
      (1 - share) * points[(a << Point.Shift) + Point.Size] + share * points[(b << Point.Shift) + Point.Size];
    return true;
  }

  /** The angle at the apex, in radians, if the edge pq spans a sharp corner within so many reaches; otherwise Infinity. */
  spannedAngle(p: number, q: number, reaches = 1): number {
    const { points, labels } = this.database;
    if (kindOf(labels[p]) !== Kind.Segment || kindOf(labels[q]) !== Kind.Segment) return Infinity;
    const first = featureOf(labels[p]);
    const second = featureOf(labels[q]);
    for (let ends = 0; ends < 4; ends++) {
      const apex = this.endOf(first, ends & 1);
      if (apex !== this.endOf(second, ends >> 1)) continue;
      const rp = distance(points, apex, p);
      const rq = distance(points, apex, q);
      const span = distance(points, p, q);
      if (rp > reaches * this.reach(first, ends & 1) || rq > reaches * this.reach(second, ends >> 1)) continue;
      // Only at the seam of a closed curve can an edge cross a corner between two vertices of one curve.
      if (first === second && Math.abs(rp - rq) > 0.9 * span) continue;
      return 2 * Math.asin(Math.sqrt(Math.max(span * span - (rp - rq) ** 2, 0) / (4 * rp * rq)));
    }
    return Infinity;
  }

  private reach(curve: number, end: number): number {
    return this.curves.get(curve, Curve.StartReach + end);
  }

  /** The corner on whose shells a wall is split, or 0. */
  private shellCentre(curve: number, a: number, b: number, from: number, to: number): number {
    const { points } = this.database;
    const nearer = from <= this.curves.get(curve, Curve.Last) - to ? 0 : 1;
    for (let i = 0; i < 2; i++) {
      const apex = this.endOf(curve, nearer ^ i);
      if (Math.min(distance(points, apex, a), distance(points, apex, b)) <= this.reach(curve, nearer ^ i)) return apex;
    }
    return 0;
  }
}
