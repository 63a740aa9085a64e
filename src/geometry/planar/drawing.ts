/** Mends a drawing of straight segments where that has one obvious meaning, and triangulates it. */
import { MeshloomError } from '../../errors.js';
import { isList, seedsFault } from '../form.js';
import type { Patch, PlanarGeometry } from '../geometry.js';
import { orient2d } from '../predicates.js';
import { rangeAlong } from '../range.js';
import { LARGEST } from './outline.js';
import { constrainedTriangulation, type Triangulation } from './triangulation.js';
import { Welder } from './welder.js';

/** Points this close, as a share of the largest coordinate, differ only by rounding. */
const ROUNDING = 1e-13;
/** Two loose ends this close, as a share of the drawing's extent, were meant to meet. */
const CRACK = 1e-7;
/** Crossings are cut in rounds, each of which costs a triangulation. This bounds the rounds times the points. */
const MOST_WORK = 5e6;

export interface Segment {
  ends: number[];
  patch: number;
}

export interface Drawing {
  xy: number[];
  segments: Segment[];
  mesh: Triangulation;
}

/** Tells the user what was done, if it was done to anything. */
export type Note = (count: number, what: string) => void;

/** Whether a geometry is of polylines alone, none of which names its sides. */
export function isDrawing({ patches, convexHull }: PlanarGeometry): boolean {
  const isDrawn = (patch: Patch): boolean =>
    patch?.kind === 'polyline' && patch.points?.length >= 2 && patch.left === undefined && patch.right === undefined;
  return Array.isArray(patches) && patches.every(isDrawn) && (patches.length > 0 || !!convexHull);
}

export function refuse({ source }: PlanarGeometry, cause: string): never {
  throw new MeshloomError('INVALID_GEOMETRY', source ? `${source.file}: ${cause}` : cause);
}

export function mendDrawing(geometry: PlanarGeometry, note: Note): Drawing {
  const fault = seedsFault(geometry);
  if (fault) refuse(geometry, fault);
  const given = geometry.patches.flatMap((patch, index): Segment[] => {
    const line = Array.from((patch as { points: number[] }).points);
    return line.slice(1).map((end, i) => ({ ends: [line[i], end], patch: index }));
  });
  const used = usedPoints(geometry, given);
  const { xy, numbers } = weld(geometry.points, used, given);
  note(used.length - xy.length / 2, 'repeated points and cracks were welded');
  const segments = distinctSegments(given, numbers);
  note(given.length - segments.length, 'repeated and empty segments were dropped');
  const welded = xy.length;
  const mesh = triangulateCrossing(xy, segments);
  if (!mesh) refuse(geometry, 'the segments cross too often, or too nearly in one point');
  note((xy.length - welded) / 2, 'points were added where segments cross');
  return { xy, segments, mesh };
}

/** The points that the mesh is to have. Refuses any that the predicates could not work with. */
function usedPoints(geometry: PlanarGeometry, segments: Segment[]): number[] {
  const { points, freePoints = [], convexHull, source } = geometry;
  if (!isList(points) || points.length % 2) refuse(geometry, 'points must hold an x and a y for each point');
  if (!isList(freePoints)) refuse(geometry, 'freePoints must list point indices');
  const used = new Set([...segments.flatMap(({ ends }) => ends), ...Array.from(freePoints)]);
  if (convexHull) for (let i = 0; 2 * i < points.length; i++) used.add(i);
  let largest = 0;
  for (const i of used) {
    if (!Number.isInteger(i) || !Number.isFinite(points[2 * i]) || !Number.isFinite(points[2 * i + 1])) {
      refuse(
        geometry,
        `point ${Number.isInteger(i) ? i + (source?.firstIndex ?? 0) : i} does not exist, or is not finite`,
      );
    }
    largest = Math.max(largest, Math.abs(points[2 * i]), Math.abs(points[2 * i + 1]));
  }
  if (largest >= LARGEST || (largest > 0 && largest <= 1 / LARGEST)) {
    refuse(geometry, `the largest coordinate is ${largest}; scale the model to between 1e-60 and 1e60`);
  }
  return [...used];
}

/** The segments between welded points, each once. */
function distinctSegments(given: Segment[], numbers: Map<number, number>): Segment[] {
  const distinct = new Map<string, Segment>();
  for (const { ends, patch } of given) {
    const [a, b] = ends.map((end) => numbers.get(end)!).sort((p, q) => p - q);
    if (a !== b && !distinct.has(`${a} ${b}`)) distinct.set(`${a} ${b}`, { ends: [a, b], patch });
  }
  return [...distinct.values()];
}

/** The distinct points, and the number of each given one among them. */
function weld(
  points: ArrayLike<number>,
  used: number[],
  segments: Segment[],
): { xy: number[]; numbers: Map<number, number> } {
  const places = used.flatMap((i) => [points[2 * i], points[2 * i + 1]]);
  const spans = [0, 1].map((axis) => rangeAlong(places, 2, axis));
  const rounding = ROUNDING * Math.max(...spans.flat().map(Math.abs));
  const crack = Math.max(rounding, CRACK * Math.max(...spans.map(([low, high]) => high - low)));
  const degrees = new Map<number, number>();
  for (const end of segments.flatMap(({ ends }) => ends)) degrees.set(end, (degrees.get(end) ?? 0) + 1);

  const xy: number[] = [];
  const numbers = new Map<number, number>();
  const [all, loose] = [new Welder(xy, rounding), new Welder(xy, crack)];
  for (const i of used) {
    const [x, y] = [points[2 * i], points[2 * i + 1]];
    const isLoose = degrees.get(i) === 1;
    const twin = all.near(x, y) ?? (isLoose ? loose.near(x, y) : undefined);
    numbers.set(i, twin ?? all.add(x, y));
    if (twin === undefined && isLoose) loose.enter(numbers.get(i)!);
  }
  return { xy, numbers };
}

/** Triangulates, cutting segments where they cross. Adds to both arrays. */
function triangulateCrossing(xy: number[], segments: Segment[]): Triangulation | undefined {
  for (let work = 0; work < MOST_WORK; work += xy.length / 2) {
    const ends = segments.flatMap((segment) => segment.ends);
    const result = constrainedTriangulation(Float64Array.from(xy), ends, true);
    if (!('conflict' in result)) return result;
    if (!result.conflicts) break;
    const cut = new Set<number>();
    const added = new Welder(xy, ROUNDING * xy.reduce((most, value) => Math.max(most, Math.abs(value)), 0));
    for (const { first, second } of result.conflicts) {
      if (cut.has(first) || cut.has(second)) continue;
      cut.add(first).add(second);
      cutAtCrossing(xy, [segments[first], segments[second]], segments, added);
    }
  }
  return undefined;
}

function cutAtCrossing(xy: number[], pair: Segment[], segments: Segment[], points: Welder): void {
  const [ax, ay, bx, by, cx, cy, dx, dy] = pair.flatMap(({ ends }) =>
    ends.flatMap((end) => [xy[2 * end], xy[2 * end + 1]]),
  );
  const [atA, atB] = [orient2d(cx, cy, dx, dy, ax, ay), orient2d(cx, cy, dx, dy, bx, by)];
  const [x, y] = [ax + (bx - ax) * (atA / (atA - atB)), ay + (by - ay) * (atA / (atA - atB))];
  // A third segment through the same crossing meets the point that is already there.
  const point = points.near(x, y) ?? points.add(x, y);
  for (const segment of pair) {
    if (segment.ends.includes(point)) continue;
    segments.push({ ends: [point, segment.ends[1]], patch: segment.patch });
    segment.ends[1] = point;
  }
}
