/** Gmsh's MSH 2.2 text format, with a named physical group for each tag. */
import type { Mesh } from '../../mesh/mesh.js';
import type { Chunks } from '../files.js';
import { type Block, taggedBlocks } from './blocks.js';
import { rows } from './rows.js';

/** Gmsh's element type, by the number of corners. */
const ELEMENT_TYPE = [0, 15, 1, 2, 4];
/** Gmsh reads at most 128 characters of a name; this leaves room to make one unique. */
const LONGEST_NAME = 100;

export function* gmshChunks(mesh: Mesh): Chunks {
  const { dimension, points, names } = mesh;
  const { cells, faces } = taggedBlocks(mesh);
  const taken = new Set<string>();
  // Boundaries come first: a reader that looks a name up by number alone then gives a patch the right one.
  const groups = [
    ...physicalNames(faces, names.boundaries, 'boundary', taken),
    ...physicalNames(cells, names.regions, 'region', taken),
  ];
  yield `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n${groups.length}\n${groups.join('')}$EndPhysicalNames\n`;

  yield `$Nodes\n${points.length / dimension}\n`;
  yield* rows(points.length / dimension, (row, v) => {
    row.integer(v + 1);
    row.reals(points, v, dimension);
    if (dimension === 2) row.integer(0);
  });
  yield `$EndNodes\n$Elements\n${faces.tags.length + cells.tags.length}\n`;
  yield* elements(faces, 1);
  yield* elements(cells, 1 + faces.tags.length);
  yield '$EndElements\n';
}

/** Solvers split these lines at spaces and quotes, so a name is reduced to one word that no other group has. */
function physicalNames(block: Block, given: Record<number, string>, kind: string, taken: Set<string>): string[] {
  const tags = new Set<number>();
  block.tags.forEach((tag, i, all) => tag === all[i - 1] || tags.add(tag));
  return [...tags]
    .sort((a, b) => a - b)
    .map((tag) => {
      let name = given[tag]?.slice(0, LONGEST_NAME).replace(/[^\p{L}\p{N}_.+-]+/gu, '_') || `${kind}_${tag}`;
      while (taken.has(name)) name += `_${tag}`;
      taken.add(name);
      return `${block.corners - 1} ${tag} "${name}"\n`;
    });
}

function elements({ corners, vertices, tags }: Block, firstNumber: number): Chunks {
  return rows(tags.length, (row, i) => {
    row.integer(firstNumber + i);
    row.integer(ELEMENT_TYPE[corners]);
    // Two tags follow: the physical group, and an elementary entity of the same number.
    row.integer(2);
    row.integer(tags[i]);
    row.integer(tags[i]);
    row.integers(vertices, i, corners, 1);
  });
}
