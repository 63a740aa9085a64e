/** GRUMMP's face-based mesh files. docs/mesh-formats.md gives the layouts. */
import { matchFaces, NO_SIDE } from '../../mesh/conform/adjacency.js';
import { cellsOf, Elements, joined } from '../../mesh/conform/elements.js';
import { inSlices } from '../../mesh/conform/slices.js';
import { type Chunks, paced } from '../files.js';
import type { Writer } from '../mesh-formats.js';
import { type Row, rowsIn, vertexCountOf } from './rows.js';
import { checkOwners } from './sides.js';

/** @param innerBoundaries Write the .grmesh or .grvmesh layout, which lists the faces on inner boundaries twice. */
export const grummpWriter = (innerBoundaries: boolean): Writer =>
  function* (mesh): Chunks {
    const { dimension, points, regions, boundary, interfaces } = mesh;
    const cells = cellsOf(mesh);
    const listed = new Elements(
      dimension - 1,
      joined([boundary.faces, interfaces.faces]),
      joined([boundary.tags, interfaces.tags]),
    );
    const adjacency = yield* paced(matchFaces(vertexCountOf(mesh), cells, listed));
    checkOwners(adjacency, listed);
    const { stride, across, owners } = adjacency;
    const outer = owners.subarray(0, boundary.tags.length);
    const inner = owners.subarray(innerBoundaries ? outer.length : owners.length);

    // A face is the first of its two sides. Its other cell, if it is an outer face, is minus its tag.
    const [sides, others, numbers] = [0, 1, 2].map(() => new Int32Array(stride * cells.count));
    let count = 0;
    const numberFaces = (from: number, to: number): void => {
      for (let cell = from; cell < to; cell++) {
        for (let side = stride * cell, end = side + cells.shape(cell).sides.length; side < end; side++) {
          if (across[side] !== NO_SIDE && across[side] < side) continue;
          others[count] = Math.floor(across[side] / stride);
          sides[(numbers[side] = count++)] = side;
        }
      }
    };
    yield* paced(inSlices(cells.count, numberFaces));
    outer.forEach((side, i) => (others[numbers[side]] = -boundary.tags[i]));
    const putVertices = (row: Row, side: number, reversed = false): void => {
      const cell = Math.floor(side / stride);
      const { nodes } = cells.shape(cell).sides[side % stride];
      for (let k = 0; k < dimension; k++) row.integer(cells.nodes[cells.start(cell) + nodes[reversed ? 2 - k : k]]);
    };

    const rows = rowsIn('text');
    const counts = [regions.length, count + inner.length, outer.length, ...(innerBoundaries ? [inner.length] : [])];
    yield `${counts.join(' ')} ${vertexCountOf(mesh)}\n`;
    yield* rows(vertexCountOf(mesh), (row, v) => row.reals(points, v, dimension));
    yield* rows(count + inner.length, (row, i) => {
      const face = i < count ? i : numbers[inner[i - count]];
      row.integer(Math.floor(sides[face] / stride));
      row.integer(others[face]);
      putVertices(row, sides[face]);
    });
    yield* rows(outer.length, (row, i) => {
      row.integer(numbers[outer[i]]);
      row.integer(boundary.tags[i]);
      // An edge has the domain on its left, but a triangle's normal points into the domain.
      putVertices(row, outer[i], dimension === 3);
    });
    yield* rows(inner.length, (row, i) => {
      row.integer(numbers[inner[i]]);
      row.integer(count + i);
      putVertices(row, inner[i]);
    });
    yield* rows(regions.length, (row, cell) => row.integer(regions[cell]));
  };
