/** What legacy VTK and VTU have in common: cells by type and offset, and named arrays on points and cells. */
import { type Ordering, ordering, Vtk } from '../../../mesh/conform/shapes.js';
import type { Field } from '../../../mesh/mesh.js';
import { VTK_TYPES } from '../../element-types.js';
import { firstFew, quoted } from '../../wording.js';
import { type Reading, repeat } from '../reading.js';
import type { Collector } from './collector.js';

export interface Grid {
  connectivity: Float64Array;
  /** Where each cell ends in `connectivity`. */
  ends: Float64Array;
  types: Float64Array;
  cellData: Map<string, Field>;
}

export const enum Poly {
  Vertex = 2,
  Line = 4,
  Gon = 7,
}

const sized = (...kinds: Vtk[]): Ordering[] => kinds.map((kind) => ordering(kind));

/** Types that are one of ours if they have its number of nodes: polygons, pixels, voxels and Lagrange cells. */
const OTHER_TYPES = new Map<number, Ordering[]>([
  [Poly.Gon, sized(Vtk.Triangle, Vtk.Quad)],
  [8, [ordering(Vtk.Quad, '3 2')]],
  [11, [ordering(Vtk.Hexa, '3 2 4 5 7 6')]],
  [68, sized(Vtk.Line, Vtk.Line3)],
  [69, sized(Vtk.Triangle, Vtk.Triangle6)],
  [70, sized(Vtk.Quad, Vtk.Quad9)],
  [71, sized(Vtk.Tetra, Vtk.Tetra10)],
  [72, sized(Vtk.Hexa)],
]);

/** What programs call the array of tags, the most telling first. */
const TAG_NAMES = [
  /^tag$/i,
  /physical/i,
  /(^|[^a-z])(ref|tags?|mat_?id)$|region|material|domain|marker|label|attribute|segment|zone/i,
  /entity|geometrical|boundary|block_?id|group|^cell_scalars$/i,
];

function tagArray({ cellData }: Grid, mesh: Collector): Float64Array | undefined {
  const isTags = ({ components, values }: Field): boolean =>
    components === 1 && values.every((value) => value === (value | 0)) && values.some(Boolean);
  const names = [...cellData.keys()];
  const chosen = TAG_NAMES.flatMap((pattern) => names.filter((name) => pattern.test(name))).find((name) =>
    isTags(cellData.get(name)!),
  );
  const others = names.filter((name) => name !== chosen);
  if (chosen && chosen !== 'tag') mesh.note(`the tags are from the cell array ${quoted(chosen)}`);
  if (others.length) mesh.note(`cell arrays that are not kept: ${firstFew(others.map(quoted))}`);
  return chosen === undefined ? undefined : cellData.get(chosen)!.values;
}

/** The grid's points are the mesh's from `first` on. */
export function addCells(grid: Grid, mesh: Collector, first = 0, pointCount = mesh.pointCount): Reading {
  const { connectivity, ends, types } = grid;
  if (types.length !== ends.length) mesh.fail(`there are ${ends.length} cells, but ${types.length} cell types`);
  const tags = tagArray(grid, mesh);
  if (tags && tags.length !== types.length) mesh.fail(`there are ${types.length} cells, but ${tags.length} tags`);
  const add = (cell: number, start: number, { shape, order }: Ordering): void => {
    for (let k = 0; k < order.length; k++) {
      const point = connectivity[start + k];
      if (!(point >= 0 && point < pointCount && point === (point | 0))) {
        mesh.fail(`cell ${cell} has the point ${point}, but the points run from 0 to ${pointCount - 1}`);
      }
      mesh.nodes[order[k]] = first + point;
    }
    mesh.add(shape, tags ? tags[cell] : 0);
  };
  return repeat(types.length, (cell) => {
    const start = cell ? ends[cell - 1] : 0;
    const size = ends[cell] - start;
    const code = types[cell];
    if (!(size >= 0 && Number.isInteger(size) && ends[cell] <= connectivity.length)) {
      mesh.fail(
        `cell ${cell} ends at ${ends[cell]}, which is no place from ${start} to ${connectivity.length} in the connectivity`,
      );
    }
    if (code === Poly.Vertex || code === Poly.Line) {
      const piece = VTK_TYPES.byCode.get(code === Poly.Line ? Vtk.Line : Vtk.Vertex)!;
      for (let at = start; at + piece.shape.size <= ends[cell]; at++) add(cell, at, piece);
      return;
    }
    const type = VTK_TYPES.byCode.get(code) ?? OTHER_TYPES.get(code)?.find(({ shape }) => shape.size === size);
    if (type?.shape.size === size) add(cell, start, type);
    else mesh.fail(`cell ${cell} is of type ${code} with ${size} points, which is not read`);
  });
}
