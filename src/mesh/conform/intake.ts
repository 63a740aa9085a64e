/** Checks a raw mesh's arrays one by one, and makes its tags positive integers. */
import type { Source } from '../../geometry/geometry.js';
import type { CellLayout, RawFaces, RawLink, RawMesh } from '../mesh.js';
import { type Draft, numberOf, refuse, UNTAGGED } from './draft.js';
import { ElementList, Elements } from './elements.js';
import { labelsToTags } from './labels.js';
import { SHAPES } from './shapes.js';
import { inSlices, type Work } from './slices.js';

/** By dimension: the power of ten beyond which, either way, the exact predicates overflow or underflow. */
const DECADES = [0, 0, 60, 40];

const isList = (value: unknown): boolean => Array.isArray(value) || ArrayBuffer.isView(value);

/** What is wrong with the lengths of a mesh's arrays, or with its layouts. */
export function flawOf(raw: RawMesh): string | undefined {
  if (!(raw?.dimension === 2 || raw?.dimension === 3) || !isList(raw.points) || !isList(raw.cells)) {
    return 'a mesh needs a dimension of 2 or 3, and arrays of points and cells';
  }
  const { dimension, points, cells, layout, regions, fields = {}, periodic = [] } = raw;
  if (points.length % dimension) return `the length of points is not a multiple of ${dimension}`;
  if (!divides(dimension, cells, regions, layout)) return 'the lengths of cells, regions and layout do not agree';
  for (const name of ['boundary', 'interfaces'] as const) {
    const list = raw[name];
    if (
      !list ||
      (isList(list.faces) && isList(list.tags) && divides(dimension - 1, list.faces, list.tags, list.layout))
    )
      continue;
    return `the lengths of the faces, tags and layout of ${name} do not agree`;
  }
  for (const [name, field] of Object.entries(fields)) {
    const { components, values } = field ?? {};
    if (Number.isInteger(components) && components > 0 && values?.length === (components * points.length) / dimension)
      continue;
    return `the field ${JSON.stringify(name)} does not have its number of components for each vertex`;
  }
  if (!Array.isArray(periodic) || !periodic.every(isLink)) {
    return 'each periodic link needs two different tags, and a transform of 16 numbers';
  }
  return undefined;
}

function isLink(link: RawLink): boolean {
  const holds = (list: number[], length: number): boolean =>
    isList(list) && list.length === length && list.every(Number.isFinite);
  return holds(link?.tags, 2) && link.tags[0] !== link.tags[1] && holds(link.transform, 16);
}

function divides(dimension: number, nodes: ArrayLike<number>, tags?: ArrayLike<number>, layout?: CellLayout): boolean {
  const count = layout ? layout.kinds?.length : nodes.length / (dimension + 1);
  if (!Number.isInteger(count) || (tags && tags.length !== count)) return false;
  if (!layout) return true;
  const { kinds, offsets } = layout;
  const fits = (kind: number, i: number): boolean =>
    SHAPES[kind]?.dimension === dimension && offsets[i + 1] - offsets[i] === SHAPES[kind].size;
  return offsets?.[0] === 0 && offsets[count] === nodes.length && kinds.every(fits);
}

export function* intake(raw: RawMesh): Work<Draft> {
  const flaw = flawOf(raw);
  if (flaw) refuse(raw?.source, flaw);
  const { dimension, source } = raw;
  if (!raw.cells.length) refuse(source, 'the mesh has no cells');
  const points = raw.points instanceof Float64Array ? raw.points : Float64Array.from(raw.points);
  const notes = [...(source?.notes ?? [])];
  const names = { regions: { ...raw.names?.regions }, boundaries: { ...raw.names?.boundaries } };

  const count = raw.layout?.kinds.length ?? raw.cells.length / (dimension + 1);
  const regions = regionTags(raw.regions ?? new Int32Array(count), names.regions, notes);
  const layout = raw.cells.length > (dimension + 1) * count ? raw.layout : undefined;
  const cells = new Elements(dimension, new Int32Array(raw.cells), regions, layout);
  yield* inSlices(count, (from, to) => checkCells(raw.cells, cells, points.length / dimension, source, from, to));
  yield* checkCoordinates(cells, points, source);
  const listed = yield* listedFaces(raw, names.boundaries, notes);
  return { dimension, points, cells, listed, names, fields: { ...raw.fields }, source, notes };
}

const isIndex = (value: number, count: number): boolean => value >= 0 && value < count && value === (value | 0);

function refuseIndex(source: Source | undefined, owner: string, value: number, count: number): never {
  const [found, first, last] = [value, 0, count - 1].map((v) => numberOf(source, v));
  refuse(source, `${owner} has the vertex ${found}, but the vertices run from ${first} to ${last}`);
}

function checkCells(
  given: ArrayLike<number>,
  cells: Elements,
  count: number,
  source: Source | undefined,
  from: number,
  to: number,
): void {
  const { nodes } = cells;
  for (let cell = from; cell < to; cell++) {
    for (let start = cells.start(cell), end = cells.start(cell + 1), i = start; i < end; i++) {
      if (!isIndex(given[i], count)) refuseIndex(source, `cell ${numberOf(source, cell)}`, given[i], count);
      const v = nodes[i];
      for (let j = start; j < i; j++) {
        if (nodes[j] === v) refuse(source, `cell ${numberOf(source, cell)} has vertex ${numberOf(source, v)} twice`);
      }
    }
  }
}

/** Only the vertices that cells use count. */
function* checkCoordinates({ dimension, nodes }: Elements, points: Float64Array, source?: Source): Work {
  const refuseAt = (k: number, advice = ''): never =>
    refuse(source, `vertex ${numberOf(source, Math.floor(k / dimension))} has the coordinate ${points[k]}${advice}`);
  let farthest = dimension * nodes[0];
  yield* inSlices(nodes.length, (from, to) => {
    for (let i = from; i < to; i++) {
      for (let k = dimension * nodes[i], end = k + dimension; k < end; k++) {
        if (!Number.isFinite(points[k])) refuseAt(k);
        if (Math.abs(points[k]) > Math.abs(points[farthest])) farthest = k;
      }
    }
  });
  const [largest, decades] = [Math.abs(points[farthest]), DECADES[dimension]];
  if (largest > 0 && Math.abs(Math.log10(largest)) > decades) {
    refuseAt(farthest, `, which is the largest; scale the model to between 1e-${decades} and 1e${decades}`);
  }
}

function distinctIn(labels: ArrayLike<number>): Set<number> {
  const distinct = new Set<number>();
  for (let i = 0; i < labels.length; i++) if (i === 0 || labels[i] !== labels[i - 1]) distinct.add(labels[i]);
  return distinct;
}

/** A name follows its label to the new number. */
function moveNames(names: Record<number, string>, tags: Map<number, number>): void {
  for (const [label, tag] of tags) {
    if (label === tag) continue;
    if (label in names) names[tag] = names[label];
    else delete names[tag];
    delete names[label];
  }
}

function regionTags(labels: ArrayLike<number>, names: Record<number, string>, notes: string[]): Int32Array {
  const distinct = distinctIn(labels);
  const none = distinct.size === 1 && distinct.has(0);
  if (none) notes.push('the cells have no region tags, so all are in region 1');
  const tags = labelsToTags(distinct, 'region tags', none ? [] : notes);
  moveNames(names, tags);
  const regions = new Int32Array(labels);
  if ([...tags].some(([label, tag]) => label !== tag)) regions.forEach((_, i) => (regions[i] = tags.get(labels[i])!));
  return regions;
}

function* listedFaces(raw: RawMesh, names: Record<number, string>, notes: string[]): Work<Elements> {
  const { dimension, boundary, interfaces, source } = raw;
  const count = raw.points.length / dimension;
  const labels = [boundary, interfaces].flatMap((list) => [...distinctIn(list?.tags ?? [])]).filter(Boolean);
  const numbers = labelsToTags(labels, 'boundary tags', notes);
  moveNames(names, numbers);
  const listed = new ElementList(dimension - 1);
  const take = ({ faces, tags, layout }: RawFaces, fallback: number): Work => {
    const view = new Elements(dimension - 1, new Int32Array(), new Int32Array(), layout);
    return inSlices(tags.length, (from, to) => {
      for (let face = from; face < to; face++) {
        for (let i = view.start(face); i < view.start(face + 1); i++) {
          if (!isIndex(faces[i], count)) refuseIndex(source, `face ${numberOf(source, face)}`, faces[i], count);
        }
        const tag = numbers.get(tags[face]) ?? fallback;
        if (tag) listed.add(view.shape(face), tag, faces, view.start(face));
      }
    });
  };
  if (boundary) yield* take(boundary, 0);
  if (interfaces) yield* take(interfaces, UNTAGGED);
  return listed.finish();
}
