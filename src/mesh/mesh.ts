import type { TagNames } from '../geometry/geometry.js';

/** Tagged faces: edges in 2D, triangles in 3D. */
export interface Faces {
  /** `dimension` vertex indices for each face. */
  faces: Int32Array;
  tags: Int32Array;
}

/** Values on the vertices, `components` for each. */
export interface Field {
  components: number;
  values: Float64Array;
}

/**
 * Present only when a mesh holds more than first-order simplices. Cell i then has the nodes
 * `cells.subarray(offsets[i], offsets[i + 1])`, and `kinds[i]` is its VTK cell type.
 */
export interface CellLayout {
  kinds: Uint8Array;
  offsets: Int32Array;
}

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
}
