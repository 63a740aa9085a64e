/** The domain to be meshed, as a reader or a program gives it: plain data, not yet validated. Indices count from 0. */
export type Geometry = PlanarGeometry | SolidGeometry;

/** Names for region and boundary tags, by number. */
export interface TagNames {
  regions: Record<number, string>;
  boundaries: Record<number, string>;
}

/** Names the enclosed part of the domain that holds `point`. */
export interface RegionSeed {
  point: number[];
  /** A positive integer. */
  region: number;
  /** Upper limit on the area or volume of the part's cells. */
  maxCellSize?: number;
}

/** Where a geometry came from, so that a message can point into the file. */
export interface Source {
  file: string;
  /** The line of each patch or facet, for a text format. */
  lines?: ArrayLike<number>;
  /** The number that the file gives its first point. Default 0. */
  firstIndex?: number;
  /** Oddities that do no harm in a valid geometry, and help to explain an invalid one. */
  notes?: string[];
  /** @internal If mending a mesh dropped or joined vertices: for each vertex of its file, the index that it has now, or -1. */
  fileVertices?: Int32Array;
  /** @internal The same for each vertex of the mesh that was last mended, if that changed any. */
  givenVertices?: Int32Array;
}

interface GeometryBase {
  /** `dimension` coordinates for each point. */
  points: ArrayLike<number>;
  /** Points that become mesh vertices although no patch or facet uses them. Those outside the domain are dropped. */
  freePoints?: ArrayLike<number>;
  /** A point inside each enclosed part that stays empty. Used where the sides are not given. */
  holes?: number[][];
  /** Used where the sides are not given. */
  regionSeeds?: RegionSeed[];
  names?: Partial<TagNames>;
  source?: Source;
}

/** The shape of a patch. Arcs and circles run counter-clockwise. */
export type PatchShape =
  | { kind: 'polyline'; points: number[] }
  | { kind: 'spline'; points: number[] }
  | { kind: 'circle'; radius: number; center: number }
  | { kind: 'arc' | 'longarc'; radius: number; start: number; end: number }
  | { kind: 'bezier'; start: number; end: number; controls: [number, number] };

/**
 * A piece of a planar domain's boundary, or of an interface inside it. Either every patch names the regions on its
 * `left` and `right` (0 where nothing is meshed), or none does and every enclosed part without a hole is meshed.
 */
export type Patch = PatchShape & { tag?: number; left?: number; right?: number };

export interface PlanarGeometry extends GeometryBase {
  dimension: 2;
  patches: Patch[];
  /** Also bound the domain by the convex hull of the points. */
  convexHull?: boolean;
  /** Pairs of boundary tags whose vertices must match, besides those of the option `periodic`. */
  periodic?: [number, number][];
}

/** A flat piece of a solid's boundary, or of an interface inside it. */
export interface Facet {
  /**
   * Closed loops of point indices; the first is the outline. A loop of two points is a segment that the mesh must
   * hold, and a loop of one is a vertex.
   */
  loops: number[][];
  /** A point in each enclosed part of the facet that is cut out. Without it, every later loop cuts a hole. */
  holes?: number[][];
  tag?: number;
  /** The region that the outline's right-hand normal points into; 0 where nothing is meshed. */
  front?: number;
  /** The region behind the facet. Either every facet names both sides, or none does. */
  back?: number;
}

export interface SolidGeometry extends GeometryBase {
  dimension: 3;
  /** Polygons, whose shape is kept exactly. */
  facets?: Facet[];
  /** Three point indices for each triangle of a tessellated surface. They are numbered after `facets`. */
  triangles?: ArrayLike<number>;
  /** A boundary tag for each of `triangles`; 0 for none. */
  triangleTags?: ArrayLike<number>;
  /**
   * What a closed shell inside another is, where the sides are not given: a `cavity` (the default, as in a CAD file),
   * or one more `region` unless a hole point lies in it.
   */
  innerShells?: 'cavity' | 'region';
}
