/** A geometry as lines and triangles. It may be invalid, so each patch and facet is worked out by itself. */
import { MeshloomError } from '../errors.js';
import type { Facet, Geometry, Patch, PlanarGeometry, SolidGeometry } from '../geometry/geometry.js';
import { Curve } from '../geometry/planar/curves.js';
import { Outline } from '../geometry/planar/outline.js';
import { checkInput } from '../geometry/solid/check-input.js';
import { Draft } from '../geometry/solid/draft.js';
import { triangulateFacets } from '../geometry/solid/polygons.js';
import { ElementList } from '../mesh/conform/elements.js';
import { simplexOf } from '../mesh/conform/shapes.js';
import { inSlices, type Work } from '../mesh/conform/slices.js';
import { emptyScene, type Scene } from './scene.js';

/** A curve is drawn in chords, about one for each such turn in radians. */
const CHORD_TURN = 0.01;
const LEAST_CHORDS = 16;

type Drawing = Pick<Scene, 'points' | 'faces' | 'pieces' | 'lines'>;

export function* geometryScene(title: string, geometry: Geometry): Work<Scene> {
  const drawing = yield* geometry.dimension === 2 ? drawPlanar(geometry) : drawSolid(geometry);
  const names = { regions: {}, boundaries: geometry.names?.boundaries ?? {} };
  return { ...emptyScene(title, geometry.dimension), ...drawing, names };
}

function unlessRefused<Result>(attempt: () => Result): Result | undefined {
  try {
    return attempt();
  } catch (error) {
    if (!(error instanceof MeshloomError)) throw error;
  }
}

function* drawPlanar({ points: given, patches, freePoints = [], convexHull }: PlanarGeometry): Work<Drawing> {
  const count = Math.floor(given.length / 2);
  const points = Array.from(given).slice(0, 2 * count);
  const exists = (v: number): boolean =>
    Number.isInteger(v) && v < count && [points[2 * v], points[2 * v + 1]].every(Number.isFinite);
  const faces = new ElementList(1);
  for (const patch of patches) {
    const curve = patch.kind === 'polyline' ? undefined : unlessRefused(() => sample(given, patch));
    const chain = curve?.map((point) => points.push(...point) / 2 - 1) ?? givenPoints(patch).filter(exists);
    for (let i = 1; i < chain.length; i++) faces.add(simplexOf(1), patch.tag ?? 0, chain, i - 1);
    yield;
  }
  const free = Array.from(convexHull ? Array(count).keys() : freePoints).filter(exists);
  const lines = Int32Array.from(free.flatMap((v) => [v, v]));
  return { points: Float64Array.from(points), faces: faces.finish(), pieces: 0, lines };
}

/** The polyline that a patch is, or that stands for a curve that cannot be built. */
function givenPoints(patch: Patch): number[] {
  if ('points' in patch) return patch.points;
  return patch.kind === 'circle' ? [patch.center, patch.center] : [patch.start, patch.end];
}

function sample(points: ArrayLike<number>, patch: Patch): number[][] {
  const { curves, patchOf } = new Outline({ dimension: 2, points, patches: [{ ...patch, left: 1, right: 0 }] });
  const samples: number[][] = [];
  for (const curve of patchOf.keys()) {
    for (let from = 0; from < curves.get(curve, Curve.Last); from++) {
      const chords = LEAST_CHORDS + Math.ceil(curves.variation(curve, from, from + 1) / CHORD_TURN);
      for (let i = samples.length ? 1 : 0; i <= chords; i++) {
        curves.moveTo(curve, from + i / chords);
        samples.push([curves.x, curves.y]);
      }
    }
  }
  return samples;
}

function* drawSolid(geometry: SolidGeometry): Work<Drawing> {
  checkInput(geometry);
  const { facets = [], triangles = [], triangleTags, freePoints = [] } = geometry;
  const points = Float64Array.from(geometry.points);
  const faces = new ElementList(2);
  const lines = Array.from(freePoints).flatMap((v) => [v, v]);
  for (const facet of facets) {
    for (const loop of facet.loops) loop.forEach((v, i) => lines.push(v, loop[(i + 1) % loop.length]));
    const corners = unlessRefused(() => triangulate(points, facet)) ?? [];
    for (let at = 0; at < corners.length; at += 3) faces.add(simplexOf(2), facet.tag ?? 0, corners, at);
    yield;
  }
  const pieces = faces.count;
  yield* inSlices(triangles.length / 3, (from, to) => {
    for (let t = from; t < to; t++) faces.add(simplexOf(2), triangleTags?.[t] ?? 0, triangles, 3 * t);
  });
  return { points, faces: faces.finish(), pieces, lines: Int32Array.from(lines) };
}

function triangulate(points: Float64Array, { loops, holes }: Facet): ArrayLike<number> {
  if (loops.length === 1 && loops[0].length === 3 && !holes?.length) return loops[0];
  const used = loops.flatMap((loop) => [...loop]);
  const places = used.map((v) => [...points.subarray(3 * v, 3 * v + 3)]);
  const byPlace = new Map(places.map((place, i) => [String(place), i]));
  const welded = Int32Array.from(places, (place) => byPlace.get(String(place))!);
  let next = 0;
  const facet = { loops: loops.map((loop) => Array.from(loop, () => next++)), holes };
  const draft = new Draft({ dimension: 3, points: places.flat(), facets: [facet] });
  triangulateFacets(draft, welded);
  return draft.triangles.corners.map((v) => used[v]);
}
