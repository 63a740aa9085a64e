/** From a solid as the user gives it to a surface that boundary recovery can trust. See docs/geometry-checks.md. */
import type { SolidGeometry } from '../geometry.js';
import type { Surface } from '../surface.js';
import { checkInput } from './check-input.js';
import { closeSurface } from './close.js';
import { Draft, unusedTags } from './draft.js';
import { type Facets, flipToDelaunay, growFacets } from './facets.js';
import { refuseCrossingSegments } from './intersections.js';
import { weldPoints } from './mend.js';
import { fitPlane, triangulateFacets } from './polygons.js';
import { assignRegions } from './regions.js';
import { coordinateRounding } from './rounding.js';
import { regionVolumes, Shells } from './shells.js';
import { removeSpareVertices } from './simplify.js';
import { centroid, norm } from './vectors.js';

/** Of a body's thickness: the most that counts as rounding when a face is judged flat. */
const THICKNESS_SHARE = 1e-4;

export interface SolidOptions {
  mergeFacets: boolean;
  /** In degrees. */
  surfaceAngle?: number;
  keepBoundary: boolean;
}

export function prepareSolid(geometry: SolidGeometry, options: SolidOptions): Surface {
  checkInput(geometry);
  const draft = new Draft(geometry);

  const welded = weldPoints(draft);
  draft.freePoints = Array.from(geometry.freePoints ?? [], (point) => welded[point]);
  triangulateFacets(draft, welded);
  refuseFlatSurface(draft);
  const rounding = coordinateRounding(draft.points);
  const tree = closeSurface(draft, rounding, options.keepBoundary);
  const edges = draft.edges();
  refuseCrossingSegments(draft, tree);

  const shells = new Shells(draft, edges, tree);
  const regions = assignRegions(draft, edges, shells);
  dropUnmeshed(draft, (point) => regions.get(shells.chamberAt(point)) !== 0);
  draft.orient();
  tagOuterBoundary(draft);

  const volumes = regionVolumes(draft);
  const flatness = options.surfaceAngle === 0 ? 0 : Math.min(rounding, THICKNESS_SHARE * thickness(draft, volumes));
  let facets = growFacets(draft, options.mergeFacets, options.surfaceAngle, flatness);
  if (options.keepBoundary) return toSurface(draft, facets);
  if (options.mergeFacets) facets = removeSpareVertices(draft, facets, flatness, volumes);
  flipToDelaunay(draft, facets);
  return toSurface(draft, facets);
}

/** The volume for each unit of surface: half the thickness of a plate. */
function thickness(draft: Draft, volumes: Map<number, number>): number {
  const area = draft.triangles.reduce((sum, triangle) => sum + norm(draft.normal(triangle)) / 2, 0);
  return [...volumes.values()].reduce((sum, volume) => sum + volume) / area;
}

function refuseFlatSurface(draft: Draft): void {
  const used = [...new Set(draft.corners())];
  if (used.length === 0) draft.refuse('the surface encloses no volume: no facet has an area');
  if (!fitPlane(draft, used)?.warp)
    draft.refuse('the surface encloses no volume: it lies in one plane', draft.triangles);
}

/** Drops the triangles, segments and free points that touch no region. */
function dropUnmeshed(draft: Draft, isMeshed: (point: number[]) => boolean): void {
  const { triangles, segments } = draft;
  const bounding = triangles.filter(({ front, back }) => front !== 0 || back !== 0);
  if (bounding.length === 0) draft.refuse('there is no volume to mesh: every enclosed part is a hole');
  const keptPoints = new Set(draft.freePoints.length > 0 ? bounding.flatMap(({ corners }) => corners) : []);
  const keptEdges = new Set<number>();
  if (segments.length > 0) {
    for (const { corners } of bounding)
      corners.forEach((a, i) => keptEdges.add(draft.edgeKey(a, corners[(i + 1) % 3])));
  }
  const keptSegments = segments.filter(
    (segment) => keptEdges.has(draft.edgeKey(...segment)) || isMeshed(centroid(segment.map((end) => draft.at(end)))),
  );
  const free = [...new Set(draft.freePoints)];

  // `isMeshed` reads the triangles by their old numbers, so they go last.
  draft.freePoints = free.filter((point) => keptPoints.has(point) || isMeshed(draft.at(point)));
  draft.segments = keptSegments;
  if (bounding.length < triangles.length) draft.triangles = bounding;
  draft.note('Dropped', triangles.length - bounding.length, 'triangle', 'with no region on either side');
  draft.note('Dropped', segments.length - keptSegments.length, 'segment', 'outside the domain');
  draft.note('Dropped', free.length - draft.freePoints.length, 'free point', 'outside the domain');
}

function tagOuterBoundary(draft: Draft): void {
  const untagged = draft.triangles.filter(({ tag, back }) => tag === 0 && back === 0);
  const used = draft.triangles.map(({ tag }) => tag);
  const named = Object.keys(draft.geometry.names?.boundaries ?? {}).map(Number);
  const tag = unusedTags([...used, ...named]).next().value;
  for (const triangle of untagged) triangle.tag = tag;
  if (untagged.length > 0 && tag > 1) draft.notes.push(`Boundary facets without a tag have the tag ${tag}.`);
}

/** Leaves out the points that nothing uses. The rest keep their order. */
function toSurface(draft: Draft, { facetOf, seeds, segments }: Facets): Surface {
  const corners = draft.corners();
  const ends = new Int32Array(2 * segments.length).map((_, i) => segments[i >> 1][i & 1]);
  const isUsed = new Uint8Array(draft.pointCount);
  for (const list of [corners, ends, draft.freePoints]) for (const point of list) isUsed[point] = 1;
  const renumbered = new Int32Array(draft.pointCount);
  for (let point = 1; point < renumbered.length; point++) renumbered[point] = renumbered[point - 1] + isUsed[point - 1];

  const volumes = regionVolumes(draft);
  const maxCellSizes = new Map<number, number>();
  for (const { region, maxCellSize } of draft.geometry.regionSeeds ?? []) {
    if (!maxCellSize || !volumes.has(region)) continue;
    maxCellSizes.set(region, Math.min(maxCellSize, maxCellSizes.get(region) ?? Infinity));
  }
  return {
    points: draft.points.filter((_, i) => isUsed[Math.floor(i / 3)]),
    triangles: corners.map((point) => renumbered[point]),
    facetOf,
    tags: Int32Array.from(seeds, ({ tag }) => tag),
    front: Int32Array.from(seeds, ({ front }) => front),
    back: Int32Array.from(seeds, ({ back }) => back),
    segments: ends.map((point) => renumbered[point]),
    volumes,
    maxCellSizes,
    notes: draft.notes,
  };
}
