/** Gmsh's MSH 2.2 and 4.1, with a named physical group and an entity of the same number for each tag. */
import type { Field, Mesh } from '../../mesh/mesh.js';
import { withLinks } from '../../mesh/periodic.js';
import { GMSH_TYPES } from '../element-types.js';
import type { Chunks } from '../files.js';
import { tagsOf } from '../group-names.js';
import type { Writer } from '../mesh-formats.js';
import { blockNames, type Blocks, groupsOf, taggedBlocks } from './blocks.js';
import { type Rows, rowsIn, vertexCountOf } from './rows.js';

export const gmshWriter = (version: 2 | 4, binary: boolean): Writer =>
  function* (mesh, notes): Chunks {
    const rows = rowsIn(binary ? 'little-endian' : 'text');
    function* section(name: string, content: Chunks): Chunks {
      yield `$${name}\n`;
      yield* content;
      yield `${binary ? '\n' : ''}$End${name}\n`;
    }
    yield* section('MeshFormat', [
      `${version === 2 ? 2.2 : 4.1} ${+binary} 8\n`,
      ...(binary ? [Uint8Array.of(1, 0, 0, 0)] : []),
    ]);

    const blocks = taggedBlocks(mesh);
    const names = blockNames(mesh, blocks);
    // Boundaries come first: a reader that looks a name up by number alone then gives a patch the right one.
    const groups = (['faces', 'cells'] as const).flatMap((block) =>
      [...names[block]].map(([tag, name]) => `${blocks[block].dimension} ${tag} "${name}"\n`),
    );
    yield `$PhysicalNames\n${groups.length}\n${groups.join('')}$EndPhysicalNames\n`;
    if (version === 4) yield* section('Entities', entities(mesh, blocks, rows));
    yield* section('Nodes', version === 2 ? nodes2(mesh, rows) : nodes4(mesh, rows));
    yield* section('Elements', version === 2 ? elements2(blocks, rows, binary) : elements4(blocks, rows));
    // The caller may have changed the mesh since its pairs were found.
    const linked = withLinks(mesh, mesh.periodic, (tags) => {
      notes.push(`the sides ${tags} do not match face for face, so their periodic link is dropped`);
    });
    if (linked.periodic && version === 2) yield* ['$Periodic\n', ...periodic2(linked), '$EndPeriodic\n'];
    if (linked.periodic && version === 4) yield* section('Periodic', periodic4(linked, rows));
    for (const [name, field] of Object.entries(mesh.fields ?? {})) {
      for (const content of views(name, field, rows, notes)) yield* section('NodeData', content);
    }
  };

function* nodes2(mesh: Mesh, rows: Rows): Chunks {
  yield `${vertexCountOf(mesh)}\n`;
  yield* rows(vertexCountOf(mesh), (row, v) => {
    row.integer(v + 1);
    row.point(mesh, v);
  });
}

function* elements2({ cells, faces }: Blocks, rows: Rows, binary: boolean): Chunks {
  yield `${faces.count + cells.count}\n`;
  let number = 0;
  for (const elements of [faces, cells]) {
    for (const { shape, members } of groupsOf(elements, 'shape')) {
      const { code, order } = GMSH_TYPES.of(shape);
      // Two tags follow: the physical group, and the entity.
      if (binary) yield* rows(1, (row) => [code, members.length, 2].forEach((value) => row.integer(value)));
      yield* rows(members.length, (row, i) => {
        row.integer(++number);
        if (!binary) {
          row.integer(code);
          row.integer(2);
        }
        row.integer(elements.tags[members[i]]);
        row.integer(elements.tags[members[i]]);
        row.nodes(elements, members[i], order, 1);
      });
    }
  }
}

const sizes = (rows: Rows, values: number[]): Chunks => rows(1, (row) => values.forEach((value) => row.size(value)));

function blockHeader(rows: Rows, dimension: number, entity: number, kind: number, count: number): Chunks {
  return rows(1, (row) => {
    for (const value of [dimension, entity, kind]) row.integer(value);
    row.size(count);
  });
}

/** Every entity gets the box of the whole mesh. */
function* entities({ dimension, points }: Mesh, { cells, faces }: Blocks, rows: Rows): Chunks {
  const box = new Float64Array(6).fill(Infinity, 0, dimension).fill(-Infinity, 3, 3 + dimension);
  for (let i = 0; i < points.length; i++) {
    const k = i % dimension;
    box[k] = Math.min(box[k], points[i]);
    box[k + 3] = Math.max(box[k + 3], points[i]);
  }
  const byDimension = [0, 1, 2, 3].map((d) =>
    d === dimension ? tagsOf(cells) : d === dimension - 1 ? tagsOf(faces) : [],
  );
  yield* sizes(
    rows,
    byDimension.map(({ length }) => length),
  );
  const tags = byDimension.flat();
  yield* rows(tags.length, (row, i) => {
    row.integer(tags[i]);
    row.reals(box, 0, 6);
    // One physical group, and no bounding entities.
    row.size(1);
    row.integer(tags[i]);
    row.size(0);
  });
}

function* nodes4(mesh: Mesh, rows: Rows): Chunks {
  const count = vertexCountOf(mesh);
  yield* sizes(rows, [1, count, 1, count]);
  yield* blockHeader(rows, mesh.dimension, mesh.regions[0], 0, count);
  yield* rows(count, (row, v) => row.size(v + 1));
  yield* rows(count, (row, v) => row.point(mesh, v));
}

function* elements4({ cells, faces }: Blocks, rows: Rows): Chunks {
  const blocks = [faces, cells].flatMap((elements) =>
    groupsOf(elements, 'both').map((group) => ({ elements, ...group })),
  );
  const count = faces.count + cells.count;
  yield* sizes(rows, [blocks.length, count, 1, count]);
  let number = 0;
  for (const { elements, shape, tag, members } of blocks) {
    const { code, order } = GMSH_TYPES.of(shape);
    yield* blockHeader(rows, shape.dimension, tag, code, members.length);
    yield* rows(members.length, (row, i) => {
      row.size(++number);
      for (let k = 0, at = elements.start(members[i]); k < order.length; k++)
        row.size(elements.nodes[at + order[k]] + 1);
    });
  }
}

/** This section is text in a binary file too. The image comes first, and then what Gmsh calls its master. */
function* periodic2({ dimension, periodic }: Mesh): Generator<string> {
  yield `${periodic!.length}\n`;
  for (const { tags, transform, pairs } of periodic!) {
    const lines = Array.from({ length: pairs.length / 2 }, (_, i) => `${pairs[2 * i + 1] + 1} ${pairs[2 * i] + 1}\n`);
    yield `${dimension - 1} ${tags[1]} ${tags[0]}\nAffine ${transform.join(' ')}\n${lines.length}\n${lines.join('')}`;
  }
}

function* periodic4({ dimension, periodic }: Mesh, rows: Rows): Chunks {
  yield* sizes(rows, [periodic!.length]);
  for (const { tags, transform, pairs } of periodic!) {
    yield* rows(1, (row) => [dimension - 1, tags[1], tags[0]].forEach((value) => row.integer(value)));
    yield* rows(1, (row) => {
      row.size(transform.length);
      for (const value of transform) row.real(value);
    });
    yield* sizes(rows, [pairs.length / 2]);
    yield* rows(pairs.length / 2, (row, i) => {
      row.size(pairs[2 * i + 1] + 1);
      row.size(pairs[2 * i] + 1);
    });
  }
}

/** Gmsh has scalars, vectors of three and tensors of nine. Any other field becomes a scalar for each component. */
function views(name: string, { components, values }: Field, rows: Rows, notes: string[]): Chunks[] {
  const count = values.length / components;
  function* view(title: string, first: number, width: number): Chunks {
    yield `1\n"${title.replace(/["\p{Cc}]/gu, '_')}"\n1\n0\n3\n0\n${width}\n${count}\n`;
    yield* rows(count, (row, v) => {
      row.integer(v + 1);
      for (let k = 0; k < width; k++) row.real(values[components * v + first + k]);
    });
  }
  if ([1, 3, 9].includes(components)) return [view(name, 0, components)];
  notes.push(`the format has no fields of ${components} components, so ${JSON.stringify(name)} is split into scalars`);
  return Array.from({ length: components }, (_, k) => view(`${name}_${k + 1}`, k, 1));
}
