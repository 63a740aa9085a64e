/** Finds the regions of a drawing of straight segments that names none, and mends what has one obvious meaning. */
import { MeshloomError } from '../../errors.js';
import type { Patch, PlanarGeometry } from '../geometry.js';
import { constrainedTriangulation, type Triangulation } from './triangulation.js';
import { orient2d } from '../predicates.js';
import { Welder } from './welder.js';

/** Points this close, as a share of the largest coordinate, differ only by rounding. */
const ROUNDING = 1e-13;
/** Two loose ends this close, as a share of the drawing's extent, were meant to meet. */
const CRACK = 1e-7;
/** Crossings are cut in rounds, each of which costs a triangulation. This bounds the rounds times the points. */
const MOST_WORK = 5e6;

interface Segment {
  ends: number[];
  patch: number;
}

export interface SidedGeometry {
  geometry: PlanarGeometry;
  /** Upper limits on the cell area, by region. */
  maxCellSizes: Map<number, number>;
  notes: string[];
}

/** A geometry whose patches name their sides; the given one if it already does, or if it is not of straight lines. */
export function settleSides(geometry: PlanarGeometry): SidedGeometry {
  const { points, patches } = geometry;
  const drawn = (patch: Patch): boolean =>
    patch?.kind === 'polyline' && patch.points?.length >= 2 && patch.left === undefined && patch.right === undefined;
  if (!Array.isArray(patches) || !patches.every(drawn) || !(patches.length || geometry.convexHull)) {
    return { geometry, maxCellSizes: new Map(), notes: [] };
  }
  const refuse = (cause: string): never => {
    throw new MeshloomError('INVALID_GEOMETRY', `${geometry.source ? `${geometry.source.file}: ` : ''}${cause}`);
  };
  const given = patches.flatMap((patch, index): Segment[] => {
    const line = (patch as { points: number[] }).points;
    return line.slice(1).map((end, i) => ({ ends: [line[i], end], patch: index }));
  });
  const used = new Set([...given.flatMap(({ ends }) => ends), ...Array.from(geometry.freePoints ?? [])]);
  if (geometry.convexHull) for (let i = 0; 2 * i < points?.length; i++) used.add(i);
  for (const i of used) {
    if (!Number.isFinite(points?.[2 * i]) || !Number.isFinite(points[2 * i + 1]) || !Number.isInteger(i)) {
      refuse(`point ${i} does not exist, or is not finite`);
    }
  }

  const notes: string[] = [];
  const note = (count: number, what: string): void => void (count > 0 && notes.push(`${what}: ${count}`));
  const { xy, numbers } = weld(points, [...used], given);
  note(used.size - xy.length / 2, 'repeated points and cracks were welded');
  const distinct = new Map<string, Segment>();
  for (const { ends, patch } of given) {
    const [a, b] = ends.map((end) => numbers.get(end)!).sort((p, q) => p - q);
    if (a !== b && !distinct.get(`${a} ${b}`)) distinct.set(`${a} ${b}`, { ends: [a, b], patch });
  }
  const segments = [...distinct.values()];
  note(given.length - segments.length, 'repeated and empty segments were dropped');
  const welded = xy.length;
  const mesh = triangulateCrossing(xy, segments) ?? refuse('the segments cross too often, or too nearly in one point');
  note((xy.length - welded) / 2, 'points were added where segments cross');

  const { regions, maxCellSizes, strays, ambiguous } = floodRegions(geometry, xy, mesh);
  note(strays, 'hole and region points outside the domain were ignored');
  note(ambiguous, 'hole and region points lie on a segment, and were taken to mean an arbitrary side of it');
  const tags = new Set(patches.map((patch) => patch.tag));
  const untagged = leastUnused(tags);
  const sided: Patch[] = [];
  const lines: number[] = [];
  mesh.neighbours.forEach((twin, face) => {
    const [left, right] = [face, twin].map((side) => (side < 0 ? 0 : regions[Math.floor(side / 3)]));
    const segment = segments[mesh.segmentOf[face]] as Segment | undefined;
    if (!left || (right && (!segment || twin < face))) return;
    const tag = (segment && patches[segment.patch].tag) || (right ? 0 : untagged);
    sided.push({ kind: 'polyline', points: endsOf(mesh, face), left, right, tag });
    lines.push(geometry.source?.lines?.[segment?.patch ?? 0] ?? 1);
  });
  if (!sided.length)
    refuse('the segments enclose nothing: the outline is open, or every closed part holds a hole point');
  const freePoints = [...new Set(mesh.triangles.filter((_, face) => regions[Math.floor(face / 3)] > 0))];
  note(xy.length / 2 - freePoints.length, 'points outside the domain were left out');
  const source = geometry.source && { ...geometry.source, lines };
  return { geometry: { dimension: 2, points: xy, patches: sided, freePoints, source }, maxCellSizes, notes };
}

const endsOf = ({ triangles }: Triangulation, face: number): number[] =>
  [1, 2].map((k) => triangles[face - (face % 3) + ((face + k) % 3)]);

function leastUnused(taken: Set<number | undefined>): number {
  let number = 1;
  while (taken.has(number)) number++;
  return number;
}

function weld(
  points: ArrayLike<number>,
  used: number[],
  segments: Segment[],
): { xy: number[]; numbers: Map<number, number> } {
  const spans = [0, 1].map((axis) => {
    const values = used.map((i) => points[2 * i + axis]);
    return [values.reduce((a, b) => Math.min(a, b), Infinity), values.reduce((a, b) => Math.max(a, b), -Infinity)];
  });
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

/** The region of each triangle: 0 outside and in holes, a seed's number, or else the least number that no seed has. */
function floodRegions(
  { holes = [], regionSeeds = [], convexHull }: PlanarGeometry,
  xy: number[],
  mesh: Triangulation,
): { regions: Int32Array; maxCellSizes: Map<number, number>; strays: number; ambiguous: number } {
  const UNSET = -1;
  const regions = new Int32Array(mesh.triangles.length / 3).fill(UNSET);
  const flood = (first: number, region: number): boolean => {
    if (regions[first] !== UNSET) return regions[first] > 0;
    regions[first] = region;
    for (const stack = [first]; stack.length;) {
      for (let face = 3 * stack.pop()!, end = face + 3; face < end; face++) {
        const next = Math.floor(mesh.neighbours[face] / 3);
        if (next < 0 || mesh.segmentOf[face] >= 0 || regions[next] !== UNSET) continue;
        regions[next] = region;
        stack.push(next);
      }
    }
    return true;
  };
  let [last, ambiguous] = [0, 0];
  const holding = (point: number[]): number => {
    const found = locate(mesh, xy, point, last);
    if (found < 0) return found;
    // A point on an edge has several triangles. The choice must not depend on where the walk came from.
    const holders = new Set([found]);
    let onSegment = false;
    for (const triangle of holders) {
      for (let face = 3 * triangle; face < 3 * triangle + 3; face++) {
        if (sideOf(mesh, xy, face, point) !== 0) continue;
        onSegment ||= mesh.segmentOf[face] >= 0;
        if (mesh.neighbours[face] >= 0) holders.add(Math.floor(mesh.neighbours[face] / 3));
      }
    }
    if (onSegment) ambiguous++;
    return (last = [...holders].reduce((a, b) => Math.min(a, b)));
  };

  mesh.neighbours.forEach((twin, face) => {
    if (twin < 0 && mesh.segmentOf[face] < 0 && !convexHull) flood(Math.floor(face / 3), 0);
  });
  let strays = holes.filter((hole) => !flood(holding(hole), 0)).length;
  const maxCellSizes = new Map<number, number>();
  for (const { point, region, maxCellSize } of regionSeeds) {
    if (!flood(holding(point), region)) strays++;
    else if (maxCellSize) maxCellSizes.set(region, Math.min(maxCellSize, maxCellSizes.get(region) ?? Infinity));
  }
  const unseeded = leastUnused(new Set(regionSeeds.map(({ region }) => region)));
  return { regions: regions.map((region) => (region === UNSET ? unseeded : region)), maxCellSizes, strays, ambiguous };
}

/** Positive if the point is on the side of a face that its triangle is on. */
function sideOf(mesh: Triangulation, xy: number[], face: number, [x, y]: number[]): number {
  const [a, b] = endsOf(mesh, face);
  return orient2d(xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1], x, y);
}

/** A triangle that holds a point, or -1. Edges are tried from a pseudo-random one, so that the walk cannot cycle. */
function locate(mesh: Triangulation, xy: number[], point: number[], start: number): number {
  if (!mesh.triangles.length || !Number.isFinite(point[0] + point[1])) return -1;
  const isBehind = (face: number): boolean => sideOf(mesh, xy, face, point) < 0;
  for (let triangle = start, random = 1; ; random = (random * 48271) % (2 ** 31 - 1)) {
    const exit = [0, 1, 2].map((k) => 3 * triangle + ((random + k) % 3)).find(isBehind);
    if (exit === undefined) return triangle;
    if (mesh.neighbours[exit] < 0) return -1;
    triangle = Math.floor(mesh.neighbours[exit] / 3);
  }
}
