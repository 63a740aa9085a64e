/** A right call of every function, with as many members and options as go together, and every way to spoil one. */
import { join } from 'node:path';
import { inspect } from 'node:util';
import * as meshloom from '../../dist/src/index.js';
import { scratch, SQUARE } from '../support/files.js';
import { grid } from '../support/grids.js';

const folder = scratch({
  'a.bdry': SQUARE,
  'a.sizes': '0 0.5\n',
  'a.metric': '0 0 1 0 1\n',
  'a.msh': '3 1 0\n0 0 1\n1 0 1\n0 1 1\n1 2 3 1\n',
});
const file = (name) => join(folder, name);

/** Workers see such an array itself rather than a copy, so they could change it. */
function shared(array) {
  const copy = new array.constructor(new SharedArrayBuffer(array.byteLength));
  copy.set(array);
  return copy;
}

function meshIn(dimension) {
  const mesh = grid(dimension, 2);
  const heat = Float64Array.from({ length: 3 ** dimension }, (_, v) => 1 + (v % 3) ** 2);
  const [points, cells, regions] = [mesh.points, mesh.cells, mesh.regions].map(shared);
  const names = { regions: { 1: 'core' }, boundaries: { 1: 'inlet' } };
  return { ...mesh, points, cells, regions, names, fields: { heat: { components: 1, values: shared(heat) } } };
}

const layoutOf = (kinds, offsets) => ({ kinds: Uint8Array.from(kinds), offsets: Int32Array.from(offsets) });
const source = { file: 'a.txt', lines: [1, 2, 3, 4, 5], firstIndex: 1, notes: ['odd'] };
const linkedQuad = {
  dimension: 2,
  points: Float64Array.of(0, 0, 1, 0, 1, 1, 0, 1),
  cells: Int32Array.of(0, 1, 2, 3),
  layout: layoutOf([9], [0, 4]),
  regions: Int32Array.of(1),
  boundary: { faces: Int32Array.of(0, 1, 1, 2, 2, 3, 3, 0), tags: Int32Array.of(1, 2, 3, 4) },
  interfaces: { faces: new Int32Array(), tags: new Int32Array() },
  names: { regions: {}, boundaries: {} },
  periodic: [
    { tags: [1, 3], transform: [1, 0, 0, 0, 0, 1, 0, 1, 0, 0, 1, 0, 0, 0, 0, 1], pairs: Int32Array.of(0, 3, 1, 2) },
  ],
  source,
};

const square = [0, 0, 2, 0, 2, 2, 0, 2];
const loop = { kind: 'polyline', points: [0, 1, 2, 3, 0] };
const plain = { dimension: 2, points: square, patches: [{ ...loop, left: 1, right: 0, tag: 1 }] };
const curved = {
  dimension: 2,
  points: [...square, 1, 1, 2.2, 0.5, 2.2, 1.5, 1, 2.1, 0.3, 0.3],
  patches: [
    { kind: 'arc', radius: 3, start: 0, end: 1, left: 1, right: 0, tag: 1 },
    { kind: 'bezier', start: 1, end: 2, controls: [5, 6], left: 1, right: 0 },
    { kind: 'spline', points: [2, 7, 3], left: 1, right: 0 },
    { kind: 'polyline', points: [3, 0], left: 1, right: 0 },
    { kind: 'circle', center: 4, radius: 0.5, left: 0, right: 1, tag: 2 },
  ],
  freePoints: [8],
  names: { boundaries: { 2: 'hole' } },
  source,
};
const drawing = {
  dimension: 2,
  points: [...square, 0.5, 0.5, 1.5, 0.5, 1, 1.5],
  patches: [
    { ...loop, tag: 3 },
    { kind: 'polyline', points: [4, 5, 6, 4] },
  ],
  holes: [[1, 1]],
  regionSeeds: [{ point: [0.1, 1], region: 4, maxCellSize: 1 }],
  convexHull: true,
};
const sides = [0, 1, 2, 3].map((i) => ({ kind: 'polyline', points: [i, (i + 1) % 4], left: 1, right: 0, tag: i + 1 }));
const corner = [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1];
const triangles = [0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3];
const surface = {
  dimension: 3,
  points: corner,
  triangles,
  triangleTags: [1, 1, 2, 2],
  innerShells: 'region',
  holes: [[5, 5, 5]],
  regionSeeds: [{ point: [0.1, 0.1, 0.1], region: 2, maxCellSize: 1 }],
};
const facets = [0, 3, 6, 9].map((at) => ({
  loops: [triangles.slice(at, at + 3)],
  holes: [],
  tag: 1,
  front: 0,
  back: 1,
}));
const cut = { dimension: 2, points: [0.3, 0.4, 1.6, 0.7], patches: [{ kind: 'polyline', points: [0, 1], tag: 5 }] };
const sheet = { dimension: 3, points: [0.3, 0.3, 0.4, 1.6, 0.3, 0.5, 0.3, 1.6, 0.6], triangles: [0, 1, 2] };
const signal = new AbortController().signal;
const run = { threads: 1, signal, onProgress() {} };
/** Bounds the work that a spoilt size or coordinate can ask for. */
const few = { threads: 1, maxCells: 3000 };
const faults = { points: Float64Array.from(corner), triangles: Int32Array.of(0, 1, 2), edges: Int32Array.of(0, 3) };

export const CALLS = [
  ['generate', curved, { ...few, ...run, size: 1, minSize: 0.1, resolution: 1, grading: 1, minAngle: 20, order: 2 }],
  [
    'generate',
    drawing,
    { ...few, sizes: { points: [1, 0], values: [1], source }, tagSizes: { 3: 1 }, regionSizes: { 4: 1 } },
  ],
  ['generate', { ...plain, patches: sides, periodic: [[1, 3]] }, { ...few, periodic: [[2, 4]], sizes: () => 1 }],
  ['generate', plain, { ...few, layers: [1], firstHeight: 0.1, growth: 1.5, layerCount: 2, quads: true, extrude: 1 }],
  ['generate', surface, { ...few, minAngle: 0, surfaceAngle: 1, mergeFacets: true, measure: 2 }],
  ['checkGeometry', { dimension: 3, points: corner, facets, freePoints: [0], source }, { signal }],
  ['checkMesh', meshIn(3), { measure: 2, signal }],
  ['improve', meshIn(2), { ...few, script: 'ws', keepBoundary: true, renumber: false, reproducible: true }],
  ['adapt', meshIn(2), { ...few, sizes: { vertices: [0], values: [0.5] }, geometry: plain }],
  ['adapt', meshIn(2), { ...few, sizes: { field: 'heat' }, encroachment: 'circle' }],
  ['adapt', meshIn(2), { ...few, metric: { hessian: 'heat', vertices: 20 } }],
  ['adapt', meshIn(2), { ...few, metric: { points: square, values: [1, 0, 1, 1, 0, 1, 1, 0, 1, 1, 0, 1] } }],
  ['coarsen', meshIn(2), { ...few, directional: true, featureAngle: 30 }],
  ['insert', meshIn(2), [cut], { ...few, tag: 20, offsets: [{ shape: 0, by: [0, 0.5], count: 1 }] }],
  ['insert', meshIn(3), sheet, { ...few, minAngle: 0 }],
  ['convert', linkedQuad, { ...run, order: 2, extrude: 1 }],
  ['conformMesh', linkedQuad],
  ['hessianMetric', meshIn(2), { hessian: 'heat', vertices: 20, signal }],
  [
    'interpolate',
    { dimension: 2, points: square, values: [1, 2, 3, 4] },
    [1, 1],
    { ...run, outside: 'nan', mesh: true },
  ],
  ['interpolate', meshIn(2), { dimension: 2, points: [1, 1] }, { threads: 1 }],
  ['interpolate', meshIn(3), meshIn(3), { threads: 1 }],
  ['delaunay', { dimension: 3, points: shared(Float64Array.from(corner)) }, run],
  ['readGeometry', file('a.bdry'), { signal }],
  ['readShapes', file('a.bdry'), { signal }],
  ['readSizes', file('a.sizes'), { signal }],
  ['readMetric', file('a.metric'), { signal }],
  ['readMesh', file('a.msh'), { template: undefined, signal }],
  ['writeMesh', file('b.msh'), linkedQuad, { format: undefined, template: undefined, signal }],
  ...['b.vtu', 'b.vmesh', 'b.inp'].map((name) => ['writeMesh', file(name), meshIn(3)]),
  ['writeFaults', file('b.vtk'), faults, { signal }],
  ['writeView', file('b.svg'), meshIn(2), { color: 'heat', width: 200, window: [0, 0, 1, 1], signal }],
  ['writeView', file('b.svg'), curved],
  ['writeView', file('b.svg'), drawing],
  ['writeView', file('b.html'), meshIn(3), { cut: { axis: 'x', at: 1 } }],
  ['writeView', file('b.html'), { dimension: 3, points: corner, facets }],
];

function detached() {
  const array = new Float64Array(6);
  structuredClone(array, { transfer: [array.buffer] });
  return array;
}

function throwing() {
  throw Object.create(null);
}

const NUMBERS = [NaN, Infinity, -1, 0, 0.5, 99, 2 ** 32, 1e300];
const OTHERS = [
  undefined,
  null,
  '1',
  '',
  'a\0',
  true,
  1n,
  Symbol('s'),
  throwing,
  [],
  [[0, 0]],
  {},
  Object.create(null),
];
export const JUNK = [
  ...NUMBERS,
  ...OTHERS,
  new Map([[1, 1]]),
  Promise.resolve(),
  new BigInt64Array(2),
  detached(),
  Array(4),
];

const isList = (value) => Array.isArray(value) || ArrayBuffer.isView(value);
const show = (value) => inspect(value, { depth: 1, breakLength: Infinity, maxArrayLength: 3 });

/** A typed array stays one if it can hold the item. */
function withItem(list, i, item) {
  const holds = Array.isArray(list) || (typeof item === 'number' && Object.is(list.constructor.of(item)[0], item));
  return (holds ? list : [...list]).with(i, item);
}

/** Each way to spoil one part of a value: `[where and how, the spoilt copy]`. Of a list, the first and last items. */
export function* spoilt(value, place) {
  for (const junk of JUNK) yield [`${place} = ${show(junk)}`, junk];
  if (isList(value)) {
    yield [`${place} one short`, value.slice(0, -1)];
    yield [`${place} one long`, Array.isArray(value) ? [...value, value[0]] : value.constructor.of(...value, 0)];
    for (const i of typeof value[0] === 'number' ? new Set([0, value.length - 1]) : value.keys()) {
      for (const [how, item] of spoilt(value[i], `${place}[${i}]`)) {
        yield [how, withItem(value, i, item)];
      }
    }
  } else if (value?.constructor === Object) {
    for (const key of Object.keys(value)) {
      // These bound the work, and have tests of their own.
      if (key === 'maxCells' || key === 'threads') continue;
      for (const [how, member] of spoilt(value[key], `${place}.${key}`)) yield [how, { ...value, [key]: member }];
    }
  }
}

export function* wrongCalls([name, ...given]) {
  for (const [i, argument] of given.entries()) {
    for (const [how, wrong] of spoilt(argument, `${name} #${i}`)) yield [how, [name, ...given.with(i, wrong)]];
  }
}

/** The error of a call, if it fails. An asynchronous function that throws, rather than rejects, is let through. */
export async function failureOf([name, ...given]) {
  const attempt = async () => meshloom[name](...given);
  const pending = name === 'conformMesh' ? attempt() : meshloom[name](...given);
  return pending.then(
    () => undefined,
    (error) => error,
  );
}

export const isRefusal = (error) =>
  error instanceof meshloom.MeshloomError && error.code !== 'INTERNAL' && !/\[object /.test(error.message);
