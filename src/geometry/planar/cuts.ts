/** Cuts the segments of a drawing where they cross, and where a point lies on one but for rounding. */
import { orient2d } from '../predicates.js';
import { nextFace, NONE, previousFace } from './linked-triangles.js';
import { type Conflict, constrainedTriangulation, type Triangulation } from './triangulation.js';
import { Welder } from './welder.js';

/** Points this close, as a share of the largest coordinate, differ only by rounding. */
export const ROUNDING = 1e-13;
/** Segments are cut in rounds, each of which costs a triangulation. This bounds the rounds times the points. */
const MOST_WORK = 5e6;

export interface Segment {
  ends: number[];
  patch: number;
}

/** Adds to both arrays. Returns the triangles and the number of points that were joined to a segment, if it ends. */
export function triangulateCutting(
  xy: number[],
  segments: Segment[],
): { mesh: Triangulation; junctions: number } | undefined {
  const rounding = ROUNDING * xy.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const joined = new Set<number>();
  for (let work = 0; work < MOST_WORK; work += xy.length / 2) {
    const ends = segments.flatMap((segment) => segment.ends);
    const result = constrainedTriangulation(Float64Array.from(xy), ends, true);
    if ('conflict' in result) {
      if (!result.conflicts) break;
      cutAtCrossings(xy, segments, result.conflicts, rounding);
      continue;
    }
    const stops = findStops(xy, segments, result, rounding);
    if (stops.size === 0) return { mesh: result, junctions: joined.size };
    for (const [segment, points] of stops) {
      // From the far end, since each cut leaves the segment its first piece.
      for (const [point] of [...points].sort(([, s], [, t]) => t - s)) {
        joined.add(point);
        cutAt(segment, point, segments);
      }
    }
  }
  return undefined;
}

function cutAt(segment: Segment, point: number, segments: Segment[]): void {
  if (segment.ends.includes(point)) return;
  segments.push({ ends: [point, segment.ends[1]], patch: segment.patch });
  segment.ends[1] = point;
}

/** Cuts each segment at one crossing at most. */
function cutAtCrossings(xy: number[], segments: Segment[], conflicts: Conflict[], rounding: number): void {
  const points = new Welder(xy, rounding);
  const cut = new Set<number>();
  for (const { first, second } of conflicts) {
    if (cut.has(first) || cut.has(second)) continue;
    cut.add(first).add(second);
    const pair = [segments[first], segments[second]];
    // Where one ends on the other or runs along it, the crossing is an accident of rounding, and could be anywhere.
    const cutAtEndOf = (segment: Segment, other: Segment): boolean => {
      const end = other.ends.find((point) => isInner(shareAlong(xy, segment, point, rounding)));
      if (end !== undefined) cutAt(segment, end, segments);
      return end !== undefined;
    };
    if (cutAtEndOf(pair[0], pair[1]) || cutAtEndOf(pair[1], pair[0])) continue;
    const ends = pair.flatMap((segment) => segment.ends);
    const [ax, ay, bx, by, cx, cy, dx, dy] = ends.flatMap((end) => [xy[2 * end], xy[2 * end + 1]]);
    const [atA, atB] = [orient2d(cx, cy, dx, dy, ax, ay), orient2d(cx, cy, dx, dy, bx, by)];
    const [x, y] = [ax + (bx - ax) * (atA / (atA - atB)), ay + (by - ay) * (atA / (atA - atB))];
    // A third segment through the same crossing meets the point that is already there.
    const point = points.near(x, y) ?? points.add(x, y);
    for (const segment of pair) cutAt(segment, point, segments);
  }
}

/**
 * The points that each segment passes within `rounding` of, with their shares of the way along it. They are the
 * corners of the flat triangles that lie on it.
 */
function findStops(
  xy: number[],
  segments: Segment[],
  { triangles, neighbours, segmentOf }: Triangulation,
  rounding: number,
): Map<Segment, Map<number, number>> {
  const stops = new Map<Segment, Map<number, number>>();
  const waiting: number[] = [];
  segmentOf.forEach((index, start) => {
    if (index === NONE) return;
    const segment = segments[index];
    for (let face: number | undefined = start; face !== undefined; face = waiting.pop()) {
      const point = triangles[face];
      const share = shareAlong(xy, segment, point, rounding);
      if (!isInner(share) || stops.get(segment)?.has(point)) continue;
      stops.set(segment, (stops.get(segment) ?? new Map<number, number>()).set(point, share));
      for (const side of [nextFace(face), previousFace(face)]) {
        if (neighbours[side] !== NONE) waiting.push(neighbours[side]);
      }
    }
  });
  return stops;
}

const isInner = (share: number): boolean => share > 0 && share < 1;

/** The share of the way along a segment at which a point lies; NaN if it is further than `rounding` from its line. */
function shareAlong(xy: number[], { ends }: Segment, point: number, rounding: number): number {
  // prettier-ignore
  const a = 2 * ends[0], b = 2 * ends[1],
    ux = xy[b] - xy[a], uy = xy[b + 1] - xy[a + 1], vx = xy[2 * point] - xy[a], vy = xy[2 * point + 1] - xy[a + 1],
    squared = ux * ux + uy * uy;
  return Math.abs(ux * vy - uy * vx) <= rounding * Math.sqrt(squared) ? (ux * vx + uy * vy) / squared : NaN;
}
