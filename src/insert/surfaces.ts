/** 3D: geometries as figures. Those that share points are one figure, so that together they may close. */
import type { SolidGeometry } from '../geometry/geometry.js';
import { checkInput } from '../geometry/solid/check-input.js';
import { stitchRims, weldRims } from '../geometry/solid/cracks.js';
import { Draft, refuseFaults } from '../geometry/solid/draft.js';
import { DisjointSets, grouped } from '../geometry/solid/groups.js';
import { intersectingPairs, intersectionFault } from '../geometry/solid/intersections.js';
import { dropRepeatedTriangles, weldPoints } from '../geometry/solid/mend.js';
import { triangulateFacets } from '../geometry/solid/polygons.js';
import { leakingFaces } from '../geometry/solid/regions.js';
import { coordinateRounding } from '../geometry/solid/rounding.js';
import { removeSlivers } from '../geometry/solid/slivers.js';
import { draftOf } from '../remesh/crossings.js';
import type { Triangulation } from '../surface/sample.js';
import type { Figure, Context } from './shape.js';
import { SurfaceFigure } from './surface-figure.js';

/**
 * The figure of each geometry.
 * @param named Those that are to be figures of their own.
 */
export function surfaceFigures(geometries: SolidGeometry[], named: Set<number>, context: Context): Figure[] {
  const drafts = geometries.map((geometry) => mended(geometry, context.notes));
  const sets = new DisjointSets(drafts.length);
  const owners = new Map<string, number>();
  drafts.forEach((draft, shape) => {
    for (const face of drafts.length > 1 && !named.has(shape) ? leakingFaces(draft) : []) {
      const ends = draft.edges.ends(face).map((point) => String(draft.at(point)));
      const key = String(ends.sort());
      sets.join(owners.get(key) ?? shape, shape);
      owners.set(key, shape);
    }
  });
  const figures: Figure[] = [];
  for (const group of grouped(drafts.keys(), (shape) => sets.find(shape))) {
    const name = group.map((shape) => geometries[shape].source?.file || `shape ${shape}`).join(' with ');
    const members = group.map((shape) => drafts[shape]);
    const figure = new SurfaceFigure(name, united(members, context), context);
    for (const shape of group) figures[shape] = figure;
  }
  return figures;
}

/** As for a solid, but rims may stay open, and sides mean nothing. */
function mended({ points, facets, triangles, triangleTags, names, source }: SolidGeometry, notes: string[]): Draft {
  const sideless = Array.isArray(facets)
    ? facets.map((facet) => ({ ...facet, front: undefined, back: undefined }))
    : facets;
  const geometry: SolidGeometry = { dimension: 3, points, facets: sideless, triangles, triangleTags, names, source };
  checkInput(geometry);
  const draft = new Draft(geometry);
  const welded = weldPoints(draft);
  // An STL file repeats every point, which is no news.
  draft.notes = [];
  triangulateFacets(draft, welded);
  if (draft.triangles.count === 0) draft.refuse('no facet has an area');
  const rounding = coordinateRounding(draft);
  dropRepeatedTriangles(draft);
  weldRims(draft, leakingFaces(draft), rounding);
  stitchRims(draft, leakingFaces(draft), rounding);
  let crossing = intersectingPairs(draft);
  if (crossing.length > 0 && leakingFaces(draft).length === 0 && removeSlivers(draft, rounding))
    crossing = intersectingPairs(draft);
  if (crossing.length > 0) refuseFaults(draft, [intersectionFault(draft, crossing)]);
  for (const note of draft.notes) notes.push(`${source?.file || 'a shape'}: ${note}`);
  return draft;
}

/** The triangles of some drafts, wound alike, with their new tags for kinds. */
function united(drafts: Draft[], { tags }: Context): Triangulation {
  const points = Float64Array.from(drafts.flatMap((draft) => [...draft.points]));
  let first = 0;
  const corners = drafts.flatMap(({ triangles, pointCount }) => {
    first += pointCount;
    return Array.from(triangles.corners, (point) => point + first - pointCount);
  });
  const kinds = drafts.flatMap((draft) =>
    Array.from(draft.triangles.tag, (own) => tags.of(draft, draft.geometry, own)),
  );
  const welded = weldPoints(draftOf(points, Int32Array.from(corners)));
  const whole = draftOf(
    points,
    Int32Array.from(corners, (point) => welded[point]),
  );
  const { isReversed } = whole.skins;
  whole.turnOver(whole.triangles.where((t) => isReversed[t]));
  return { points, triangles: whole.triangles.corners, kinds };
}
