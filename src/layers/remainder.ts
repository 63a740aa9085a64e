/** What the layers leave of the domain, as a first mesh for the ordinary generator. */
import { CORNER, loadPlanar } from '../delaunay/planar/load.js';
import { markCorners } from '../geometry/planar/corners.js';
import { Curve, CurveList, type CurveTable, Shape } from '../geometry/planar/curves.js';
import { NONE } from '../geometry/planar/linked-triangles.js';
import type { Piece } from '../geometry/planar/pieces.js';
import { Kind, kindOf } from '../mesh/layout.js';
import { type Storage, vertexSlots } from '../mesh/storage.js';
import { sizeAt } from '../sizing/edges.js';
import { gradeSizes } from '../sizing/grading.js';
import { assignSizes } from '../sizing/planar.js';
import { type Chord, chordsOf, gapOf, type Tracing, type Track, type TrackChord, triangulateChords } from './chords.js';
import type { Front } from './march.js';

/** The tag of the rim: the edges between the layers and the rest, and others that may not be split. */
export const RIM = -1;

export interface Remainder {
  storage: Storage;
  curves: CurveTable;
  /** The tag of each curve. */
  tags: number[];
  /** The chords of the input's curves that are part of the rim, or are hidden by the layers. */
  fixed: TrackChord[];
  /** For each vertex of the storage that is on the rim, the mean length of its edges there. */
  rimSizes: Map<number, number>;
}

/** A curve of the remainder. */
interface Stretch {
  chords: Chord[];
  /** At the ends of the chords. */
  parameters: number[];
  shape: Shape;
  coefficients: number[];
  tag: number;
  /** It may be split between these parameters. */
  splittable: number[];
  /** On a periodic side, a name that it shares with its twin. */
  twins?: string;
}

/** Undefined if the curves and the front do not enclose it properly. */
export function remainderOf(tracing: Tracing, front: Front): Remainder | undefined {
  const { xy, tracks } = tracing;
  const stretches = front.chords().map((chord) => rimEdge(xy, chord));
  const fixed: Remainder['fixed'] = [];
  const { covered } = front;
  const isSheltered = shelterAtWalls(tracing);
  const isFixed = (chord: TrackChord): boolean =>
    covered.has(chord.a, chord.b) || covered.has(chord.b, chord.a) || isSheltered(chord);
  for (const track of tracks) {
    const chords = chordsOf(track);
    const twins = track.twin && chordsOf(track.twin);
    let first = 0;
    chords.forEach((chord, i) => {
      // Where the layers reach further along the other periodic side, this one must keep their vertices.
      if (!isFixed(chord) && !(twins && isFixed(twins[i]))) return;
      if (first < i) stretches.push(partOf(tracing, track, chords.slice(first, i), first));
      first = i + 1;
      fixed.push(chord);
      const [onLeft, onRight] = [covered.has(chord.a, chord.b), covered.has(chord.b, chord.a)];
      const [left, right] = [onLeft ? 0 : chord.left, onRight ? 0 : chord.right];
      if (left || right) stretches.push(rimEdge(xy, { ...chord, left, right }));
    });
    if (first < chords.length) stretches.push(partOf(tracing, track, chords.slice(first), first));
  }
  const loaded = load(tracing, stretches);
  return loaded && { ...loaded, fixed };
}

/**
 * Tells the chords in the shelter of a sharp corner of a wall. The layers cut its curves into parts that no longer
 * show the corner, so refinement would fill a needle with well-shaped triangles.
 */
function shelterAtWalls({ xy, curves, tracks }: Tracing): (chord: TrackChord) => boolean {
  const endsOf = ({ curve }: Track): number[] => [curves.get(curve, Curve.Start), curves.get(curve, Curve.End)];
  const onWalls = new Set(tracks.filter(({ isWall }) => isWall).flatMap(endsOf));
  return ({ a, b, track }) =>
    endsOf(track).some((apex, end) => {
      const reach = curves.get(track.curve, Curve.StartReach + end);
      return onWalls.has(apex) && Math.max(gapOf(xy, apex, a), gapOf(xy, apex, b)) < reach;
    });
}

const lineOf = (xy: number[], a: number, b: number): number[] => [
  xy[2 * a],
  xy[2 * a + 1],
  xy[2 * b] - xy[2 * a],
  xy[2 * b + 1] - xy[2 * a + 1],
];

/** A line of one edge that is never split. */
function rimEdge(xy: number[], chord: Chord): Stretch {
  const coefficients = lineOf(xy, chord.a, chord.b);
  return { chords: [chord], parameters: [0, 1], shape: Shape.Line, coefficients, tag: RIM, splittable: [1, 0] };
}

/** The part of a true curve that some of its chords span, from its mark `first`. */
function partOf({ xy, curves }: Tracing, { curve, marks, tag }: Track, chords: Chord[], first: number): Stretch {
  const own = marks.slice(first, first + chords.length + 1).map(({ t }) => t);
  const [from, to] = [own[0], own.at(-1)!];
  const shape: Shape = curves.get(curve, Curve.Shape);
  // Each interval between two knots becomes one unit of the new parameter.
  const knots = [from];
  for (let t = Math.floor(from) + 1; t < to; t++) knots.push(t);
  knots.push(to);
  const parameterOf = (t: number): number => {
    const i = Math.max(0, Math.min(Math.floor(t) - Math.floor(from), knots.length - 2));
    return i + (t - knots[i]) / (knots[i + 1] - knots[i]);
  };
  const coefficients =
    shape === Shape.Line ? lineOf(xy, chords[0].a, chords.at(-1)!.b) : curves.between(curve, from, to);
  const splittable = [
    Math.max(curves.get(curve, Curve.SplitFrom), from),
    Math.min(curves.get(curve, Curve.SplitTo), to),
  ];
  return {
    chords,
    parameters: own.map(parameterOf),
    shape,
    coefficients,
    tag,
    splittable: splittable.map(parameterOf),
    twins: curves.isPeriodic(curve) ? `${curves.originalOf(curve)} ${first}` : undefined,
  };
}

function load(tracing: Tracing, stretches: Stretch[]): Omit<Remainder, 'fixed'> | undefined {
  const triangulated = triangulateChords(
    tracing,
    stretches.flatMap(({ chords }) => chords),
  );
  if (!triangulated) return undefined;
  const { mesh, pointOf } = triangulated;
  const curveOf = new Int32Array(mesh.points.length / 2).fill(CORNER);
  const parameterOf = new Float64Array(curveOf.length);
  const list = new CurveList();
  const pieces = stretches.flatMap(({ chords, parameters, shape, coefficients }, curve) => {
    list.add(shape, pointOf.get(chords[0].a)!, pointOf.get(chords.at(-1)!.b)!, coefficients);
    return chords.map(({ a, b }, i): Piece => {
      const ends: Piece['ends'] = [pointOf.get(a)!, pointOf.get(b)!];
      if (i) [curveOf[ends[0]], parameterOf[ends[0]]] = [curve, parameters[i]];
      return { curve, from: parameters[i], to: parameters[i + 1], ends };
    });
  });
  const curves = list.share(curveOf.length);
  stretches.forEach(({ parameters, splittable }, curve) => {
    curves.set(curve, Curve.FirstCut, parameters[1]);
    curves.set(curve, Curve.SplitFrom, splittable[0]);
    curves.set(curve, Curve.SplitTo, splittable[1]);
  });
  // An original comes before its image.
  const originals = new Map(stretches.map(({ twins }, curve) => [twins, curve] as const).reverse());
  curves.table.originals = Int32Array.from(stretches, ({ twins }) => (twins ? originals.get(twins)! : NONE));
  markCorners(curves, mesh.points, pieces, (curve, side) => stretches[curve].chords[0][side] !== 0);

  const rimSizes = new Map<number, number>();
  for (const { curve, ends } of pieces) {
    if (stretches[curve].tag !== RIM) continue;
    const length = gapOf(mesh.points, ...ends);
    for (const point of ends) rimSizes.set(point + 1, ((rimSizes.get(point + 1) ?? length) + length) / 2);
  }
  const walls = mesh.walls.map((chord) => (chord === NONE ? NONE : pieces[chord].curve));
  const storage = loadPlanar({ ...mesh, walls }, curveOf, parameterOf);
  return { storage, curves: curves.table, tags: stretches.map(({ tag }) => tag), rimSizes };
}

/** Gives a well-shaped mesh of the remainder its length scale: the usual one, but graded from the rim's own edges. */
export function sizeRemainder(
  storage: Storage,
  { curves, rimSizes }: Remainder,
  settings: Parameters<typeof assignSizes>[2],
): void {
  const { points, labels } = storage;
  const { resolution, grading, minSize } = settings;
  assignSizes(storage, curves, { ...settings, resolution: 1, grading: 1, minSize: 0 });
  for (let v = 1, count = vertexSlots(storage); v < count; v++) {
    const own = kindOf(labels[v]) === Kind.Free ? Infinity : points[sizeAt(v)] / resolution;
    points[sizeAt(v)] = Math.max(rimSizes.get(v) ?? own, minSize);
  }
  gradeSizes(storage, 1 / Math.max(resolution, grading));
}
