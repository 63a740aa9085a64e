/** AFLR3's UGRID. Its boundary faces look into the domain. */
import { cellsOf, facesOf } from '../../mesh/conform/elements.js';
import { UGRID_TYPES } from '../element-types.js';
import type { Chunks } from '../files.js';
import type { Writer } from '../mesh-formats.js';
import { groupsOf } from './blocks.js';
import { type Encoding, rowsIn, vertexCountOf } from './rows.js';

export const ugridWriter = (encoding: Encoding): Writer =>
  function* (mesh): Chunks {
    const rows = rowsIn(encoding);
    const [cells, faces] = [cellsOf(mesh), facesOf(mesh, mesh.boundary)];
    const groups = [faces, cells].flatMap((elements) => groupsOf(elements, 'shape'));
    const lists = [...UGRID_TYPES.byCode.values()].map(({ shape, order }) => {
      return { shape, order, members: groups.find((group) => group.shape === shape)?.members ?? [] };
    });
    const counts = [vertexCountOf(mesh), ...lists.map(({ members }) => members.length)];
    yield* rows(1, (row) => counts.forEach((count) => row.integer(count)));
    yield* rows(vertexCountOf(mesh), (row, v) => row.point(mesh, v));
    const [faceLists, cellLists] = [lists.slice(0, 2), lists.slice(2)];
    for (const { shape, members } of faceLists) {
      yield* rows(members.length, (row, i) => row.nodes(faces, members[i], shape.mirror, 1));
    }
    for (const { members } of faceLists) yield* rows(members.length, (row, i) => row.integer(faces.tags[members[i]]));
    for (const { order, members } of cellLists) {
      yield* rows(members.length, (row, i) => row.nodes(cells, members[i], order, 1));
    }
  };
