/** From a solid as the user gives it to a surface that boundary recovery can trust. See docs/geometry-checks.md. */
import type { SolidGeometry } from '../geometry.js';
import type { Surface } from '../surface.js';
import { checkInput } from './check-input.js';
import { closeSurface } from './close.js';
import { Draft, unusedTags } from './draft.js';
import { type Facets, growFacets, segmentsOf, sineOf, STEEPEST_ANGLE, TESSELLATION_ANGLE } from './facets.js';
import { flipToDelaunay } from './flips.js';
import { refuseCrossingSegments } from './intersections.js';
import { weldPoints } from './mend.js';
import { heightOver } from './nearness.js';
import { triangulateFacets } from './polygons.js';
import { assignRegions } from './regions.js';
import { coordinateRounding } from './rounding.js';
import { regionVolumes, Shells } from './shells.js';
import { removeSpareVertices } from './simplify.js';
import { removeSlivers } from './slivers.js';
import { edgesOf, Mark } from './triangles.js';
import { centroid, roundingAt } from './vectors.js';

/** Of a body's thickness: the most that counts as rounding when a face is judged flat. */
const ROUNDING_SHARE = 1e-4;
/** Of a body's thickness: how far the surface may move within the surface angle, and the longest side that may go. */
const LIFT_SHARE = 1e-3;
const SHORT_SHARE = 2e-2;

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
  const rounding = closeSurface(draft, coordinateRounding(draft));
  refuseCrossingSegments(draft);

  const shells = new Shells(draft);
  const regions = assignRegions(draft, shells, rounding);
  dropUnmeshed(draft, (point) => regions.get(shells.chamberAt(point)) !== 0);
  tagOuterBoundary(draft);

  const thickness = thicknessOf(draft);
  const degrees = Math.min(options.surfaceAngle ?? TESSELLATION_ANGLE, STEEPEST_ANGLE);
  const flatness = {
    rounding: degrees === 0 ? 0 : Math.min(rounding, ROUNDING_SHARE * thickness),
    lift: degrees === 0 ? 0 : LIFT_SHARE * thickness,
    // Both sides of a bend may tilt, and together they must stay within the angle.
    sine: sineOf(degrees / 2),
  };
  const maySimplify = options.mergeFacets && !options.keepBoundary;
  if (maySimplify) removeSlivers(draft, rounding, { ...flatness, length: SHORT_SHARE * thickness });
  else if (!options.keepBoundary) removeSlivers(draft, rounding);
  orient(draft);
  let facets = mergeFacets(draft, options, flatness.rounding);
  if (maySimplify) facets = removeSpareVertices(draft, facets, flatness);
  const segments = segmentsOf(draft, facets);
  if (!options.keepBoundary) flipToDelaunay(draft, facets);
  return toSurface(draft, facets, segments);
}

function mergeFacets(draft: Draft, { mergeFacets, surfaceAngle }: SolidOptions, rounding: number): Facets {
  if (!mergeFacets) return growFacets(draft, { rounding });
  if ((surfaceAngle ?? 0) > STEEPEST_ANGLE) {
    draft.notes.push(`Facets are merged up to ${STEEPEST_ANGLE} degrees, the most that keeps them nearly flat.`);
  }
  return growFacets(draft, {
    polygonAngle: Math.min(surfaceAngle ?? 0, STEEPEST_ANGLE),
    tessellationAngle: Math.min(surfaceAngle ?? TESSELLATION_ANGLE, STEEPEST_ANGLE),
    rounding,
  });
}

/** The volume for each unit of surface: half the thickness of a plate. */
function thicknessOf(draft: Draft): number {
  return (
    [...regionVolumes(draft).values()].reduce((sum, volume) => sum + volume) /
    draft.areas.reduce((sum, area) => sum + area)
  );
}

function refuseFlatSurface(draft: Draft): void {
  const { triangles, areas } = draft;
  if (triangles.count === 0) draft.refuse('the surface encloses no volume: no facet has an area');
  let widest = 0;
  for (let t = 1; t < areas.length; t++) if (areas[t] > areas[widest]) widest = t;
  const rounding = roundingAt(draft.extent);
  if (triangles.corners.every((point) => Math.abs(heightOver(draft, widest, point)) <= rounding)) {
    draft.refuse('the surface encloses no volume: it lies in one plane', [...areas.keys()]);
  }
}

/** Drops the triangles, segments and free points that touch no region. */
function dropUnmeshed(draft: Draft, isMeshed: (point: number[]) => boolean): void {
  const { triangles, segments } = draft;
  const unmeshed = triangles.where((t) => triangles.front[t] === 0 && triangles.back[t] === 0);
  if (unmeshed.length === triangles.count) draft.refuse('there is no volume to mesh: every enclosed part is a hole');
  const bounding = triangles.without(unmeshed);
  const keptPoints = new Set(draft.freePoints.length > 0 ? bounding.corners : []);
  const keptEdges = new Set<number>();
  for (let t = 0; segments.length > 0 && t < bounding.count; t++) {
    for (const edge of edgesOf(bounding.cornersOf(t))) keptEdges.add(draft.edgeKey(...edge));
  }
  const keptSegments = segments.filter(
    (segment) => keptEdges.has(draft.edgeKey(...segment)) || isMeshed(centroid(segment.map((end) => draft.at(end)))),
  );
  const free = [...new Set(draft.freePoints)];

  // `isMeshed` reads the triangles by their old numbers, so they go last.
  draft.freePoints = free.filter((point) => keptPoints.has(point) || isMeshed(draft.at(point)));
  draft.segments = keptSegments;
  draft.triangles = bounding;
  draft.note('Dropped', unmeshed.length, 'triangle', 'with no region on either side');
  draft.note('Dropped', segments.length - keptSegments.length, 'segment', 'outside the domain');
  draft.note('Dropped', free.length - draft.freePoints.length, 'free point', 'outside the domain');
}

/** Winds each triangle so that the higher region is in front. A tessellation should have come facing outwards. */
function orient(draft: Draft): void {
  const { triangles } = draft;
  const { front, back, marks } = triangles;
  draft.turnOver(triangles.where((t) => front[t] < back[t]));
  const inward = triangles.where(
    (t) => back[t] === 0 && !(marks[t] & (Mark.Turned | Mark.Doubled)) && draft.isTessellated(t),
  );
  draft.note('Turned round', inward.length, 'triangle', 'that faced into the solid');
}

function tagOuterBoundary(draft: Draft): void {
  const { tag, front, back, count } = draft.triangles;
  const used = new Set(Object.keys(draft.geometry.names?.boundaries ?? {}).map(Number));
  for (let t = 0; t < count; t++) if (tag[t] !== 0) used.add(tag[t]);
  const spare = unusedTags(used).next().value;
  let isGiven = false;
  for (let t = 0; t < count; t++) {
    if (tag[t] !== 0 || (front[t] !== 0 && back[t] !== 0)) continue;
    tag[t] = spare;
    isGiven = true;
  }
  if (isGiven && spare > 1) draft.notes.push(`Boundary facets without a tag have the tag ${spare}.`);
}

/** Leaves out the points that nothing uses, and renumbers the lists to suit. The rest keep their order. */
function usedPoints({ points, pointCount }: Draft, lists: Int32Array[]): Float64Array {
  const numbers = new Int32Array(pointCount);
  for (const list of lists) for (let i = 0; i < list.length; i++) numbers[list[i]] = 1;
  const kept = new Float64Array(points.length);
  let count = 0;
  for (let point = 0; point < pointCount; point++) {
    if (!numbers[point]) continue;
    for (let axis = 0; axis < 3; axis++) kept[3 * count + axis] = points[3 * point + axis];
    numbers[point] = count++;
  }
  for (const list of lists) for (let i = 0; i < list.length; i++) list[i] = numbers[list[i]];
  return kept.slice(0, 3 * count);
}

function toSurface(draft: Draft, { facetOf, count }: Facets, ends: Int32Array): Surface {
  const byFacet = (labels: Int32Array): Int32Array => {
    const result = new Int32Array(count);
    for (let t = 0; t < facetOf.length; t++) result[facetOf[t]] = labels[t];
    return result;
  };
  const volumes = regionVolumes(draft);
  const maxCellSizes = new Map<number, number>();
  for (const { region, maxCellSize } of draft.geometry.regionSeeds ?? []) {
    if (!maxCellSize || !volumes.has(region)) continue;
    maxCellSizes.set(region, Math.min(maxCellSize, maxCellSizes.get(region) ?? Infinity));
  }
  const [triangles, segments] = [draft.triangles.corners.slice(), ends.slice()];
  return {
    points: usedPoints(draft, [triangles, segments, Int32Array.from(draft.freePoints)]),
    triangles,
    facetOf,
    tags: byFacet(draft.triangles.tag),
    front: byFacet(draft.triangles.front),
    back: byFacet(draft.triangles.back),
    segments,
    volumes,
    maxCellSizes,
    notes: draft.notes,
  };
}
