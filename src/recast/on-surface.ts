/** Ties the boundary faces of a tetrahedral mesh to a smooth surface with creases. */
import { MeshloomError } from '../errors.js';
import type { SolidGeometry } from '../geometry/geometry.js';
import { inSource, place } from '../geometry/solid/draft.js';
import { prepareSolid } from '../geometry/solid/prepare.js';
import * as vectors from '../geometry/solid/vectors.js';
import { joined } from '../mesh/conform/elements.js';
import type { Mesh } from '../mesh/mesh.js';
import { Foot, Nearest, nearestOnTriangle } from '../surface/foot.js';
import { radians, Sample } from '../surface/sample.js';
import { DEFAULT_FEATURE_ANGLE, SmoothSurface } from '../surface/smooth-surface.js';
import { edgeKey, gapBetween, type Targets } from './target.js';

const { centroid, distanceToSegment, dot, pointAt } = vectors;

/** The middle of a face or an edge lies at most this share of its length from what it stands for. */
const SAGGING = 0.3;
/** The end of an edge along a crease lies at most this share of the edge from the crease or its chord. */
const ON_CREASE = 0.02;

const wallsOf = ({ points, boundary, interfaces }: Mesh) => ({
  points,
  triangles: joined([boundary.faces, interfaces.faces]),
  kinds: joined([boundary.tags, interfaces.tags]),
});

/** The smooth surface through the mesh's own boundary vertices. */
export function targetsThroughVertices(mesh: Mesh, featureAngle: number): Targets {
  const smooth = new SmoothSurface(wallsOf(mesh), featureAngle);
  return { vertices: new Map(), middle: (a, b) => smooth.midpoint(a, b) };
}

interface Shape {
  smooth: SmoothSurface;
  /** Whether a triangle is on the outer boundary. Its normal then points into the solid. */
  isOuter: (triangle: number) => boolean;
}

/** @param flatPolygons Give each polygon a kind of its own, so that all its sides are creases. */
function shapeOf(geometry: SolidGeometry, featureAngle: number, flatPolygons: boolean): Shape {
  const facets = flatPolygons ? geometry.facets?.map((facet, i) => ({ ...facet, tag: 2 ** 30 + i })) : geometry.facets;
  const options = { mergeFacets: false, keepBoundary: false, surfaceAngle: 0 };
  const { points, triangles, facetOf, tags, back } = prepareSolid({ ...geometry, facets }, options);
  const smooth = new SmoothSurface({ points, triangles, kinds: facetOf.map((facet) => tags[facet]) }, featureAngle);
  return { smooth, isOuter: (triangle) => back[facetOf[triangle]] === 0 };
}

export interface Tying {
  featureAngle?: number;
  /** Whether the geometry's polygons are samples of a smooth surface too, as its triangles are. */
  smoothPolygons: boolean;
  /** Whether the mesh may be of some other geometry, which is then refused. */
  foreign: boolean;
}

/** The smooth surface that a geometry samples. The mesh's vertices may lie on that, or on the flat triangles. */
export function targetsOnSurface(mesh: Mesh, geometry: SolidGeometry, tying: Tying): Targets {
  const { featureAngle = DEFAULT_FEATURE_ANGLE } = tying;
  const shape = shapeOf(geometry, featureAngle, !tying.smoothPolygons);
  const { smooth } = shape;
  const walls = new Sample(wallsOf(mesh));
  const outerCount = mesh.boundary.tags.length;
  const hints = Int32Array.from(walls.areas, (_, wall) => triangleUnder(shape, walls, wall, wall < outerCount));
  const stray = hints.indexOf(-1);
  if (tying.foreign && stray >= 0 && stray < outerCount) {
    const cause = `the boundary face at ${place(centreOf(walls, stray))} lies on no part of it`;
    throw new MeshloomError(
      'INVALID_GEOMETRY',
      inSource(geometry.source, `the geometry does not match the mesh: ${cause}`),
    );
  }

  // An edge is tied to a triangle of the surface or to a link of a crease, and a vertex to a crease before all else.
  const count = mesh.points.length / 3;
  const ties = new Map<number, { hint: number; onCrease: boolean }>();
  const vertices = new Map<number, number[]>();
  const foot = new Foot();
  walls.faceOf.forEach((side, edge) => {
    const [hint, twin] = [hints[Math.floor(side / 3)], walls.twins[side]];
    const ends = [walls.from(side), walls.to(side)];
    const mayFold =
      walls.bends[edge] >= radians(featureAngle) / 2 ||
      smooth.sheetOf[hint] !== smooth.sheetOf[hints[Math.floor(twin / 3)]];
    const crease = mayFold
      ? creaseAlong(
          smooth,
          ends.map((v) => pointAt(mesh.points, v)),
        )
      : undefined;
    if (crease) ends.forEach((v, k) => vertices.set(v, crease.feet[k]));
    else if (hint < 0) return;
    for (const v of ends)
      if (!vertices.has(v)) vertices.set(v, smooth.project(pointAt(mesh.points, v), hint, foot).position);
    ties.set(edgeKey(ends[0], ends[1], count), { hint: crease?.link ?? hint, onCrease: crease !== undefined });
  });

  const middle: Targets['middle'] = (a, b, points) => {
    const tie = ties.get(edgeKey(a, b, count));
    if (!tie) return undefined;
    const chord = centroid([pointAt(points, a), pointAt(points, b)]);
    return (tie.onCrease ? smooth.projectOnCrease(chord, tie.hint, foot) : smooth.project(chord, tie.hint, foot))
      .position;
  };
  return { vertices, middle };
}

const centreOf = ({ points, triangles }: Sample, t: number): vectors.Vector =>
  centroid([0, 1, 2].map((k) => pointAt(points, triangles[3 * t + k])));

/** The surface's triangle under a face of the mesh, or -1. It must face the same way, since a wall may be very thin. */
function triangleUnder({ smooth, isOuter }: Shape, walls: Sample, wall: number, outer: boolean): number {
  const { points, triangles, normals } = smooth.sample;
  const [centre, normal] = [centreOf(walls, wall), pointAt(walls.normals, wall)];
  const reach = SAGGING * Math.max(...walls.lengths.subarray(3 * wall, 3 * wall + 3));
  const suits = (t: number): boolean => !outer || !isOuter(t) || dot(pointAt(normals, t), normal) < 0;
  const { triangle: t, distance } = smooth.nearest(centre, suits);
  if (distance <= reach) return t;
  const flat = new Float64Array(Nearest.Words);
  nearestOnTriangle(
    points,
    3 * triangles[3 * t],
    3 * triangles[3 * t + 1],
    3 * triangles[3 * t + 2],
    Float64Array.from(centre),
    flat,
  );
  return flat[Nearest.Squared] <= reach ** 2 ? t : -1;
}

/** If an edge runs along a crease: the link at its middle, and the crease's points for its ends. */
function creaseAlong(smooth: SmoothSurface, ends: vectors.Vector[]): { link: number; feet: number[][] } | undefined {
  const { creases, sample } = smooth;
  if (!creases.count) return undefined;
  const length = gapBetween(ends[0], ends[1]);
  const isNear = (point: vectors.Vector, { link, distance }: Foot, share: number): boolean => {
    const [from, to] = [creases.from[link], creases.to[link]].map((end) => pointAt(sample.points, end));
    return Math.min(distance, distanceToSegment(point, from, to)) <= share * length;
  };
  const middle = centroid(ends);
  const foot = smooth.nearestOnCrease(middle);
  if (!isNear(middle, foot, SAGGING)) return undefined;
  const feet = ends.map((end) => smooth.projectOnCrease(end, foot.link));
  if (!feet.every((found, k) => isNear(ends[k], found, ON_CREASE))) return undefined;
  return { link: foot.link, feet: feet.map(({ position }) => position) };
}
