/** Remeshes the validated surface of a solid into another, with the same regions and tags. */
import { MeshloomError } from '../errors.js';
import { NONE } from '../geometry/planar/linked-triangles.js';
import type { Edge } from '../geometry/solid/edges.js';
import { growFacets, segmentsOf } from '../geometry/solid/facets.js';
import { refuseCrossingSegments } from '../geometry/solid/intersections.js';
import { regionVolumes } from '../geometry/solid/shells.js';
import { pointAt } from '../geometry/solid/vectors.js';
import type { Surface } from '../geometry/surface.js';
import { Cloud } from '../sizing/cloud.js';
import { SmoothSurface } from '../surface/smooth-surface.js';
import { draftOf } from './crossings.js';
import type { Drawn } from './drawn.js';
import type { Goal } from './goal.js';
import { remesh, type Remeshed } from './remesh.js';
import { Side } from './thickness.js';
import { keepVolumes, tighten } from './volumes.js';

export interface SolidGoal extends Pick<Goal, 'sizesAt' | 'slope' | 'featureSize' | 'expect'> {
  featureAngle?: number;
  tolerance: number;
  /** The size on a thin wall, in thicknesses. */
  wallSize: number;
  /** Whether to lower the tolerance round a region whose volume would be far from that of the smooth surface. */
  tightens: boolean;
  /** Whether to move the smooth surface a little where rounding has changed a region's volume. */
  shifts: boolean;
}

export interface RemeshedSolid extends Pick<Remeshed, 'deviation' | 'floor'> {
  surface: Surface;
  /** What it samples. Its triangles are those of the given surface. */
  smooth: SmoothSurface;
  /** The points that must stay although no segment holds them. */
  pinned: number[];
  /** How many of the input's triangles were not rounded, since the mesh crossed itself or strayed there. */
  unrounded: number;
  /** The farthest that the smooth surface was moved for the sake of a volume. */
  shift: number;
}

const MOST_ATTEMPTS = 5;
/** In degrees. New triangles this near to one plane are one facet, in which their vertices may slide. */
const COPLANAR = 0.01;

/** Where the mesh crosses itself or strays, the surface first loses its bulge, and then keeps its triangles. */
const enum Retreat {
  None,
  Unrounded,
  Kept,
}

/** @returns Nothing if no valid surface was found. */
export function remeshSolid(solid: Surface, drawn: Drawn, goal: SolidGoal): RemeshedSolid | undefined {
  const { facetOf, front, back } = solid;
  const retreats = new Uint8Array(facetOf.length);
  const tolerances = new Map([...solid.volumes.keys()].map((region) => [region, goal.tolerance]));
  const toleranceOf = (region: number): number => tolerances.get(region) ?? goal.tolerance;
  let best: RemeshedSolid | undefined;
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    const smooth = smoothSurfaceOf(solid, drawn, retreats, goal);
    const mayShift = goal.shifts && drawn.loosePoints.length === 0;
    const shift = mayShift ? keepVolumes(solid, smooth, goal.tolerance) : 0;
    const sheetCount = smooth.sheetOf.reduce((most, sheet) => Math.max(most, sheet + 1), 0);
    const [bySheet, sides] = [new Float64Array(sheetCount), new Uint8Array(sheetCount)];
    facetOf.forEach((facet, t) => {
      bySheet[smooth.sheetOf[t]] = Math.min(toleranceOf(front[facet]), toleranceOf(back[facet]));
      sides[smooth.sheetOf[t]] = (front[facet] ? Side.Front : 0) | (back[facet] ? Side.Back : 0);
    });
    const sizesAt = nearLoosePoints(smooth, drawn.loosePoints, goal);
    const result = remesh(smooth, { ...goal, sizesAt, tolerances: bySheet, walls: { size: goal.wallSize, sides } });
    if (result.crossing.length > 0) {
      retreat(smooth, retreats, result.crossing);
      continue;
    }
    const assembled = assemble(solid, drawn, result);
    if (!assembled) break;
    const unrounded = retreats.reduce((count, stage) => count + Math.sign(stage), 0);
    const isWorse = best && result.deviation > Math.max(best.deviation, goal.tolerance);
    if (!isWorse) best = { ...assembled, smooth, deviation: result.deviation, floor: result.floor, unrounded, shift };
    if (result.deviation > goal.tolerance) retreat(smooth, retreats, result.straying);
    else if (!goal.tightens || !tighten(solid, smooth, assembled.surface.volumes, tolerances)) break;
  }
  return best;
}

function smoothSurfaceOf(solid: Surface, drawn: Drawn, retreats: Uint8Array, goal: SolidGoal): SmoothSurface {
  const { points, triangles, facetOf, tags, front, back } = solid;
  const labels = new Map<string, number>();
  const kindOf = tags.map((tag, facet) => {
    const label = `${tag} ${front[facet]} ${back[facet]}`;
    return labels.get(label) ?? labels.set(label, labels.size).size - 1;
  });
  const kinds = facetOf.map((facet, t) => (retreats[t] === Retreat.Kept ? ~t : kindOf[facet]));
  const corners = [...drawn.corners, ...triangles.filter((_, corner) => kinds[(corner / 3) | 0] < 0)];
  const smooth = new SmoothSurface(
    { points: points.slice(), triangles, kinds, creases: drawn.creases, corners },
    goal.featureAngle,
    goal.tolerance,
  );
  const shares = Float64Array.from(retreats, (stage) => +(stage === Retreat.None));
  // A bulge must not swallow a point of the region.
  for (const point of drawn.loosePoints) {
    const { triangle, distance } = smooth.nearest(pointAt(points, point));
    if (distance < smooth.patches.bulge(triangle)) shares[triangle] = 0;
  }
  if (shares.includes(0)) smooth.patches.deflate(shares);
  return smooth;
}

function retreat({ sample }: SmoothSurface, retreats: Uint8Array, faults: number[]): void {
  const before = retreats.slice();
  const points = new Set(faults.flatMap((t) => [...sample.triangles.subarray(3 * t, 3 * t + 3)]));
  for (const point of points) {
    for (const corner of sample.cornersAt(point)) {
      retreats[(corner / 3) | 0] = Math.min(Retreat.Kept, before[(corner / 3) | 0] + 1);
    }
  }
}

/** A chord must not cut a point of the region off either. */
function nearLoosePoints(smooth: SmoothSurface, loose: number[], { sizesAt, slope }: SolidGoal): Goal['sizesAt'] {
  if (loose.length === 0) return sizesAt;
  const feet = loose.map((point) => smooth.nearest(pointAt(smooth.sample.points, point)));
  const cloud = new Cloud(
    feet.flatMap((foot) => foot.position),
    feet.map((foot) => 2 * foot.distance),
    slope,
    false,
  );
  return (places, triangles) =>
    Float64Array.from(sizesAt(places, triangles), (size, i) => Math.min(size, cloud.sizeAt(places, 3 * i)));
}

/** @returns Nothing if a segment through a region now meets the surface, or a region has been turned inside out. */
function assemble(
  solid: Surface,
  drawn: Drawn,
  result: Remeshed,
): Pick<RemeshedSolid, 'surface' | 'pinned'> | undefined {
  const { triangles, origins, creases, numbers } = result;
  const points = new Float64Array(result.points.length + 3 * drawn.loosePoints.length);
  points.set(result.points);
  drawn.loosePoints.forEach((point, i) => {
    numbers[point] = result.points.length / 3 + i;
    points.set(pointAt(solid.points, point), 3 * numbers[point]);
  });
  const draft = draftOf(points, triangles);
  const { origin, tag, front, back } = draft.triangles;
  origins.forEach((given, t) => {
    const facet = solid.facetOf[given];
    [origin[t], tag[t], front[t], back[t]] = [t, solid.tags[facet], solid.front[facet], solid.back[facet]];
  });
  const volumes = regionVolumes(draft);
  if ([...volumes.values()].some((volume) => !(volume > 0))) return;
  draft.segments = drawn.looseSegments.map(([a, b]): Edge => [numbers[a], numbers[b]]);
  try {
    refuseCrossingSegments(draft);
  } catch (error) {
    if (error instanceof MeshloomError) return;
    throw error;
  }
  creases.forEach((crease, face) => crease !== NONE && draft.segments.push(draft.edges.ends(face)));

  const facets = growFacets(draft, { tessellationAngle: COPLANAR, rounding: 0 });
  const byFacet = (labels: Int32Array): Int32Array => {
    const own = new Int32Array(facets.count);
    facets.facetOf.forEach((facet, t) => (own[facet] = labels[t]));
    return own;
  };
  const labels = { tags: byFacet(tag), front: byFacet(front), back: byFacet(back) };
  const segments = segmentsOf(draft, facets).slice();
  return {
    surface: { ...solid, ...labels, points, triangles, facetOf: facets.facetOf, segments, volumes },
    pinned: [...numbers.filter((number) => number !== NONE)],
  };
}
