/** A mesh's elements as writers need them. */
import { cellsOf, ElementList, type Elements, facesOf } from '../../mesh/conform/elements.js';
import type { Shape } from '../../mesh/conform/shapes.js';
import type { Mesh } from '../../mesh/mesh.js';
import { groupNames, tagsOf } from '../group-names.js';

export interface Blocks {
  cells: Elements;
  /** The outer faces, then the inner faces that have a tag. */
  faces: Elements;
}

/** What a solver sees of a mesh. */
export function taggedBlocks(mesh: Mesh): Blocks {
  const [outer, inner] = [facesOf(mesh, mesh.boundary), facesOf(mesh, mesh.interfaces)];
  if (!inner.tags.some((tag) => tag > 0)) return { cells: cellsOf(mesh), faces: outer };
  const faces = new ElementList(mesh.dimension - 1);
  for (const list of [outer, inner]) {
    list.tags.forEach((tag, i) => tag > 0 && faces.add(list.shape(i), tag, list.nodes, list.start(i)));
  }
  return { cells: cellsOf(mesh), faces: faces.finish() };
}

/** A unique name for each tag in use. */
export function blockNames(
  { names }: Mesh,
  { cells, faces }: Blocks,
  clean?: (name: string) => string,
): Record<keyof Blocks, Map<number, string>> {
  const taken = new Set<string>();
  return {
    faces: groupNames(tagsOf(faces), names.boundaries, 'boundary', taken, clean),
    cells: groupNames(tagsOf(cells), names.regions, 'region', taken, clean),
  };
}

/** The indices of the elements that have each key, in the order of the keys. */
function groupBy(count: number, keyOf: (i: number) => number): Int32Array[] {
  const groups = new Map<number, { size: number; members?: Int32Array }>();
  const eachRun = (visit: (key: number, from: number, to: number) => void): void => {
    for (let from = 0, to = 0; from < count; from = to) {
      const key = keyOf(from);
      while (to < count && keyOf(to) === key) to++;
      visit(key, from, to);
    }
  };
  eachRun((key, from, to) => {
    if (!groups.has(key)) groups.set(key, { size: 0 });
    groups.get(key)!.size += to - from;
  });
  eachRun((key, from, to) => {
    const group = groups.get(key)!;
    const members = (group.members ??= new Int32Array(group.size));
    for (let i = from; i < to; i++) members[members.length - group.size--] = i;
  });
  return [...groups].sort(([a], [b]) => a - b).map(([, { members }]) => members!);
}

/** Elements that are alike in shape, in tag or in both. */
export interface Group {
  shape: Shape;
  tag: number;
  members: Int32Array;
}

const KEYS = {
  shape: (elements: Elements, i: number): number => elements.shape(i).kind,
  tag: (elements: Elements, i: number): number => elements.tags[i],
  both: (elements: Elements, i: number): number => elements.tags[i] + elements.shape(i).kind / 256,
};

export function groupsOf(elements: Elements, by: keyof typeof KEYS): Group[] {
  const key = KEYS[by];
  return groupBy(elements.count, (i) => key(elements, i)).map((members) => {
    return { shape: elements.shape(members[0]), tag: elements.tags[members[0]], members };
  });
}
