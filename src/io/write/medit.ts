/** Medit's .mesh and .meshb. */
import { Medit, MEDIT_TYPES } from '../element-types.js';
import type { Chunks } from '../files.js';
import type { Writer } from '../mesh-formats.js';
import { groupsOf, taggedBlocks } from './blocks.js';
import { rowsIn, vertexCountOf } from './rows.js';

export const meditWriter = (binary: boolean): Writer =>
  function* (mesh): Chunks {
    const { dimension, points } = mesh;
    const rows = rowsIn(binary ? 'little-endian' : 'text');
    const { cells, faces } = taggedBlocks(mesh);
    // In binary each keyword tells where the next starts. Version 3 has 64 bits for that, but fewer programs read it.
    const wide = 10 * points.length + 6 * (cells.nodes.length + faces.nodes.length) >= 2 ** 31;
    let position = 8;
    const keyword = ([word, number]: [string, number], value: number, bytes: number): Chunks => {
      if (!binary) return [number === Medit.End ? 'End\n' : `${word}\n${value}\n`];
      position = number === Medit.End ? 0 : position + (wide ? 16 : 12) + bytes;
      return rows(1, (row) => {
        row.integer(number);
        if (wide) row.size(position);
        else row.integer(position);
        if (number !== Medit.End) row.integer(value);
      });
    };

    yield binary ? Uint8Array.of(1, 0, 0, 0, wide ? 3 : 2, 0, 0, 0) : 'MeshVersionFormatted 2\n';
    yield* keyword(['Dimension', Medit.Dimension], dimension, 0);
    yield* keyword(['Vertices', Medit.Vertices], vertexCountOf(mesh), 8 * points.length + 4 * vertexCountOf(mesh));
    yield* rows(vertexCountOf(mesh), (row, v) => {
      row.reals(points, v, dimension);
      row.integer(0);
    });
    for (const elements of [faces, cells]) {
      for (const { shape, members } of groupsOf(elements, 'shape')) {
        const { code, order } = MEDIT_TYPES.of(shape);
        yield* keyword(code, members.length, 4 * (shape.size + 1) * members.length);
        yield* rows(members.length, (row, i) => {
          row.nodes(elements, members[i], order, 1);
          row.integer(elements.tags[members[i]]);
        });
      }
    }
    yield* keyword(['End', Medit.End], 0, 0);
  };
