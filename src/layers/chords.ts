/** The domain's curves as chains of chords, and the triangles between chords. */
import { MeshloomError } from '../errors.js';
import type { Patch } from '../geometry/geometry.js';
import { Curve, Curves } from '../geometry/planar/curves.js';
import { nextFace, NONE, previousFace } from '../geometry/planar/linked-triangles.js';
import { type PlanarDomain, preparePlanar } from '../geometry/planar/prepare.js';

export const DEGREE = Math.PI / 180;

/** A vertex on a curve. */
export interface Mark {
  vertex: number;
  t: number;
  /** Whether layers that run along the curve must stop before it. */
  pinned: boolean;
}

/** The regions beside a curve or a chord, with 0 where nothing is to be meshed. */
export interface Sides {
  left: number;
  right: number;
}

export interface Track extends Sides {
  curve: number;
  tag: number;
  /** Whether it gets layers. */
  isWall: boolean;
  /** In order, from end to end. */
  marks: Mark[];
  /** On a periodic side, its counterpart on the other. The marks of both have the same parameters. */
  twin?: Track;
}

/** A domain whose curves are sampled. */
export interface Tracing {
  /** x and y of each vertex. Not all are in use. */
  xy: number[];
  curves: Curves;
  tracks: Track[];
  freePoints: number[];
}

export interface Chord extends Sides {
  a: number;
  b: number;
}

export interface TrackChord extends Chord {
  track: Track;
}

export interface ChordMesh {
  /** A wall holds the index of its chord. */
  mesh: PlanarDomain['mesh'];
  /** The mesh's point for each end of a chord. */
  pointOf: Map<number, number>;
}

/** The corner of the domain between one wall and the next, which both have the domain on their left. */
export interface Sector {
  /** The two walls, as faces of the mesh. */
  arriving: number;
  leaving: number;
  /** Up to 2π, at the tip of a slit. */
  angle: number;
}

export const gapOf = (xy: ArrayLike<number>, a: number, b: number): number =>
  Math.sqrt((xy[2 * b] - xy[2 * a]) ** 2 + (xy[2 * b + 1] - xy[2 * a + 1]) ** 2);

export const chordsOf = (track: Track): TrackChord[] =>
  track.marks
    .slice(1)
    .map(({ vertex }, i) => ({ a: track.marks[i].vertex, b: vertex, left: track.left, right: track.right, track }));

/** Undefined if the chords cross or touch, or do not enclose the regions that they name. The tests are exact. */
export function triangulateChords({ xy, freePoints }: Tracing, chords: Chord[]): ChordMesh | undefined {
  if (chords.some(({ a, b }) => gapOf(xy, a, b) === 0)) return undefined;
  const patches = chords.map(({ a, b, left, right }): Patch => ({ kind: 'polyline', points: [a, b], left, right }));
  try {
    const { mesh, curves: table, notes } = preparePlanar({ dimension: 2, points: xy, patches, freePoints });
    const lines = new Curves(table);
    const pointOf = new Map<number, number>();
    chords.forEach(({ a, b }, i) => pointOf.set(a, lines.get(i, Curve.Start)).set(b, lines.get(i, Curve.End)));
    const isWhole = !notes.length && pointOf.size + freePoints.length === table.pointCount;
    return isWhole ? { mesh, pointOf } : undefined;
  } catch (error) {
    if (error instanceof MeshloomError && error.code === 'INVALID_GEOMETRY') return undefined;
    throw error;
  }
}

export function sectorsOf({ points, cells, neighbours, walls }: PlanarDomain['mesh']): Sector[] {
  const angleBefore = (face: number): number => {
    const [apex, a, b] = [nextFace(face), previousFace(face), face].map((corner) => 2 * cells[corner]);
    const [ux, uy] = [points[a] - points[apex], points[a + 1] - points[apex + 1]];
    const [vx, vy] = [points[b] - points[apex], points[b + 1] - points[apex + 1]];
    return Math.atan2(Math.abs(ux * vy - uy * vx), ux * vx + uy * vy);
  };
  return walls.flatMap((wall, arriving) => {
    if (wall === NONE) return [];
    let leaving = nextFace(arriving);
    let angle = angleBefore(leaving);
    while (walls[leaving] === NONE) {
      leaving = nextFace(neighbours[leaving]);
      angle += angleBefore(leaving);
    }
    return [{ arriving, leaving, angle }];
  });
}
