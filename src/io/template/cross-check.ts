/** Checks all that a template's files say against the cells that were made from a part of it. */
import { type Adjacency, matchFaces, NO_SIDE } from '../../mesh/conform/adjacency.js';
import { Elements, joined } from '../../mesh/conform/elements.js';
import { type Reading, repeat } from '../read/reading.js';
import { type Data, failAt, outOfRange, placeOf, shown, type Tables } from './tables.js';

export type FaceList = 'faces' | 'bdryfaces' | 'intbdryfaces';

/** The vertices of each row of a list of faces, and a column whose lines are theirs. */
export interface Located {
  vertices: Int32Array;
  origin: Data;
  count: number;
}

type Lists = Partial<Record<FaceList, Located>>;

/** What can be checked before there are cells. */
export function* checkRanges(tables: Tables): Reading {
  for (const [entity, columns] of tables.columns) {
    for (const data of Object.values(columns)) {
      const { field, values } = data;
      const known = field.kind === 'reference' && tables.counts.has(field.of!);
      const count = known ? tables.count(field.of!) : Infinity;
      // An internal boundary need have no tag.
      const least = field.name === 'bc' ? +(entity === 'bdryfaces') : -Infinity;
      yield* repeat(values.length, (row) => {
        if (values[row] >= count) failAt(data, row, outOfRange(field, shown(data, row), count));
        if (values[row] < least) failAt(data, row, `bc is ${values[row]}, and must be at least ${least}`);
      });
    }
    for (const token of entity === 'cells' ? ['verts', 'faces'] : entity === 'faces' ? ['verts', 'cells'] : ['verts'])
      yield* checkDistinct(tables.group(entity, token));
  }
}

function* checkDistinct(columns: Data[]): Reading {
  yield* repeat(columns[0]?.values.length ?? 0, (row) => {
    for (let k = 1; k < columns.length; k++) {
      const data = columns[k];
      for (let j = 0; j < k; j++) {
        if (data.values[row] >= 0 && data.values[row] === columns[j].values[row])
          failAt(data, row, `${columns[j].field.name} and ${data.field.name} are both ${shown(data, row)}`);
      }
    }
  });
}

export function* crossCheck(tables: Tables, mesh: Elements, lists: Lists): Reading {
  yield* checkCells(tables, mesh);
  yield* checkFaces(tables, mesh);
  yield* checkBoundaries(tables);
  yield* checkSides(tables, mesh, lists);
}

function hasCorner(mesh: Elements, cell: number, vertex: number): boolean {
  for (let i = mesh.start(cell), end = mesh.start(cell + 1); i < end; i++) if (mesh.nodes[i] === vertex) return true;
  return false;
}

function hasValue(columns: Data[], row: number, value: number): boolean {
  for (const { values } of columns) if (values[row] === value) return true;
  return false;
}

function* checkCells(tables: Tables, mesh: Elements): Reading {
  const [faceVerts, faceCells] = [tables.group('faces', 'verts'), tables.group('faces', 'cells')];
  for (const data of tables.content.has('cells', 'verts') ? [] : tables.group('cells', 'verts')) {
    yield* repeat(data.values.length, (cell) => {
      if (!hasCorner(mesh, cell, data.values[cell]))
        failAt(data, cell, `no face of this cell has vertex ${shown(data, cell)}`);
    });
  }
  for (const data of tables.group('cells', 'faces')) {
    yield* repeat(data.values.length, (cell) => {
      const face = data.values[cell];
      const disowned = faceCells.length === 2 && !hasValue(faceCells, face, cell);
      const other = disowned ? faceCells[0] : faceVerts.find(({ values }) => !hasCorner(mesh, cell, values[face]));
      if (other)
        failAt(data, cell, `face ${shown(data, cell)}, at ${placeOf(other, face)}, is not a face of this cell`);
    });
  }
}

function* checkFaces(tables: Tables, mesh: Elements): Reading {
  const [vertices, cells] = [tables.group('faces', 'verts'), tables.group('faces', 'cells')];
  for (const data of cells) {
    yield* repeat(data.values.length, (face) => {
      const cell = data.values[face];
      for (let k = 0; k < vertices.length && cell >= 0; k++) {
        if (!hasCorner(mesh, cell, vertices[k].values[face]))
          failAt(data, face, `cell ${shown(data, face)} does not have this face's vertex ${shown(vertices[k], face)}`);
      }
    });
  }
  if (cells.length < 2) return;
  yield* repeat(tables.count('faces'), (face) => {
    const [a, b] = [cells[0].values[face], cells[1].values[face]];
    if (a < 0 && b < 0) failAt(cells[0], face, 'the face has no cell on either side');
    if (a < 0 || b < 0 || vertices.length === tables.dimension) return;
    if (mesh.nodesOf(a).filter((vertex) => hasCorner(mesh, b, vertex)).length < tables.dimension)
      failAt(cells[0], face, 'these two cells share no face');
  });
}

/** A boundary's row must agree with the faces that it names. */
function* checkBoundaries(tables: Tables): Reading {
  const [faceVerts, faceCells] = [tables.group('faces', 'verts'), tables.group('faces', 'cells')];
  for (const entity of ['bdryfaces', 'intbdryfaces'] as const) {
    const [named, own, [tags]] = [
      tables.facesNamedBy(entity),
      tables.group(entity, 'verts'),
      tables.group(entity, 'bc'),
    ];
    for (const data of named) {
      yield* repeat(data.values.length, (row) => {
        const [face, twin] = [data.values[row], named[0].values[row]];
        const fail = (other: Data, cause: string): never =>
          failAt(data, row, `face ${shown(data, row)}, at ${placeOf(other, face)}, ${cause}`);
        if (faceVerts.length === tables.dimension) {
          if (!own.every(({ values }) => hasValue(faceVerts, face, values[row])))
            fail(faceVerts[0], 'has other vertices');
          if (!faceVerts.every(({ values }) => hasValue(faceVerts, face, values[twin])))
            fail(faceVerts[0], 'has other vertices than faceA');
        }
        if (faceCells.length < 2) return;
        const tag = -Math.min(faceCells[0].values[face], faceCells[1].values[face]);
        if (tag > 0 !== (entity === 'bdryfaces')) fail(faceCells[0], `has ${tag > 0 ? 'only one cell' : 'two cells'}`);
        if (tag > 0 && tags && tags.values[row] !== tag)
          fail(faceCells[0], `has the boundary tag ${tag}, not ${tags.values[row]}`);
      });
    }
  }
}

/** Every listed face must be a side of a cell, and the counts of faces must be the mesh's. */
function* checkSides(tables: Tables, mesh: Elements, lists: Lists): Reading {
  const { dimension, counts } = tables;
  const given = Object.entries(lists).filter((entry): entry is [FaceList, Located] => Boolean(entry[1]));
  if (!given.length && !counts.has('faces') && !counts.has('bdryfaces')) return;
  const nodes = joined([new Int32Array(), ...given.map(([, { vertices }]) => vertices)]);
  const listed = new Elements(dimension - 1, nodes, new Int32Array(nodes.length / dimension));
  const { stride, across, owners, crowded } = yield* matchFaces(tables.count('verts'), mesh, listed);
  // Conforming the mesh refuses that, and shows the cells at fault.
  if (crowded) return;
  let [outerCount, faceCount] = [0, 0];
  yield* repeat(mesh.count, (cell) => {
    for (let side = stride * cell, end = side + mesh.shape(cell).sides.length; side < end; side++) {
      if (across[side] === NO_SIDE) outerCount++;
      if (across[side] < side) faceCount++;
    }
  });

  let faceRows: Int32Array | undefined;
  let first = 0;
  for (const [entity, list] of given) {
    const sides = { across, owners: owners.subarray(first, (first += list.count)) };
    const { rows, distinct } = yield* checkList(tables, entity, list, sides, faceRows);
    if (entity !== 'faces') continue;
    if (distinct < faceCount)
      tables.failCount('faces', `${faceCount - distinct} of the cells' faces are not among them`);
    faceRows = rows;
  }
  const doubled = faceCount + (tables.content.doublesFaces ? tables.count('intbdryfaces') : 0);
  if (!lists.faces && counts.has('faces') && tables.count('faces') !== doubled)
    tables.failCount('faces', `the cells have ${doubled}`);
  if (!lists.bdryfaces && counts.has('bdryfaces') && tables.count('bdryfaces') !== outerCount)
    tables.failCount('bdryfaces', `the cells have ${outerCount}`);
}

/** Returns the row of each side, plus one, and the number of sides that have a row. `faceRows` are those of `faces:`. */
function* checkList(
  tables: Tables,
  entity: FaceList,
  { count, origin }: Located,
  { across, owners }: Pick<Adjacency, 'across' | 'owners'>,
  faceRows?: Int32Array,
): Reading<{ rows: Int32Array; distinct: number }> {
  const [[tags], faceCells] = [tables.group(entity, 'bc'), tables.group('faces', 'cells')];
  const rows = new Int32Array(across.length);
  let distinct = 0;
  yield* repeat(count, (row) => {
    const side = owners[row];
    if (side === NO_SIDE) failAt(origin, row, 'no cell has this face');
    const isOuter = across[side] === NO_SIDE;
    const earlier = rows[side] - 1;
    rows[side] = row + 1;
    if (earlier < 0) distinct++;
    // A face on an internal boundary may have two rows.
    else if (entity === 'faces' ? isOuter : tags && tags.values[row] !== tags.values[earlier])
      failAt(origin, row, `this face is also at ${placeOf(origin, earlier)}${tags ? ', with another tag' : ''}`);
    if (entity === 'intbdryfaces' && isOuter) failAt(origin, row, 'this face is on the outer boundary');
    for (let k = 0; k < faceCells.length && entity === 'faces' && !isOuter; k++) {
      if (faceCells[k].values[row] < 0) failAt(faceCells[k], row, 'this face has a cell on both sides');
    }
    if (entity !== 'bdryfaces' || !tags || !faceRows || faceCells.length < 2) return;
    const face = faceRows[side] - 1;
    if (!hasValue(faceCells, face, -tags.values[row]))
      failAt(origin, row, `the same face at ${placeOf(faceCells[0], face)} does not have the tag ${tags.values[row]}`);
  });
  return { rows, distinct };
}
