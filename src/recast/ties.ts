/** Ties the outer and inner faces of a tetrahedral mesh to a smooth surface with creases. */
import { MeshloomError } from '../errors.js';
import type { SolidGeometry } from '../geometry/geometry.js';
import { NONE } from '../geometry/planar/linked-triangles.js';
import { inSource, place } from '../geometry/solid/draft.js';
import { triangleOf } from '../geometry/solid/edges.js';
import { prepareSolid } from '../geometry/solid/prepare.js';
import { centroid, distanceToSegment, dot, minus, norm, pointAt, type Vector } from '../geometry/solid/vectors.js';
import { joined } from '../mesh/conform/elements.js';
import type { Mesh } from '../mesh/mesh.js';
import { Foot, Nearest, projectOnTriangle } from '../surface/foot.js';
import { radians, Sample, type Triangulation } from '../surface/sample.js';
import { SmoothSurface } from '../surface/smooth-surface.js';

/** The middle of a face or an edge lies at most this share of its length from what it stands for. */
const SAGGING = 0.3;
/** The end of an edge along a crease lies at most this share of the edge from the crease or its chord. */
const ON_CREASE = 0.004;
/** A face whose centre is within this share of its length of a flat triangle lies on it. */
const FLUSH = 1e-6;

/** The outer faces, then the inner ones. */
export const wallsOf = ({ points, boundary, interfaces }: Mesh): Triangulation => ({
  points,
  triangles: joined([boundary.faces, interfaces.faces]),
  kinds: joined([boundary.tags, interfaces.tags]),
});

export interface Shape {
  smooth: SmoothSurface;
  /** Whether a triangle is on the outer boundary. Its normal then points into the solid. */
  isOuter: (triangle: number) => boolean;
}

/** Tags from this on stand for the geometry's polygons, one each. */
const POLYGON = 2 ** 30;

/** @param flatPolygons Keep the polygons flat and their sides straight, and take only the triangles for a sample. */
export function shapeOf(geometry: SolidGeometry, featureAngle: number, flatPolygons: boolean): Shape {
  const facets = flatPolygons ? geometry.facets?.map((facet, i) => ({ ...facet, tag: POLYGON + i })) : geometry.facets;
  const options = { mergeFacets: false, keepBoundary: false, surfaceAngle: 0 };
  const { points, triangles, facetOf, tags, back } = prepareSolid({ ...geometry, facets }, options);
  const triangulation = { points, triangles, kinds: facetOf.map((facet) => tags[facet]) };
  const smooth = new SmoothSurface(
    flatPolygons && facets?.length ? polygonsApart(triangulation) : triangulation,
    featureAngle,
  );
  return { smooth, isOuter: (triangle) => back[facetOf[triangle]] === 0 };
}

/** Gives each polygon points of its own, all corners, so that nothing round it can bend it. */
function polygonsApart({ points, triangles, kinds }: Triangulation & { kinds: Int32Array }): Triangulation {
  const coordinates = [...points];
  const copies = new Map<string, number>();
  const corners: number[] = [];
  const apart = triangles.map((point, i) => {
    if (kinds[triangleOf(i)] < POLYGON) return point;
    const key = `${kinds[triangleOf(i)]} ${point}`;
    if (!copies.has(key)) copies.set(key, coordinates.push(...pointAt(points, point)) / 3 - 1);
    corners.push(point, copies.get(key)!);
    return copies.get(key)!;
  });
  return { points: Float64Array.from(coordinates), triangles: apart, kinds, corners };
}

export interface Ties {
  walls: Sample;
  /** For each wall, the surface's triangle under its centre, or `NONE`. */
  hints: Int32Array;
  /** For each edge of the walls, the link of a crease at its middle, or `NONE`. */
  links: Int32Array;
}

/**
 * The mesh's vertices may lie on the smooth surface or on its flat triangles.
 * @param refused The geometry to refuse if an outer face lies on no part of it.
 */
export function tieWalls(mesh: Mesh, shape: Shape, featureAngle: number, refused?: SolidGeometry): Ties {
  const { smooth } = shape;
  const walls = new Sample(wallsOf(mesh));
  const outerCount = mesh.boundary.tags.length;
  const hints = findHints(shape, walls, outerCount);
  const stray = hints.indexOf(NONE);
  if (refused && stray >= 0 && stray < outerCount) {
    const cause = `the boundary face at ${place(centreOf(walls, stray))} lies on no part of it`;
    throw new MeshloomError(
      'INVALID_GEOMETRY',
      inSource(refused.source, `the geometry does not match the mesh: ${cause}`),
    );
  }
  const sheetAt = (side: number): number => smooth.sheetOf[hints[triangleOf(side)]];
  const links = walls.faceOf.map((side, edge) => {
    const mayFold = walls.bends[edge] >= radians(featureAngle) / 2 || sheetAt(side) !== sheetAt(walls.twins[side]);
    return mayFold
      ? linkAlong(smooth, pointAt(mesh.points, walls.from(side)), pointAt(mesh.points, walls.to(side)))
      : NONE;
  });
  return { walls, hints, links };
}

const centreOf = ({ points, triangles }: Sample, t: number): Vector =>
  centroid([0, 1, 2].map((k) => pointAt(points, triangles[3 * t + k])));

/** An outer face takes only a triangle that faces the same way, since a wall may be very thin. */
function findHints({ smooth, isOuter }: Shape, walls: Sample, outerCount: number): Int32Array {
  const { points, triangles, normals } = smooth.sample;
  const { lengths, twins } = walls;
  const hints = new Int32Array(walls.areas.length).fill(NONE);
  const [foot, centre, nearest] = [new Foot(), new Float64Array(3), new Float64Array(Nearest.Words)];
  const gapTo = (t: number): number => {
    projectOnTriangle(points, triangles, t, centre, nearest);
    return Math.sqrt(nearest[Nearest.Squared]);
  };
  for (let wall = 0; wall < hints.length; wall++) {
    centre.set(centreOf(walls, wall));
    const normal = pointAt(walls.normals, wall);
    const length = Math.max(lengths[3 * wall], lengths[3 * wall + 1], lengths[3 * wall + 2]);
    const suits = (t: number): boolean => wall >= outerCount || !isOuter(t) || dot(pointAt(normals, t), normal) < 0;
    // In a fine mesh, most faces lie flat on the same triangle as a neighbour.
    for (let side = 3 * wall; side < 3 * wall + 3 && hints[wall] === NONE; side++) {
      const t = twins[side] === NONE ? NONE : hints[triangleOf(twins[side])];
      if (t !== NONE && gapTo(t) <= FLUSH * length && suits(t)) hints[wall] = t;
    }
    if (hints[wall] !== NONE) continue;
    const { triangle, distance } = smooth.nearest(centre, suits, foot);
    if (Math.min(distance, gapTo(triangle)) <= SAGGING * length) hints[wall] = triangle;
  }
  return hints;
}

function linkAlong(smooth: SmoothSurface, a: Vector, b: Vector): number {
  const { creases, sample } = smooth;
  if (!creases.count) return NONE;
  const length = norm(minus(b, a));
  const isNear = (point: Vector, { link, distance }: Foot, share: number): boolean => {
    const [from, to] = [creases.from[link], creases.to[link]].map((end) => pointAt(sample.points, end));
    return Math.min(distance, distanceToSegment(point, from, to)) <= share * length;
  };
  const middle = centroid([a, b]);
  const foot = smooth.nearestOnCrease(middle);
  const endsAreNear = (): boolean =>
    [a, b].every((end) => isNear(end, smooth.projectOnCrease(end, foot.link), ON_CREASE));
  return isNear(middle, foot, SAGGING) && endsAreNear() ? foot.link : NONE;
}
