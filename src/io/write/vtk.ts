/** VTK's legacy format, in the layout that every version reads. */
import { VTK_TYPES } from '../element-types.js';
import type { Chunks } from '../files.js';
import type { Writer } from '../mesh-formats.js';
import { taggedBlocks } from './blocks.js';
import { rowsIn, vertexCountOf } from './rows.js';

/** A name is one word; VTK reads %20 as a space. */
const encoded = (name: string): string =>
  name.replace(/[^!#$&-~]/gu, (letter) => Buffer.from(letter).toString('hex').toUpperCase().replace(/../g, '%$&')) ||
  '_';

export const vtkWriter = (binary: boolean): Writer =>
  function* (mesh): Chunks {
    const rows = rowsIn(binary ? 'big-endian' : 'text');
    const end = binary ? '\n' : '';
    const { cells, faces } = taggedBlocks(mesh);
    const [vertexCount, count] = [vertexCountOf(mesh), cells.count + faces.count];
    yield `# vtk DataFile Version 3.0\nMesh\n${binary ? 'BINARY' : 'ASCII'}\nDATASET UNSTRUCTURED_GRID\n`;
    yield `POINTS ${vertexCount} double\n`;
    yield* rows(vertexCount, (row, v) => row.point(mesh, v));
    yield `${end}CELLS ${count} ${count + cells.nodes.length + faces.nodes.length}\n`;
    for (const list of [cells, faces]) {
      yield* rows(list.count, (row, i) => {
        const { order } = VTK_TYPES.of(list.shape(i));
        row.integer(order.length);
        row.nodes(list, i, order, 0);
      });
    }
    yield `${end}CELL_TYPES ${count}\n`;
    for (const list of [cells, faces]) yield* rows(list.count, (row, i) => row.integer(list.shape(i).kind));
    yield `${end}CELL_DATA ${count}\nSCALARS tag int 1\nLOOKUP_TABLE default\n`;
    for (const { tags } of [cells, faces]) yield* rows(tags.length, (row, i) => row.integer(tags[i]));
    yield end;
    const fields = Object.entries(mesh.fields ?? {});
    if (fields.length) yield `POINT_DATA ${vertexCount}\nFIELD FieldData ${fields.length}\n`;
    for (const [name, { components, values }] of fields) {
      yield `${encoded(name)} ${components} ${vertexCount} double\n`;
      yield* rows(vertexCount, (row, v) => row.reals(values, v, components));
      yield end;
    }
  };
