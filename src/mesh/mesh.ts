import type { Source, TagNames } from '../geometry/geometry.js';

/** Tagged faces: edges in 2D, triangles in 3D. */
export interface Faces {
  /** `dimension` vertex indices for each face. */
  faces: Int32Array;
  /** Present only when some face is a quadrilateral or of second order. It then divides `faces`. */
  layout?: CellLayout;
  tags: Int32Array;
}

/** Values on the vertices, `components` for each. */
export interface Field {
  components: number;
  values: Float64Array;
}

/**
 * Present only when a mesh holds more than first-order simplices. Cell i then has the nodes
 * `cells.subarray(offsets[i], offsets[i + 1])`, and `kinds[i]` is its VTK cell type. Nodes are in VTK's order,
 * with a prism's first triangle facing its second.
 */
export interface CellLayout {
  kinds: Uint8Array;
  offsets: Int32Array;
}

/** Two parts of the outer boundary that match face for face. */
export interface PeriodicLink {
  /** The tag of a side, and that of its image. */
  tags: [number, number];
  /** The translation or rotation that takes the first side to the second: a 4 by 4 matrix on x, y, z, 1, row by row. */
  transform: number[];
  /** Each node of the first side, followed by its image. A node on the axis of a rotation is its own. */
  pairs: Int32Array;
}

/** A link whose pairs are yet to be found, by place. */
export type RawLink = Omit<PeriodicLink, 'pairs'>;

/** A finished mesh: flat typed arrays and plain data. Indices count from 0. */
export interface Mesh {
  dimension: 2 | 3;
  /** `dimension` coordinates for each vertex. */
  points: Float64Array;
  /** `dimension + 1` vertex indices for each cell, positively oriented. */
  cells: Int32Array;
  layout?: CellLayout;
  /** A positive region tag for each cell. */
  regions: Int32Array;
  /** The outer faces, each with a positive tag. The domain is left of an edge, and behind a triangle's normal. */
  boundary: Faces;
  /** The faces on inner boundaries, each once; the tag is 0 where the input gave none. */
  interfaces: Faces;
  names: TagNames;
  fields?: Record<string, Field>;
  periodic?: PeriodicLink[];
  /** The file that the mesh was read from, and what had to be mended. */
  source?: Source;
}

/** Faces as a file or a program lists them: in any order and winding, with 0 for no tag. */
export interface RawFaces {
  faces: ArrayLike<number>;
  layout?: CellLayout;
  tags: ArrayLike<number>;
}

/** A mesh that is not yet validated. Every `Mesh` is one. */
export interface RawMesh extends Pick<Mesh, 'dimension' | 'layout' | 'fields' | 'source'> {
  points: ArrayLike<number>;
  cells: ArrayLike<number>;
  regions?: ArrayLike<number>;
  /** Tagged faces, outer or inner. */
  boundary?: RawFaces;
  /** As `boundary`, but an inner face listed here is an inner boundary even without a tag. */
  interfaces?: RawFaces;
  names?: Partial<TagNames>;
  periodic?: RawLink[];
}
