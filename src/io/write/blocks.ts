import type { Mesh } from '../../mesh/mesh.js';

/** Simplices of one dimension, each with a positive tag. */
export interface Block {
  corners: number;
  vertices: Int32Array;
  tags: Int32Array;
}

/** What a solver sees of a mesh: the cells, and the outer faces followed by the inner faces that have a tag. */
export function taggedBlocks({ dimension, cells, regions, boundary, interfaces }: Mesh): {
  cells: Block;
  faces: Block;
} {
  const joined = (outer: Int32Array, inner: Int32Array): Int32Array => {
    const all = new Int32Array(outer.length + inner.length);
    all.set(outer);
    all.set(inner, outer.length);
    return all;
  };
  const innerFaces = interfaces.faces.filter((_, i) => interfaces.tags[Math.floor(i / dimension)] > 0);
  const innerTags = interfaces.tags.filter((tag) => tag > 0);
  return {
    cells: { corners: dimension + 1, vertices: cells, tags: regions },
    faces: { corners: dimension, vertices: joined(boundary.faces, innerFaces), tags: joined(boundary.tags, innerTags) },
  };
}
