/** The forms of the geometries, meshes and sets of points that the library's functions start from. */
import { MeshloomError } from '../errors.js';
import type {
  Facet,
  Geometry,
  Patch,
  PlanarGeometry,
  RegionSeed,
  SolidGeometry,
  Source,
  TagNames,
} from '../geometry/geometry.js';
import type { PointSet, ScatteredData } from '../interpolate/data.js';
import type { CellLayout, Field, RawFaces, RawLink, RawMesh } from '../mesh/mesh.js';
import {
  fitted,
  type Form,
  isRecord,
  listOf,
  type Members,
  number,
  numbers,
  oneOf,
  optional,
  pair,
  plainNumbers,
  record,
  storedAs,
  such,
  tableOf,
  text,
  variants,
} from './forms.js';

export const SOURCE = optional(
  record<Source>({
    file: text,
    lines: optional(numbers),
    firstIndex: optional(number),
    notes: optional(listOf(text)),
    fileVertices: optional(storedAs(Int32Array)),
    givenVertices: optional(storedAs(Int32Array)),
  }),
);

const NAMES = optional(
  record<Partial<TagNames>>({ regions: optional(tableOf(text)), boundaries: optional(tableOf(text)) }),
);
const REGION = such(number, (region) => region > 0 && region === (region | 0), 'a whole number from 1 to 2147483647');
const POSITIVE = such(number, (size) => size > 0, 'a positive number');

const placeIn = (dimension: number): Form<number[]> =>
  such(
    plainNumbers,
    (place) => place.length === dimension && place.every(Number.isFinite),
    `${dimension} finite coordinates`,
  );

const SIDES = { tag: optional(number), left: optional(number), right: optional(number) };
const patch = (shape: Record<string, Form<unknown>>): Form<Patch> =>
  record<object>({ kind: text, ...shape, ...SIDES }) as Form<Patch>;

const PATCH = variants(
  'kind',
  new Map([
    ['polyline', patch({ points: plainNumbers })],
    ['spline', patch({ points: plainNumbers })],
    ['circle', patch({ radius: number, center: number })],
    ['arc', patch({ radius: number, start: number, end: number })],
    ['longarc', patch({ radius: number, start: number, end: number })],
    ['bezier', patch({ start: number, end: number, controls: pair })],
  ]),
);

const FACET = record<Facet>({
  loops: listOf(plainNumbers),
  holes: optional(listOf(placeIn(3))),
  tag: optional(number),
  front: optional(number),
  back: optional(number),
});

type Shared = Omit<PlanarGeometry, 'dimension' | 'patches' | 'convexHull' | 'periodic'>;

const sharedIn = (dimension: number): Members<Shared> => ({
  points: numbers,
  freePoints: optional(numbers),
  holes: optional(listOf(placeIn(dimension))),
  regionSeeds: optional(
    listOf(record<RegionSeed>({ point: placeIn(dimension), region: REGION, maxCellSize: optional(POSITIVE) })),
  ),
  names: NAMES,
  source: SOURCE,
});

const PLANAR = record<PlanarGeometry>({
  dimension: oneOf(2),
  ...sharedIn(2),
  patches: listOf(PATCH),
  convexHull: optional(oneOf(true, false)),
  periodic: optional(listOf(pair)),
});

const SOLID = record<SolidGeometry>({
  dimension: oneOf(3),
  ...sharedIn(3),
  facets: optional(listOf(FACET)),
  triangles: optional(numbers),
  triangleTags: optional(numbers),
  innerShells: optional(oneOf('cavity', 'region')),
});

const GEOMETRY = variants(
  'dimension',
  new Map<number, Form<Geometry>>([
    [2, PLANAR],
    [3, SOLID],
  ]),
);

const POINT_SET: Members<PointSet> = { dimension: oneOf(2, 3), points: numbers, source: SOURCE };

export const LAYOUT = optional(record<CellLayout>({ kinds: storedAs(Uint8Array), offsets: storedAs(Int32Array) }));
export const LINK: Members<RawLink> = { tags: pair, transform: plainNumbers };
const FACES = optional(record<RawFaces>({ faces: numbers, layout: LAYOUT, tags: numbers }));

export const RAW_MESH: Members<RawMesh> = {
  ...POINT_SET,
  cells: numbers,
  layout: LAYOUT,
  regions: optional(numbers),
  boundary: FACES,
  interfaces: FACES,
  names: NAMES,
  fields: optional(tableOf(record<Field>({ components: number, values: storedAs(Float64Array) }))),
  periodic: optional(listOf(record(LINK))),
};

function refuse(cause: string): never {
  throw new MeshloomError('INVALID_GEOMETRY', cause);
}

/** Whether a caller means a mesh, rather than a geometry or a set of points. */
export const isMesh = (value: unknown): value is RawMesh => isRecord(value) && value.cells !== undefined;

export function givenGeometry(value: Geometry, name = 'geometry'): Geometry {
  if (isMesh(value)) refuse(`${name} must be a geometry, not a mesh`);
  return fitted(name, GEOMETRY, value, refuse);
}

export const givenMesh = (value: RawMesh, name = 'mesh'): RawMesh => fitted(name, record(RAW_MESH), value, refuse);

export const givenPoints = (value: PointSet, name: string): PointSet => fitted(name, record(POINT_SET), value, refuse);

export const givenData = (value: ScatteredData, name: string): ScatteredData =>
  fitted(name, record<ScatteredData>({ ...POINT_SET, values: numbers }), value, refuse);
