/** A mesh as the lists of numbers that a template can name, all counted from 0. */
import { matchFaces, NO_SIDE } from '../../mesh/conform/adjacency.js';
import { cellsOf, Elements, joined } from '../../mesh/conform/elements.js';
import { inSlices, type Work } from '../../mesh/conform/slices.js';
import type { Mesh } from '../../mesh/mesh.js';
import { vertexCountOf } from '../write/rows.js';
import { checkOwners } from '../write/sides.js';
import type { Content } from './content.js';
import { ENTITIES, type Entity, groupsOf } from './syntax.js';

/** Row i has the value `values[stride * i]`. */
export interface Column<Values = Int32Array | Float64Array> {
  values: Values;
  stride: number;
}

export type Lists = Record<Entity, { count: number; columns: Record<string, Column> }>;

export function* listsOf(mesh: Mesh, content: Content): Work<Lists> {
  const { dimension, boundary, interfaces } = mesh;
  const counts = [vertexCountOf(mesh), 0, mesh.regions.length, boundary.tags.length, interfaces.tags.length];
  const lists = Object.fromEntries(ENTITIES.map((entity, k) => [entity, { count: counts[k], columns: {} }])) as Lists;
  const put = (entity: Entity, token: string, values: Column['values']): void => {
    const names = groupsOf(entity, dimension)[token] ?? [token];
    names.forEach((name, k) => (lists[entity].columns[name] = { values: values.subarray(k), stride: names.length }));
  };
  lists.verts.columns.z = { values: new Float64Array(1), stride: 0 };
  put('verts', 'coords', mesh.points);
  put('cells', 'verts', mesh.cells);
  put('cells', 'region', mesh.regions);
  // An edge has the domain on its left, but a triangle's normal points into the domain.
  put('bdryfaces', 'verts', boundary.faces);
  const { columns } = lists.bdryfaces;
  if (dimension === 3) [columns.vertA, columns.vertC] = [columns.vertC, columns.vertA];
  put('bdryfaces', 'bc', boundary.tags);
  put('intbdryfaces', 'verts', interfaces.faces);
  put('intbdryfaces', 'bc', interfaces.tags);
  if (!content.statements.some(({ entity, fields }) => entity === 'faces' || fields.some(({ of }) => of === 'faces')))
    return lists;

  const faces = yield* numberFaces(mesh, content.doublesFaces);
  lists.faces.count = faces.count;
  put('faces', 'cells', faces.cells);
  put('faces', 'verts', faces.vertices);
  put('cells', 'faces', faces.numbers);
  put('bdryfaces', 'face', faces.outer);
  put('intbdryfaces', 'faces', faces.inner);
  put('intbdryfaces', 'verts', faces.innerVertices);
  return lists;
}

interface NumberedFaces extends Record<'cells' | 'vertices' | 'numbers' | 'outer' | 'inner', Int32Array> {
  count: number;
  /** Wound as their faces are. */
  innerVertices: Int32Array;
}

/**
 * A face is the first of its two sides, so it faces out of cell A. Cell B of an outer face is minus its tag.
 * @param doubles Give each inner boundary face a second row after all the others, which is the one that cell B has.
 */
function* numberFaces(mesh: Mesh, doubles: boolean): Work<NumberedFaces> {
  const { dimension, boundary, interfaces } = mesh;
  const all = cellsOf(mesh);
  const tags = joined([boundary.tags, interfaces.tags]);
  const listed = new Elements(dimension - 1, joined([boundary.faces, interfaces.faces]), tags);
  const adjacency = yield* matchFaces(vertexCountOf(mesh), all, listed);
  checkOwners(adjacency, listed);
  const { stride, across, owners } = adjacency;
  const [outerSides, innerSides] = [owners.subarray(0, boundary.tags.length), owners.subarray(boundary.tags.length)];

  // Pages that stay untouched cost nothing.
  const most = stride * all.count + innerSides.length;
  const [cells, vertices, numbers] = [2, dimension, 1].map((width) => new Int32Array(width * most));
  let count = 0;
  yield* inSlices(all.count, (from, to) => {
    for (let cell = from; cell < to; cell++) {
      const { sides } = all.shape(cell);
      const start = all.start(cell);
      for (let k = 0, side = stride * cell; k < sides.length; k++, side++) {
        if (across[side] !== NO_SIDE && across[side] < side) {
          numbers[side] = numbers[across[side]];
          continue;
        }
        cells[2 * count] = cell;
        cells[2 * count + 1] = Math.floor(across[side] / stride);
        for (let j = 0; j < dimension; j++) vertices[dimension * count + j] = all.nodes[start + sides[k].nodes[j]];
        numbers[side] = count++;
      }
    }
  });
  const outer = outerSides.map((side) => numbers[side]);
  outer.forEach((face, i) => (cells[2 * face + 1] = -tags[i]));
  const [inner, innerVertices] = [2, dimension].map((width) => new Int32Array(width * innerSides.length));
  innerSides.forEach((side, i) => {
    const face = numbers[side];
    innerVertices.set(vertices.subarray(dimension * face, dimension * (face + 1)), dimension * i);
    if (!doubles) return;
    cells.copyWithin(2 * count, 2 * face, 2 * (face + 1));
    vertices.copyWithin(dimension * count, dimension * face, dimension * (face + 1));
    inner[2 * i] = face;
    inner[2 * i + 1] = numbers[across[side]] = count++;
  });
  return { count, cells, vertices, numbers, outer, inner, innerVertices };
}
