/** The curves as the mesh sees them: where a wall lies on its curve, where to split it, and the sharp corners. */
import { Curve, Curves, type CurveTable, shellBetween } from '../../geometry/planar/curves.js';
import type { Database } from '../../mesh/database.js';
import { featureOf, Kind, kindOf, Point } from '../../mesh/layout.js';
import { distance } from './filters.js';

/** The double in which a vertex inside a curve keeps its parameter. */
export const PARAMETER = 2;

/** The places that decide where a wall is split: its ends in the order of their parameters, and those of its curve. */
const enum Mark {
  From,
  To,
  Start,
  End,
  Count,
}

export class Boundary {
  readonly curves: Curves;
  /** Laid out as vertices are. */
  private readonly marks = new Float64Array(Mark.Count << Point.Shift);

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
    if (kindOf(label) !== Kind.Segment || this.curves.isPeriodic(featureOf(label))) return false;
    const { pointCount, cuts } = this.curves.table;
    return vertex > pointCount || cuts?.[vertex] === 0 || this.curves.isStraight(featureOf(label));
  }

  /**
   * Writes the point that splits the wall ab, with its parameter and size, to a spare vertex. False if none may.
   * @param length The length that the wall's pieces are to have in the end, if that is known.
   */
  placeSplit(curve: number, a: number, b: number, spare: number, length = Infinity): boolean {
    const { points } = this.database;
    const { curves } = this;
    const ta = this.parameter(curve, a, b);
    const tb = this.parameter(curve, b, a);
    if (!curves.maySplitAt(curve, (ta + tb) / 2)) return false;
    const from = ta < tb ? ta : tb;
    const to = ta < tb ? tb : ta;
    const original = curves.originalOf(curve);
    if (curves.isPeriodic(curve)) {
      this.markOnCurve(Mark.From, original, from);
      this.markOnCurve(Mark.To, original, to);
      this.markOnCurve(Mark.Start, original, 0);
      this.markOnCurve(Mark.End, original, curves.get(curve, Curve.Last));
    } else {
      this.markVertex(Mark.From, ta < tb ? a : b);
      this.markVertex(Mark.To, ta < tb ? b : a);
      this.markVertex(Mark.Start, this.endOf(curve, 0));
      this.markVertex(Mark.End, this.endOf(curve, 1));
    }
    const t = this.splitBetween(original, from, to, length);
    if (!((t - ta) * (t - tb) < 0)) return false;

    curves.moveTo(curve, t);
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

  private markVertex(mark: Mark, vertex: number): void {
    for (let k = 0; k < 2; k++)
      this.marks[(mark << Point.Shift) + k] = this.database.points[(vertex << Point.Shift) + k];
  }

  private markOnCurve(mark: Mark, curve: number, t: number): void {
    this.curves.moveTo(curve, t);
    this.marks[mark << Point.Shift] = this.curves.x;
    this.marks[(mark << Point.Shift) + 1] = this.curves.y;
  }

  /** The parameter at which the marked wall is split. */
  private splitBetween(curve: number, from: number, to: number, length: number): number {
    const { marks } = this;
    const chord = distance(marks, Mark.From, Mark.To);
    const pieces = Math.round(chord / length);
    let centre = Mark.From;
    // A wall that is to become an odd number of pieces is cut off centre, so that they come out equal.
    let radius = chord * (pieces > 2 ? Math.floor(pieces / 2) / pieces : 0.5);
    const apex = this.shellCentre(curve, from, to);
    if (apex !== Mark.From) {
      const ra = distance(marks, apex, Mark.From);
      const rb = distance(marks, apex, Mark.To);
      // A curve that has turned aside from the corner would meet the shells at a glancing angle.
      if (Math.abs(ra - rb) > 0.9 * chord) {
        centre = apex;
        radius = shellBetween(Math.min(ra, rb), Math.max(ra, rb));
      }
    }
    const outwards = distance(marks, centre, Mark.From) < distance(marks, centre, Mark.To);
    const at = centre << Point.Shift;
    return this.curves.moveToRadius(
      curve,
      outwards ? from : to,
      outwards ? to : from,
      marks[at],
      marks[at + 1],
      radius,
    );
  }

  /** The corner on whose shells the marked wall is split, or else `Mark.From`. */
  private shellCentre(curve: number, from: number, to: number): Mark {
    const { marks } = this;
    const nearer = from <= this.curves.get(curve, Curve.Last) - to ? 0 : 1;
    for (let i = 0; i < 2; i++) {
      const apex = nearer ^ i ? Mark.End : Mark.Start;
      const gap = Math.min(distance(marks, apex, Mark.From), distance(marks, apex, Mark.To));
      if (gap <= this.reach(curve, nearer ^ i)) return apex;
    }
    return Mark.From;
  }
}
