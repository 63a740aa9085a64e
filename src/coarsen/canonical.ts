import type { Faces, Mesh } from '../mesh/mesh.js';

/** The same simplices and faces in the order of their vertices' numbers, whichever threads' slots they came from. */
export function inCanonicalOrder(mesh: Mesh): Mesh {
  const { dimension, cells, regions, boundary, interfaces } = mesh;
  const { faces, tags } = sorted({ faces: cells, tags: regions }, dimension + 1);
  return {
    ...mesh,
    cells: faces,
    regions: tags,
    boundary: sorted(boundary, dimension),
    interfaces: sorted(interfaces, dimension),
  };
}

function sorted({ faces, tags }: Faces, width: number): Faces {
  const order = Array.from(tags.keys()).sort((a, b) => {
    let k = 0;
    while (k < width - 1 && faces[width * a + k] === faces[width * b + k]) k++;
    return faces[width * a + k] - faces[width * b + k];
  });
  return {
    faces: Int32Array.from(faces, (_, i) => faces[width * order[Math.floor(i / width)] + (i % width)]),
    tags: Int32Array.from(order, (i) => tags[i]),
  };
}
