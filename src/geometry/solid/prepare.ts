/**
 * From a solid as the user gives it to a surface that boundary recovery can trust. See docs/geometry-checks.md.
 *
 * Every step works on a `Draft`, which holds `triangles.ts` and their `edges.ts`. In order:
 * 1. `check-input.ts` checks the form, and `polygons.ts` cuts the facets into triangles.
 * 2. `close.ts` mends the surface or refuses it. From gentle to bold, its repairs are `mend.ts`, `junctions.ts`,
 *    `cracks.ts`, `slivers.ts` and `contact/`; `rounding.ts` says how far they may go.
 * 3. `shells.ts` finds the chambers, and `regions.ts` what fills them.
 * 4. `flatten/` merges the triangles into `facets.ts`, and drops the vertices that shape nothing.
 *
 * The repairs are checked by `intersections.ts`, with `box-tree.ts`. What makes those two fast is in `search/`.
 */
import type { SolidGeometry } from '../geometry.js';
import type { Surface } from '../surface.js';
import { unusedTags } from '../tags.js';
import { checkInput } from './check-input.js';
import { closeSurface } from './close.js';
import { heightOver } from './contact/nearness.js';
import { Draft } from './draft.js';
import { flatten, type Flattened, type SolidOptions } from './flatten/flatten.js';
import { refuseCrossingSegments } from './intersections.js';
import { weldPoints } from './mend.js';
import { triangulateFacets } from './polygons.js';
import { assignRegions } from './regions.js';
import { coordinateRounding } from './rounding.js';
import { Shells } from './shells.js';
import { edgesOf } from './triangles.js';
import { centroid, roundingAt } from './vectors.js';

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
  return toSurface(draft, flatten(draft, options, rounding));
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

function toSurface(draft: Draft, { facets, segments: ends, volumes }: Flattened): Surface {
  const { facetOf, count } = facets;
  const byFacet = (labels: Int32Array): Int32Array => {
    const result = new Int32Array(count);
    for (let t = 0; t < facetOf.length; t++) result[facetOf[t]] = labels[t];
    return result;
  };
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
