/** Notes on what a format drops from a mesh. */
import { cellsOf, facesOf } from '../../mesh/conform/elements.js';
import type { Mesh } from '../../mesh/mesh.js';
import { type GroupKind, numberIn, tagsByName, tagsOf } from '../group-names.js';
import type { Feature } from '../mesh-formats.js';
import { firstFew } from '../wording.js';
import { taggedBlocks } from './blocks.js';
import { sidesOf } from './sides.js';

const listed = (what: string, items: (string | number)[]): string | undefined =>
  items.length ? `${what}: ${firstFew(items)}` : undefined;

/** The tags in use that have a name. */
function namedTags(mesh: Mesh): { kind: GroupKind; tags: number[]; names: Record<number, string> }[] {
  const { cells, faces } = taggedBlocks(mesh);
  return [
    { kind: 'boundary', tags: tagsOf(faces), names: mesh.names.boundaries },
    { kind: 'region', tags: tagsOf(cells), names: mesh.names.regions },
  ];
}

const LOSSES: Record<Feature, (mesh: Mesh, lacks: Feature[]) => string | undefined> = {
  regions(mesh) {
    const tags = tagsOf(cellsOf(mesh));
    if (tags.length > 1) return listed('the format has no regions, so these become one, region 1', tags);
    const name = mesh.names.regions[tags[0]];
    // A name such as region_1 only repeats the number.
    if (name && numberIn(name, 'region') !== tags[0])
      return `the format has no regions, and drops the name ${JSON.stringify(name)}`;
    return tags[0] > 1 ? `the format has no regions, so region ${tags[0]} becomes region 1` : undefined;
  },
  numbers(mesh, lacks) {
    const moves = namedTags(mesh).flatMap(({ kind, tags, names }) => {
      if (kind === 'region' && lacks.includes('regions')) return [];
      const later = tagsByName(
        tags.map((tag) => names[tag] ?? `${tag}`),
        kind,
      );
      return tags.filter((tag, i) => tag !== later[i]).map((tag) => `${kind} ${tag}`);
    });
    return listed('the format knows groups by name alone, so these lose their numbers', moves);
  },
  names(mesh) {
    const lost = namedTags(mesh).flatMap(({ tags, names }) => tags.map((tag) => names[tag]).filter(Boolean));
    return listed(
      'the format has no names for tags, and drops',
      lost.map((name) => JSON.stringify(name)),
    );
  },
  fields: ({ fields = {} }) =>
    listed(
      'the format has no fields, and drops',
      Object.keys(fields).map((name) => JSON.stringify(name)),
    ),
  'tagged inner faces': (mesh) =>
    listed('the format has no tags on inner faces, and drops', tagsOf(facesOf(mesh, mesh.interfaces)).filter(Boolean)),
  'untagged inner faces'(mesh) {
    const count = untaggedWalls(mesh);
    return count ? `the format has no inner boundaries without a tag, and drops their faces: ${count}` : undefined;
  },
  'periodic links': ({ periodic = [] }) =>
    listed(
      'the vertices of periodic sides match, but the format has no links between them, and drops',
      periodic.map(({ tags }) => tags.join(':')),
    ),
};

export const losses = (mesh: Mesh, lacks: Feature[]): string[] =>
  lacks.flatMap((lack) => LOSSES[lack](mesh, lacks) ?? []);

/** The inner faces that have no tag and one region on both sides. The others show in the regions. */
function untaggedWalls(mesh: Mesh): number {
  if (!mesh.interfaces.tags.includes(0)) return 0;
  const { stride, across, owners, cells } = sidesOf(mesh, facesOf(mesh, mesh.interfaces));
  const regionAt = (side: number): number => cells.tags[Math.floor(side / stride)];
  return owners.filter((side, face) => !mesh.interfaces.tags[face] && regionAt(side) === regionAt(across[side])).length;
}
