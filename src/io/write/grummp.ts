/** GRUMMP's face-based mesh files. docs/formats.md gives the layouts. */
import { MeshloomError } from '../../errors.js';
import type { Faces, Mesh } from '../../mesh/mesh.js';
import type { Chunks } from '../files.js';
import { FaceTable } from './face-table.js';
import { rows } from './rows.js';

const CELLS_AT_A_TIME = 1 << 16;

/** @param innerBoundaries Write the .grmesh or .grvmesh layout, which lists the faces on inner boundaries twice. */
export function* grummpChunks(mesh: Mesh, innerBoundaries: boolean): Chunks {
  const { dimension, points, regions, boundary } = mesh;
  const table = new FaceTable(mesh);
  for (let cell = 0; cell < regions.length; cell += CELLS_AT_A_TIME) {
    table.addCells(cell, Math.min(cell + CELLS_AT_A_TIME, regions.length));
    // An empty chunk gives the caller's event loop a turn.
    yield '';
  }
  const outer = numbersOf(boundary, table);
  const inner = innerBoundaries ? numbersOf(mesh.interfaces, table) : new Int32Array();
  // The missing cell of an outer face is minus its tag.
  outer.forEach((face, i) => (table.cells[2 * face + 1] = -boundary.tags[i]));

  const faceCount = table.count + inner.length;
  const vertexCount = points.length / dimension;
  const counts = [regions.length, faceCount, outer.length, ...(innerBoundaries ? [inner.length] : []), vertexCount];
  yield `${counts.join(' ')}\n`;
  yield* rows(vertexCount, (row, v) => row.reals(points, v, dimension));
  yield* rows(faceCount, (row, i) => {
    const face = i < table.count ? i : inner[i - table.count];
    row.integers(table.cells, face, 2);
    row.integers(table.vertices, face, dimension);
  });
  yield* rows(outer.length, (row, i) => {
    row.integer(outer[i]);
    row.integer(boundary.tags[i]);
    // An edge has the domain on its left, but a triangle's normal points into the domain.
    for (let k = 0; k < dimension; k++)
      row.integer(table.vertices[dimension * outer[i] + (dimension === 2 ? k : 2 - k)]);
  });
  yield* rows(inner.length, (row, i) => {
    row.integer(inner[i]);
    row.integer(table.count + i);
    row.integers(table.vertices, inner[i], dimension);
  });
  yield* rows(regions.length, (row, cell) => row.integer(regions[cell]));
}

function numbersOf({ faces, tags }: Faces, table: FaceTable): Int32Array {
  return tags.map((tag, i) => {
    const face = table.find(faces, i);
    if (face < 0) throw new MeshloomError('CANNOT_WRITE', `a face of the mesh with tag ${tag} belongs to no cell`);
    return face;
  });
}
