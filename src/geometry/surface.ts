/**
 * A validated solid, ready for boundary recovery: triangles of non-zero area that meet only in shared vertices and
 * edges, and that close every region. All points are distinct, and each becomes a mesh vertex.
 */
export interface Surface {
  /** x, y, z of each point. One that no triangle or segment uses is a free vertex inside a region. */
  points: Float64Array;
  /** Three point indices each. The triangles of a facet are wound alike. */
  triangles: Int32Array;
  /** The facet of each triangle. A facet is an edge-connected, flat or very nearly flat set of triangles. */
  facetOf: Int32Array;
  /** For each facet, its tag: positive on the outer boundary, 0 on an untagged interface. */
  tags: Int32Array;
  /** For each facet, the region that its right-hand normal points into, or 0. */
  front: Int32Array;
  /** For each facet, the region behind it, or 0. Never 0 together with `front`; may equal it (a baffle). */
  back: Int32Array;
  /**
   * Two point indices each, listed once: every edge that is not simply shared by two triangles of one facet, and
   * every segment that the input draws on a facet or through a region.
   */
  segments: Int32Array;
  /** The volume of each region, by tag, from the triangles. */
  volumes: Map<number, number>;
  /** Upper limits on the cell volume, by region tag. */
  maxCellSizes: Map<number, number>;
  /** What was mended or renumbered, in sentences for the user. */
  notes: string[];
}
