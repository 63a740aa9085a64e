/** The targets of a tetrahedral mesh's boundary nodes on a smooth surface with creases. */
import type { SolidGeometry } from '../geometry/geometry.js';
import { NONE } from '../geometry/planar/linked-triangles.js';
import { triangleOf } from '../geometry/solid/edges.js';
import { centroid, dot, minus, pointAt, type Vector } from '../geometry/solid/vectors.js';
import type { Mesh } from '../mesh/mesh.js';
import { Foot } from '../surface/foot.js';
import { DEFAULT_FEATURE_ANGLE, SmoothSurface } from '../surface/smooth-surface.js';
import type { Targets } from './target.js';
import { type Shape, shapeOf, tieWalls, wallsOf } from './ties.js';

/** As a share of an edge. */
const NEGLIGIBLE = 1e-9;

/** The smooth surface through the mesh's own boundary vertices. */
export function targetsThroughVertices(mesh: Mesh, featureAngle: number): Targets {
  const smooth = new SmoothSurface(wallsOf(mesh), featureAngle);
  return { vertices: new Map(), middle: (a, b) => smooth.midpoint(a, b) };
}

export interface Tying {
  featureAngle?: number;
  /** Whether the geometry's polygons are samples of a smooth surface too, as its triangles are. */
  smoothPolygons: boolean;
  /** Whether the mesh may be of some other geometry, which is then refused. */
  foreign: boolean;
  /** The geometry's smooth surface, if the mesh was made on one. */
  shape?: Shape;
}

/** The smooth surface that a geometry samples. */
export function targetsOnSurface(mesh: Mesh, geometry: SolidGeometry, tying: Tying): Targets {
  const { featureAngle = DEFAULT_FEATURE_ANGLE, smoothPolygons, foreign } = tying;
  const shape = tying.shape ?? shapeOf(geometry, featureAngle, !smoothPolygons);
  const { smooth } = shape;
  const { walls, hints, links } = tieWalls(mesh, shape, featureAngle, foreign ? geometry : undefined);
  const foot = new Foot();
  /** The nearest point of the crease that a side of a wall runs along, or else of the wall's sheet. */
  const project = (point: Vector, side: number): Vector | undefined => {
    const [link, hint] = [links[walls.edgeOf[side]], hints[triangleOf(side)]];
    if (link !== NONE) return smooth.projectOnCrease(point, link, foot).position;
    if (hint === NONE) return undefined;
    const target = smooth.project(point, hint, foot).position;
    const normal = pointAt(smooth.sample.normals, foot.triangle);
    if (2 * Math.abs(dot(minus(target, point), normal)) + NEGLIGIBLE * walls.lengths[side] >= foot.distance)
      return target;
    // A move along the surface means that the wall spans a crease, one too slight for the mesh to have kept.
    return smooth.nearest(point, (t) => dot(pointAt(smooth.sample.normals, t), normal) > 0, foot).position;
  };

  const vertices = new Map<number, number[]>();
  walls.faceOf.forEach((side, edge) => {
    for (const v of [walls.from(side), walls.to(side)]) {
      const target = (links[edge] !== NONE || !vertices.has(v)) && project(pointAt(mesh.points, v), side);
      if (target) vertices.set(v, target);
    }
  });
  return {
    vertices,
    middle: (a, b, points) => project(centroid([pointAt(points, a), pointAt(points, b)]), walls.faceBetween(a, b)),
  };
}
