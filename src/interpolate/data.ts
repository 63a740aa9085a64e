/** Sets of points as a program gives them, and their mesh. */
import type { Source } from '../geometry/geometry.js';
import type { Mesh } from '../mesh/mesh.js';

export interface PointSet {
  dimension: 2 | 3;
  /** `dimension` coordinates for each point. */
  points: ArrayLike<number>;
  source?: Source;
}

export interface ScatteredData extends PointSet {
  /** The same number of values for each point. */
  values: ArrayLike<number>;
}

export interface DelaunayMesh extends Mesh {
  /** The vertex of each given point. Vertices keep the points' order, and points in one place share one. */
  vertexOf: Int32Array;
}
