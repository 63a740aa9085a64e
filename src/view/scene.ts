/** What a picture shows. The SVG writer and the page's script both draw from this. */
import type { Faults } from '../errors.js';
import type { TagNames } from '../geometry/geometry.js';
import { cellsOf, ElementList, type Elements, facesOf } from '../mesh/conform/elements.js';
import { inSlices, type Work } from '../mesh/conform/slices.js';
import type { Field, Mesh } from '../mesh/mesh.js';

export interface Scene {
  title: string;
  dimension: 2 | 3;
  points: Float64Array;
  /** A geometry has none. */
  cells: Elements;
  /** A mesh's outer and inner boundaries, or a geometry's curves or surface. */
  faces: Elements;
  /** The first so many faces are pieces of polygons, whose true edges are among `lines`. */
  pieces: number;
  /** Two points each. A free point is a line of no length. */
  lines: Int32Array;
  names: TagNames;
  /** One value for each point. */
  fields: { name: string; label: string; values: Float64Array }[];
  /** Why the input is invalid. */
  refusal?: string;
  faults: Faults;
}

/** x, y, z of the lowest and the highest corner. */
export interface Box {
  low: number[];
  high: number[];
}

export function emptyScene(title: string, dimension: 2 | 3): Scene {
  return {
    title,
    dimension,
    points: new Float64Array(0),
    cells: new ElementList(dimension).finish(),
    faces: new ElementList(dimension - 1).finish(),
    pieces: 0,
    lines: new Int32Array(0),
    names: { regions: {}, boundaries: {} },
    fields: [],
    faults: { points: new Float64Array(0), triangles: new Int32Array(0), edges: new Int32Array(0) },
  };
}

export function* meshScene(title: string, mesh: Mesh): Work<Scene> {
  const { dimension, points, names } = mesh;
  const faces = new ElementList(dimension - 1);
  for (const list of [facesOf(mesh, mesh.boundary), facesOf(mesh, mesh.interfaces)]) {
    yield* inSlices(list.count, (from, to) => {
      for (let i = from; i < to; i++) faces.add(list.shape(i), list.tags[i], list.nodes, list.start(i));
    });
  }
  const fields: Scene['fields'] = [];
  for (const [name, field] of Object.entries(mesh.fields ?? {})) {
    if (field.components === 1) fields.push({ name, label: name, values: field.values });
    else fields.push({ name, label: `${name} (magnitude)`, values: yield* magnitudes(field) });
  }
  return { ...emptyScene(title, dimension), points, cells: cellsOf(mesh), faces: faces.finish(), names, fields };
}

function* magnitudes({ components, values }: Field): Work<Float64Array> {
  const lengths = new Float64Array(values.length / components);
  yield* inSlices(values.length, (from, to) => {
    for (let i = from; i < to; i++) lengths[Math.floor(i / components)] += values[i] ** 2;
  });
  return lengths.map(Math.sqrt);
}

/** The box round some of the points, or round those and another box. */
export function boxOf(points: Float64Array, stride: number, picks: Iterable<number>, start?: Box): Box {
  const low = [...(start?.low ?? [Infinity, Infinity, Infinity])];
  const high = [...(start?.high ?? [-Infinity, -Infinity, -Infinity])];
  for (const point of picks) {
    for (let k = 0; k < 3; k++) {
      const x = k < stride ? points[stride * point + k] : 0;
      if (x < low[k]) low[k] = x;
      if (x > high[k]) high[k] = x;
    }
  }
  return { low, high };
}

const faultBox = ({ points }: Faults, start?: Box): Box => boxOf(points, 3, Array(points.length / 3).keys(), start);

/** The box round all that is drawn. A mesh's faces enclose its cells. */
export function sceneBox({ points, dimension, faces, lines, faults }: Scene): Box {
  return faultBox(faults, boxOf(points, dimension, lines, boxOf(points, dimension, faces.nodes)));
}
