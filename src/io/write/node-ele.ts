/** Triangle's and TetGen's .node and .ele, and the tagged faces as .edge or .face. */
import { MeshloomError } from '../../errors.js';
import { ordering, simplexOf } from '../../mesh/conform/shapes.js';
import { ELE_TYPES } from '../element-types.js';
import type { Chunks } from '../files.js';
import type { Writer } from '../mesh-formats.js';
import { taggedBlocks } from './blocks.js';
import { type Row, rowsIn, vertexCountOf } from './rows.js';

export const writeNodeEle: Writer = (mesh, notes) => {
  const { dimension, points } = mesh;
  const { cells, faces } = taggedBlocks(mesh);
  if (cells.census().size > 1)
    throw new MeshloomError('CANNOT_WRITE', 'an .ele file cannot mix first and second order');
  const fields = Object.values(mesh.fields ?? {});
  if (Object.keys(mesh.fields ?? {}).some((name) => name !== 'attributes')) {
    notes.push('the format has no names for fields, so they become the attributes of the vertices, in order');
  }
  const rows = rowsIn('text');
  function* list(count: number, header: string, fill: (row: Row, i: number) => void): Chunks {
    yield `${count} ${header}\n`;
    yield* rows(count, (row, i) => {
      row.integer(i + 1);
      fill(row, i);
    });
  }
  const attributes = fields.reduce((sum, { components }) => sum + components, 0);
  const { order } = ELE_TYPES.of(cells.shape(0));
  const corners = ordering(simplexOf(dimension - 1).kind).order;
  const nodeFile = list(vertexCountOf(mesh), `${dimension} ${attributes} 0`, (row, v) => {
    row.reals(points, v, dimension);
    for (const { components, values } of fields) row.reals(values, v, components);
  });
  const eleFile = list(cells.count, `${order.length} 1`, (row, cell) => {
    row.nodes(cells, cell, order, 1);
    row.integer(cells.tags[cell]);
  });
  const faceFile = list(faces.count, '1', (row, face) => {
    row.nodes(faces, face, corners, 1);
    row.integer(faces.tags[face]);
  });
  return new Map([
    ['.node', nodeFile],
    ['.ele', eleFile],
    [dimension === 2 ? '.edge' : '.face', faceFile],
  ]);
};
