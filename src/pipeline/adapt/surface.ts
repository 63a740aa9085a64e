/** Before a solid is adapted to a smooth surface: ties its walls to that, and thins the curved ones that are too fine. */
import { Team } from '../../../threads/team.js';
import type { SurfaceTies } from '../../adapt/mould.js';
import { Level } from '../../coarsen/level.js';
import { Engine } from '../../mesh/engine.js';
import { extract } from '../../mesh/extract.js';
import type { Mesh } from '../../mesh/mesh.js';
import { type Shape, shapeOf, tieWalls, wallsOf } from '../../recast/ties.js';
import { longestEdges, setSizes } from '../../sizing/edges.js';
import { DEFAULT_FEATURE_ANGLE, SmoothSurface } from '../../surface/smooth-surface.js';
import { AskedSizes } from '../sizes/asked.js';
import { loadSmooth } from '../improve/load.js';
import type { Settings } from '../options/settings.js';
import { Resizer } from './resize.js';
import type { Run } from '../run.js';

export interface Surfaced {
  mesh: Mesh;
  ties?: SurfaceTies;
  /** If vertices were removed, the former index of each that is left. */
  survivors?: Int32Array;
}

/** A curved wall is thinned only for a size over this many of its mean edges, since its shape can only suffer. */
const WORTH_THINNING = 1.5;
/** In radians: how far the surface may turn along an edge. */
const MOST_TURN = 0.5;

export function onSurface(mesh: Mesh, run: Run): Surfaced {
  const { shape, ties, angle } = tieToSurface(mesh, run.settings);
  const thinned = thinWalls(mesh, ties, angle, run);
  return thinned
    ? { ...thinned, ties: { smooth: shape.smooth, ...tieWalls(thinned.mesh, shape, angle) } }
    : { mesh, ties };
}

/** The surface is the geometry's, which is refused if it does not match, or else one through the mesh's own vertices. */
export function tieToSurface(
  mesh: Mesh,
  { geometry, featureAngle }: Settings,
): { shape: Shape; ties: SurfaceTies; angle: number } {
  const angle = featureAngle ?? DEFAULT_FEATURE_ANGLE;
  const solid = geometry?.dimension === 3 ? geometry : undefined;
  const shape = solid ? shapeOf(solid, angle, featureAngle === undefined) : ownShape(mesh, angle);
  return { shape, ties: { smooth: shape.smooth, ...tieWalls(mesh, shape, angle, solid) }, angle };
}

function ownShape(mesh: Mesh, angle: number): Shape {
  const walls = wallsOf(mesh);
  // A shape's outer triangles face inwards.
  const triangles = walls.triangles.map((_, i, all) => all[i + 2 - 2 * (i % 3)]);
  return { smooth: new SmoothSurface({ ...walls, triangles }, angle), isOuter: (t) => t < mesh.boundary.tags.length };
}

function thinWalls(mesh: Mesh, { smooth, walls, hints }: SurfaceTies, angle: number, run: Run): Surfaced | undefined {
  const { storage, tags, improvement } = loadSmooth(mesh, { ...run.settings, featureAngle: angle });
  // One thread, so that the thinned mesh is always in the same order.
  const engine = new Engine(new Team(), storage, { maxCells: Infinity });
  const resizer = new Resizer(run, engine, mesh, new AskedSizes(run, { input: mesh, storage, tags, notes: [] }), []);
  resizer.assign();
  const sizes = resizer.coarserThan(WORTH_THINNING);
  const curvatures = Float64Array.from(hints, (hint) => (hint < 0 ? Infinity : smooth.curvature(hint)));
  if (!walls.triangles.some((point, i) => sizes[point + 1] > 0 && curvatures[Math.floor(i / 3)] > 0)) return undefined;
  walls.triangles.forEach((point, i) => {
    sizes[point + 1] = Math.min(sizes[point + 1], MOST_TURN / curvatures[Math.floor(i / 3)]);
  });
  setSizes(engine.storage, sizes);
  const mayGo = (v: number): boolean => sizes[v] > 0;
  new Level(engine, { directional: false, keepBoundary: false, solid: improvement, mayGo }).contract();
  const longest = longestEdges(engine.storage);
  const survivors = Int32Array.from(longest.subarray(1).keys()).filter((point) => longest[point + 1] > 0);
  return { mesh: extract(engine, tags, mesh.names), survivors };
}
