/** Takes the vertices on the curves from a mesh of the whole domain, and spaces those of the walls evenly. */
import { Curve, Curves } from '../geometry/planar/curves.js';
import { NONE } from '../geometry/planar/linked-triangles.js';
import type { PlanarDomain } from '../geometry/planar/prepare.js';
import { Point } from '../mesh/layout.js';
import type { Storage } from '../mesh/storage.js';
import { sizeAt } from '../sizing/edges.js';
import { gapOf, type Mark, type Tracing, type Track } from './chords.js';
import { forWalls } from './spacing.js';

/**
 * @param even Whether the walls get new vertices that follow the length scale smoothly. The mesh's own come from
 * halving, so neighbouring edges may differ twofold; but only they are sure to keep the curves apart.
 */
export function trace(storage: Storage, domain: PlanarDomain, isWall: boolean[], even: boolean): Tracing {
  const { points } = storage;
  const { pointCount } = domain.curves;
  const tracks = isWall.map((isWall, curve): Track => ({
    curve,
    tag: domain.tags[curve],
    isWall,
    left: 0,
    right: 0,
    marks: [],
  }));
  const found = tracks.map(() => new Map<number, number>());
  forWalls(storage, domain, ({ curve, region, a, b, from, to }) => {
    tracks[curve][from < to ? 'left' : 'right'] = region;
    found[curve].set(from, a).set(to, b);
  });

  const xy = Array.from(domain.mesh.points);
  const tracing = { xy, curves: new Curves(domain.curves), tracks, freePoints: freePointsOf(domain) };
  for (const track of tracks) {
    const original = tracks[tracing.curves.originalOf(track.curve)];
    if (original !== track) [track.twin, original.twin] = [original, track];
    const along = [...found[track.curve]].sort(([s], [t]) => s - t);
    track.marks = along.map(([t, v]) => ({
      vertex: v <= pointCount ? v - 1 : xy.push(points[v << Point.Shift], points[(v << Point.Shift) + 1]) / 2 - 1,
      t,
      pinned: v <= pointCount,
    }));
    const hasCusp = ![0, along.at(-1)![0]].every((t) => tracing.curves.maySplitAt(track.curve, t));
    if (!even || !track.isWall || hasCusp) continue;
    const sizes = along.map(([, v]) => points[sizeAt(v)]);
    track.marks = spread(tracing, track, sizes);
  }
  return tracing;
}

/** The points of the first mesh that are on no curve. */
function freePointsOf({ mesh, curves: table, curveOf, tags }: PlanarDomain): number[] {
  const curves = new Curves(table);
  const free = new Set(mesh.cells.filter((point) => curveOf[point] === NONE));
  tags.forEach((_, curve) => {
    free.delete(curves.get(curve, Curve.Start));
    free.delete(curves.get(curve, Curve.End));
  });
  return [...free];
}

/** Marks that are equally far apart when measured in a length scale that is linear between the present ones. */
function spread({ xy, curves }: Tracing, { curve, marks }: Track, sizes: number[]): Mark[] {
  const lengths = marks.slice(1).map(({ vertex }, i) => gapOf(xy, marks[i].vertex, vertex));
  const rises = lengths.map((_, i) => Math.log(sizes[i + 1] / sizes[i]));
  const spans = lengths.map((length, i) => (length / sizes[i]) * (rises[i] ? rises[i] / Math.expm1(rises[i]) : 1));
  const total = spans.reduce((sum, span) => sum + span, 0);
  // Sizes that were asked for may be large enough to cut a bend short.
  const count = Math.max(Math.round(total), marks.filter(({ pinned }) => pinned).length - 1);

  const result = [marks[0]];
  for (let k = 1, i = 0, before = 0; k < count; k++) {
    const wanted = (total * k) / count;
    while (i + 1 < spans.length && before + spans[i] <= wanted) before += spans[i++];
    const share = (wanted - before) / spans[i];
    const radius = lengths[i] * (rises[i] ? Math.expm1(share * rises[i]) / Math.expm1(rises[i]) : share);
    const at = 2 * marks[i].vertex;
    const t = curves.moveToRadius(curve, marks[i].t, marks[i + 1].t, xy[at], xy[at + 1], radius);
    result.push({ vertex: xy.push(curves.x, curves.y) / 2 - 1, t, pinned: false });
  }
  return [...result, marks.at(-1)!];
}
