/** Remeshes the validated surface of a solid into another, with the same regions and tags. */
import { triangleOf } from '../geometry/solid/edges.js';
import { pointAt } from '../geometry/solid/vectors.js';
import type { Surface } from '../geometry/surface.js';
import { Cloud } from '../sizing/cloud.js';
import type { Foot } from '../surface/foot.js';
import { SmoothSurface } from '../surface/smooth-surface.js';
import { assemble, type Assembled } from './assemble.js';
import type { Drawn } from './drawn.js';
import type { Goal } from './goal.js';
import { remesh, type Remeshed } from './remesh.js';
import { Side } from './thickness.js';
import { keepVolumes, tighten } from './volumes.js';

export interface SolidGoal extends Pick<Goal, 'sizesAt' | 'slope' | 'featureSize' | 'expect'> {
  featureAngle?: number;
  tolerance: number;
  /** However coarse the tolerance, creases are judged as at this one. */
  noise: number;
  /** The size on a thin wall, in thicknesses. */
  wallSize: number;
  /** Whether to lower the tolerance round a region whose volume would be far from that of the smooth surface. */
  tightens: boolean;
  /** Whether to move the smooth surface a little where rounding has changed a region's volume. */
  shifts: boolean;
}

export interface RemeshedSolid extends Assembled, Pick<Remeshed, 'deviation' | 'floor'> {
  /** What it samples. Its triangles are those of the given surface. */
  smooth: SmoothSurface;
  /** How many of the input's triangles were not rounded, since the mesh crossed itself or strayed there. */
  unrounded: number;
  /** The farthest that the smooth surface was moved for the sake of a volume. */
  shift: number;
}

const MOST_ATTEMPTS = 5;

/** Where the mesh crosses itself or strays, the surface first loses its bulge, and then keeps its triangles. */
const enum Retreat {
  None,
  Unrounded,
  Kept,
}

/** @returns Nothing if no valid surface was found. */
export function remeshSolid(solid: Surface, drawn: Drawn, goal: SolidGoal): RemeshedSolid | undefined {
  const retreats = new Uint8Array(solid.facetOf.length);
  const tolerances = new Map([...solid.volumes.keys()].map((region) => [region, goal.tolerance]));
  const errors = new Map<number, number>();
  /** For each body that an attempt left on the wrong side of a wall, some of its triangles. */
  const bodies: number[][] = [];
  let best: RemeshedSolid | undefined;
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    const smooth = smoothSurfaceOf(solid, drawn, retreats, goal);
    const neighbours = [
      ...drawn.loosePoints.map((point) => ({ point, sheets: new Set<number>() })),
      ...bodies.map((body) => ({
        point: solid.triangles[3 * body[0]],
        sheets: new Set(body.map((t) => smooth.sheetOf[t])),
      })),
    ];
    const shift = goal.shifts && neighbours.length === 0 ? keepVolumes(solid, smooth, goal.tolerance) : 0;
    const sizesAt = avoid(smooth, neighbours, goal);
    const result = remesh(smooth, { ...goal, sizesAt, ...bySheet(solid, smooth, tolerances, goal) });
    if (result.crossing.length > 0) {
      retreat(smooth, retreats, result.crossing);
      continue;
    }
    const assembled = assemble(solid, drawn, result);
    if (!assembled) break;
    if ('misplaced' in assembled) {
      for (const body of assembled.misplaced) bodies.push(body);
      continue;
    }
    const unrounded = retreats.reduce((count, stage) => count + Math.sign(stage), 0);
    const isWorse = best && result.deviation > Math.max(best.deviation, goal.tolerance);
    if (!isWorse) best = { ...assembled, smooth, deviation: result.deviation, floor: result.floor, unrounded, shift };
    if (result.deviation > goal.tolerance) retreat(smooth, retreats, result.straying);
    else if (!goal.tightens || !tighten(solid, smooth, assembled.surface.volumes, tolerances, errors)) break;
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
  const corners = [...drawn.corners, ...triangles.filter((_, corner) => kinds[triangleOf(corner)] < 0)];
  const smooth = new SmoothSurface(
    { points: points.slice(), triangles, kinds, creases: drawn.creases, corners },
    goal.featureAngle,
    Math.min(goal.tolerance, goal.noise),
  );
  if (retreats.some(Boolean)) smooth.patches.deflate(Float64Array.from(retreats, (stage) => +(stage === Retreat.None)));
  return smooth;
}

/** Each sheet takes the lesser tolerance of the regions beside it, and has walls on the sides that are meshed. */
function bySheet(
  { facetOf, front, back }: Surface,
  { sheetOf }: SmoothSurface,
  byRegion: Map<number, number>,
  goal: SolidGoal,
): Pick<Goal, 'tolerances' | 'walls'> {
  const toleranceOf = (region: number): number => byRegion.get(region) ?? goal.tolerance;
  const count = sheetOf.reduce((most, sheet) => Math.max(most, sheet + 1), 0);
  const [tolerances, sides] = [new Float64Array(count), new Uint8Array(count)];
  facetOf.forEach((facet, t) => {
    tolerances[sheetOf[t]] = Math.min(toleranceOf(front[facet]), toleranceOf(back[facet]));
    sides[sheetOf[t]] = (front[facet] ? Side.Front : 0) | (back[facet] ? Side.Back : 0);
  });
  return { tolerances, walls: { size: goal.wallSize, sides } };
}

/** Takes the triangles round the faulty ones a stage further. */
function retreat({ sample }: SmoothSurface, retreats: Uint8Array, faults: number[]): void {
  const before = retreats.slice();
  const points = new Set(faults.flatMap((t) => [...sample.triangles.subarray(3 * t, 3 * t + 3)]));
  for (const point of points) {
    for (const corner of sample.cornersAt(point)) {
      retreats[triangleOf(corner)] = Math.min(Retreat.Kept, before[triangleOf(corner)] + 1);
    }
  }
}

/** A point in a region, or of a small body, that the surface must not pass over; and the sheets of that body. */
interface Neighbour {
  point: number;
  sheets: Set<number>;
}

/**
 * Takes the bulge out of the patches that might swallow a neighbour.
 * @returns The sizes, lowered so that no chord cuts a neighbour off either.
 */
function avoid(smooth: SmoothSurface, neighbours: Neighbour[], { sizesAt, slope }: SolidGoal): Goal['sizesAt'] {
  if (neighbours.length === 0) return sizesAt;
  const { sample, patches, sheetOf } = smooth;
  const footOf = ({ point, sheets }: Neighbour): Foot =>
    smooth.nearest(pointAt(sample.points, point), (t) => !sheets.has(sheetOf[t]));
  const shares = new Float64Array(sheetOf.length).fill(1);
  for (const { triangle, distance } of neighbours.map(footOf))
    if (distance < patches.bulge(triangle)) shares[triangle] = 0;
  patches.deflate(shares);
  const feet = neighbours.map(footOf);
  const cloud = new Cloud(
    feet.flatMap((foot) => foot.position),
    feet.map((foot) => 2 * foot.distance),
    slope,
    false,
  );
  return (places, triangles) =>
    Float64Array.from(sizesAt(places, triangles), (size, i) => Math.min(size, cloud.sizeAt(places, 3 * i)));
}
