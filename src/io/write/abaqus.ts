/** The mesh for Abaqus or CalculiX: an element set for each region, a node set and a surface for each boundary tag. */
import type { Mesh } from '../../mesh/mesh.js';
import { ABAQUS_TYPES, abaqusSides } from '../element-types.js';
import { type Chunks, paced } from '../files.js';
import { checkRounding } from '../rounding.js';
import { blockNames, groupsOf, taggedBlocks } from './blocks.js';
import { rowsIn, vertexCountOf } from './rows.js';
import { sidesOf } from './sides.js';

/** CalculiX reads this many characters of a number, and this many entries of a line. */
const [LONGEST_NUMBER, MOST_ENTRIES] = [20, 16];

/** A name starts with a letter, is ASCII without dots, and is not that of a set of everything. */
const cleaned = (name: string): string => name.replace(/[^\w-]+/g, '_').replace(/^(?![a-z])|^(?=[en]all$)/i, 'x');

function shortened(value: number): string {
  let text = String(value);
  if (text.length > LONGEST_NUMBER) text = text.replace(/^(-?)0\./, '$1.');
  for (let decimals = 16; text.length > LONGEST_NUMBER; decimals--) text = value.toExponential(decimals);
  return text;
}

export function* writeAbaqus(mesh: Mesh, notes: string[]): Chunks {
  const { dimension, points } = mesh;
  const rows = rowsIn('commas');
  const list = (members: ArrayLike<number>): Chunks =>
    rows(Math.ceil(members.length / MOST_ENTRIES), (row, line) => {
      const end = Math.min(MOST_ENTRIES * (line + 1), members.length);
      for (let i = MOST_ENTRIES * line; i < end; i++) row.integer(members[i] + 1);
    });

  yield '*NODE, NSET=Nall\n';
  const rounded = new Float64Array(points.length);
  yield* rows(vertexCountOf(mesh), (row, v) => {
    row.integer(v + 1);
    for (let k = dimension * v; k < dimension * (v + 1); k++) {
      const text = shortened(points[k]);
      rounded[k] = Number(text);
      row.word(text);
    }
    if (dimension === 2) row.integer(0);
  });
  yield* paced(checkRounding(mesh, rounded, `the ${LONGEST_NUMBER} characters that CalculiX reads`, notes));

  const blocks = taggedBlocks(mesh);
  const { cells, faces } = blocks;
  for (const { shape, members } of groupsOf(cells, 'shape')) {
    yield `*ELEMENT, TYPE=${ABAQUS_TYPES.of(shape).code}, ELSET=Eall\n`;
    yield* rows(members.length, (row, i) => {
      row.integer(members[i] + 1);
      for (let k = 0, at = cells.start(members[i]); k < shape.size; k++) {
        if (k + 1 === MOST_ENTRIES) row.wrap();
        row.integer(cells.nodes[at + k] + 1);
      }
    });
  }
  const names = blockNames(mesh, blocks, cleaned);
  for (const { tag, members } of groupsOf(cells, 'tag')) {
    yield `*ELSET, ELSET=${names.cells.get(tag)}\n`;
    yield* list(members);
  }
  const { stride, owners, numbers } = sidesOf(mesh, faces);
  for (const { tag, members } of groupsOf(faces, 'tag')) {
    const nodes = new Set<number>();
    for (const face of members) for (const v of faces.nodesOf(face)) nodes.add(v);
    yield `*NSET, NSET=${names.faces.get(tag)}\n`;
    yield* list(Int32Array.from(nodes).sort());
    yield `*SURFACE, NAME=${names.faces.get(tag)}, TYPE=ELEMENT\n`;
    yield* rows(members.length, (row, i) => {
      const side = owners[members[i]];
      const cell = numbers[Math.floor(side / stride)];
      row.integer(cell + 1);
      row.word(`S${abaqusSides(cells.shape(cell))[side % stride]}`);
    });
  }
}
