/** SU2's native format, with a marker for each boundary tag. */
import type { Elements } from '../../mesh/conform/elements.js';
import type { Mesh } from '../../mesh/mesh.js';
import { SU2_TYPES } from '../element-types.js';
import type { Chunks } from '../files.js';
import { blockNames, groupsOf, taggedBlocks } from './blocks.js';
import { type Row, rowsIn, vertexCountOf } from './rows.js';

function putElement(row: Row, elements: Elements, i: number): void {
  const { code, order } = SU2_TYPES.of(elements.shape(i));
  row.integer(code);
  row.nodes(elements, i, order, 0);
}

export function* writeSu2(mesh: Mesh): Chunks {
  const { dimension, points } = mesh;
  const rows = rowsIn('text');
  const blocks = taggedBlocks(mesh);
  const { cells, faces } = blocks;
  yield `NDIME= ${dimension}\nNELEM= ${cells.count}\n`;
  yield* rows(cells.count, (row, cell) => {
    putElement(row, cells, cell);
    row.integer(cell);
  });
  yield `NPOIN= ${vertexCountOf(mesh)}\n`;
  yield* rows(vertexCountOf(mesh), (row, v) => {
    row.reals(points, v, dimension);
    row.integer(v);
  });
  const names = blockNames(mesh, blocks).faces;
  yield `NMARK= ${names.size}\n`;
  for (const { tag, members } of groupsOf(faces, 'tag')) {
    yield `MARKER_TAG= ${names.get(tag)}\nMARKER_ELEMS= ${members.length}\n`;
    yield* rows(members.length, (row, i) => putElement(row, faces, members[i]));
  }
}
