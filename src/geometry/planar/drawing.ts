/** Mends a drawing of straight segments where that has one obvious meaning, and triangulates it. */
import { MeshloomError } from '../../errors.js';
import type { Patch, PlanarGeometry } from '../geometry.js';
import { rangeAlong } from '../range.js';
import { ROUNDING, type Segment, triangulateCutting } from './cuts.js';
import { LARGEST } from './outline.js';
import type { Triangulation } from './triangulation.js';
import { Welder } from './welder.js';

/** Two loose ends this close, as a share of the drawing's extent, were meant to meet. */
const CRACK = 1e-7;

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
  const cut = triangulateCutting(xy, segments);
  if (!cut) refuse(geometry, 'the segments cross too often, or too nearly in one point');
  note((xy.length - welded) / 2, 'points were added where segments cross');
  note(cut.junctions, 'points that lie on a segment but for rounding were joined to it');
  return { xy, segments, mesh: cut.mesh };
}

/** The points that the mesh is to have. Refuses any that the predicates could not work with. */
function usedPoints(geometry: PlanarGeometry, segments: Segment[]): number[] {
  const { points, freePoints = [], convexHull, source } = geometry;
  if (points.length % 2) refuse(geometry, 'points must hold an x and a y for each point');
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
