/** From the columns of a template's files to a mesh. */
import { ElementList, type Elements } from '../../mesh/conform/elements.js';
import { simplexSize } from '../../mesh/conform/orient.js';
import { simplexOf } from '../../mesh/conform/shapes.js';
import type { RawFaces, RawMesh } from '../../mesh/mesh.js';
import { Collector } from '../read/mesh/collector.js';
import { Sides } from '../read/mesh/sides.js';
import { type Reading, repeat } from '../read/reading.js';
import { checkRanges, crossCheck, type FaceList, type Located } from './cross-check.js';
import { type Data, failAt, placeOf, shown, type Tables } from './tables.js';

export function* assemble(tables: Tables, file: string): Reading<RawMesh> {
  const { dimension, content } = tables;
  if (!tables.counts.has('cells')) countCells(tables);
  yield* checkRanges(tables);
  const byCorners = content.has('cells', 'verts');
  const mesh = new Collector(file, tables.group(byCorners ? 'cells' : 'faces', 'verts')[0].field.base);
  const axes = [...'xyz'].flatMap((axis) => tables.group('verts', axis));
  mesh.width = axes.length as 2 | 3;
  mesh.points = yield* interleaved(axes, new Float64Array(mesh.width * tables.count('verts')));
  const faces = yield* locate(tables, 'faces');
  const outer = yield* locate(tables, 'bdryfaces');
  const inner = yield* locate(tables, 'intbdryfaces');
  yield* byCorners ? listCells(tables, mesh) : assembleCells(tables, mesh, faces!);
  let cells!: Elements;
  const raw = mesh.toMesh((found) => (cells = found));
  if (!byCorners && !content.has('faces', 'cells')) yield* orientCells(dimension, raw.points as Float64Array, cells);
  yield* crossCheck(tables, cells, { faces, bdryfaces: outer, intbdryfaces: inner });

  const tagged = (entity: FaceList, rows?: Located): RawFaces | undefined =>
    rows && { faces: rows.vertices, tags: tables.group(entity, 'bc')[0]?.values ?? new Int32Array(rows.count) };
  const boundary =
    faces && content.has('faces', 'cells') ? yield* outerFaces(tables, faces) : tagged('bdryfaces', outer);
  return { ...raw, boundary, interfaces: tagged('intbdryfaces', inner) };
}

/** Where only the faces name the cells. There are fewer cells than faces. */
function countCells(tables: Tables): void {
  const columns = tables.group('faces', 'cells');
  const last = Math.max(...columns.map(({ values }) => (values as Int32Array).reduce((a, b) => Math.max(a, b), 0)));
  tables.counts.set('cells', { count: Math.min(last + 1, tables.count('faces')), place: placeOf(columns[0], 0) });
}

/** A boundary's vertices are its own or those of the face that it names. */
function* locate(tables: Tables, entity: FaceList): Reading<Located | undefined> {
  const { content, dimension } = tables;
  const count = tables.count(entity);
  const own = content.has(entity, 'verts');
  if (!own && (entity === 'faces' || !content.locates(entity))) return undefined;
  const columns = tables.group(own ? entity : 'faces', 'verts');
  const [through] = own ? [] : tables.facesNamedBy(entity);
  const vertices = yield* interleaved(columns, new Int32Array(dimension * count), through);
  return { vertices, count, origin: through ?? columns[0] };
}

function* listCells(tables: Tables, mesh: Collector): Reading {
  const [corners, [regions]] = [tables.group('cells', 'verts'), tables.group('cells', 'region')];
  const shape = simplexOf(tables.dimension);
  yield* repeat(tables.count('cells'), (cell) => {
    for (let k = 0; k < corners.length; k++) mesh.nodes[k] = corners[k].values[cell];
    mesh.add(shape, regions ? regions.values[cell] : 0);
  });
}

function* assembleCells(tables: Tables, mesh: Collector, faces: Located): Reading {
  const count = tables.count('cells');
  if (count > faces.count) tables.failCount('cells', `${faces.count} faces cannot make so many`);
  const sides = new Sides(tables.dimension, count, faces.count);
  sides.vertices.set(faces.vertices);
  const [byFaces, [regions]] = [tables.content.has('faces', 'cells'), tables.group('cells', 'region')];
  const links = byFaces ? tables.group('faces', 'cells') : tables.group('cells', 'faces');
  yield* repeat(links[0].values.length, (row) => {
    for (let k = 0; k < links.length; k++) {
      const other = links[k].values[row];
      if (byFaces ? sides.add(other, 2 * row + k) : sides.add(row, 2 * other)) continue;
      failAt(links[k], row, `cell ${shown(links[k], row)} has too many faces`);
    }
  });
  yield* repeat(count, (cell) => {
    const shape = sides.assemble(cell, mesh.nodes);
    if (shape) return mesh.add(shape, regions ? regions.values[cell] : 0);
    if (!byFaces) failAt(links[0], cell, 'these faces do not close round a cell');
    const row = links[0].values.findIndex((first, face) => first === cell || links[1].values[face] === cell);
    const name = `cell ${cell + links[0].field.base}`;
    if (row < 0) tables.failCount('cells', `no face has ${name}`);
    failAt(links[0], row, `this and the other faces of ${name} do not close round a cell`);
  });
}

/** A cell's faces say nothing of its winding. */
function orientCells(dimension: 2 | 3, points: Float64Array, cells: Elements): Reading {
  const body = { dimension, points, cells };
  return repeat(cells.count, (cell) => {
    const at = cells.start(cell);
    if (simplexSize(body, cells.nodes, at) < 0) cells.nodes.subarray(at, at + 2).reverse();
  });
}

/** The missing cell of an outer face is minus its tag. */
function* outerFaces(tables: Tables, { vertices, count }: Located): Reading<RawFaces> {
  const { dimension } = tables;
  const [a, b] = tables.group('faces', 'cells');
  const [outer, shape] = [new ElementList(dimension - 1), simplexOf(dimension - 1)];
  yield* repeat(count, (face) => {
    const tag = -Math.min(a.values[face], b.values[face]);
    if (tag > 0) outer.add(shape, tag, vertices, dimension * face);
  });
  return outer.finish().toFaces();
}

/** The columns side by side, at each row in turn or at the rows that `through` names. */
function* interleaved<Values extends Data['values']>(columns: Data[], flat: Values, through?: Data): Reading<Values> {
  const width = columns.length;
  yield* repeat(flat.length / width, (row) => {
    for (let k = 0; k < width; k++) flat[width * row + k] = columns[k].values[through ? through.values[row] : row];
  });
  return flat;
}
