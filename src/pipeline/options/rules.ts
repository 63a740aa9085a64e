/** For each option: the values that it takes, and the jobs and the dimension that it applies to. */
import { MEASURES } from '../../quality/measures.js';
import { isRecord } from '../../arguments/forms.js';
import type { OptionName } from './options.js';

export type Job = 'generate' | 'improve' | 'adapt' | 'coarsen' | 'insert' | 'convert';

/** Each job as a noun, for messages. */
export const JOB_NOUNS: Record<Job, string> = {
  generate: 'mesh generation',
  improve: 'improvement',
  adapt: 'adaptation',
  coarsen: 'coarsening',
  insert: 'insertion',
  convert: 'conversion',
};

interface Range {
  holds: (value: unknown, dimension: 2 | 3) => boolean;
  expected: string | ((dimension: 2 | 3) => string);
}

export interface Rule extends Range {
  jobs: Job[];
  only?: 2 | 3;
  /** Options of which one must be on for this one to mean anything, in `generate` and `convert`. */
  needs?: OptionName[];
}

const MESHING: Job[] = ['generate', 'improve', 'adapt', 'coarsen', 'insert'];
const ALL: Job[] = [...MESHING, 'convert'];
const SIZING: Job[] = ['generate', 'adapt'];
const GENERATE: Job[] = ['generate'];
const INSERT: Job[] = ['insert'];

const MAX_THREADS = 1024;

const isPositive = (value: unknown): boolean => typeof value === 'number' && value > 0 && value < Infinity;
const isIndex = (value: unknown): boolean => Number.isInteger(value) && (value as number) >= 0;
const isTag = (value: unknown): boolean => isIndex(value) && value !== 0 && (value as number) < 2 ** 31;
const listOf = (value: unknown, holds: (item: unknown) => boolean, length?: number): boolean =>
  Array.isArray(value) &&
  value.length > 0 &&
  (length ?? value.length) === value.length &&
  Array.from(value).every(holds);

/** The members' types are checked by `resolveSettings`, and their values where they are used, which can name the row. */
const isField = (value: unknown, ...spellings: string[][]): boolean => {
  if (!isRecord(value)) return typeof value === 'function';
  const members = Object.keys(value).filter((name) => value[name] !== undefined && name !== 'source');
  return spellings.some((names) => names.length === members.length && names.every((name) => members.includes(name)));
};

const isOffset = (offset: unknown, dimension: 2 | 3): boolean =>
  isRecord(offset) &&
  Object.keys(offset).length === 3 &&
  isIndex(offset.shape) &&
  isTag(offset.count) &&
  (Number.isFinite(offset.by) || listOf(offset.by, Number.isFinite, dimension));

const numberThat = (holds: (value: number, dimension: 2 | 3) => boolean, expected: Range['expected']): Range => ({
  holds: (value, dimension) => typeof value === 'number' && holds(value, dimension),
  expected,
});
const degreesUpTo = (most: (dimension: 2 | 3) => number): Range =>
  numberThat(
    (angle, dimension) => angle >= 0 && angle <= most(dimension),
    (dimension) => `from 0 to ${most(dimension)} degrees`,
  );
const POSITIVE: Range = { holds: isPositive, expected: 'a positive number' };
const COUNT = numberThat((n) => Number.isInteger(n) && n >= 1, 'a positive whole number');
const AT_LEAST_ONE = numberThat((value) => value >= 1 && value < Infinity, 'a number of at least 1');
const SWITCH: Range = { holds: (value) => typeof value === 'boolean', expected: 'true or false' };
const SIZES_BY_TAG: Range = {
  holds: (value) => isRecord(value) && Object.entries(value).every(([tag, size]) => isTag(+tag) && isPositive(size)),
  expected: 'positive sizes by positive tags',
};

export const RULES: Record<OptionName, Rule> = {
  threads: {
    ...numberThat((n) => Number.isInteger(n) && n >= 1 && n <= MAX_THREADS, `a whole number from 1 to ${MAX_THREADS}`),
    jobs: ALL,
  },

  resolution: { ...POSITIVE, jobs: SIZING },
  grading: { ...AT_LEAST_ONE, jobs: SIZING },
  size: { ...POSITIVE, jobs: SIZING },
  minSize: { ...POSITIVE, jobs: SIZING, only: 2 },
  sizes: {
    holds: (value) => isField(value, ['points', 'values'], ['vertices', 'values'], ['field']),
    expected: 'a function, or { points, values }, { vertices, values } or { field }',
    jobs: SIZING,
  },
  tagSizes: { ...SIZES_BY_TAG, jobs: SIZING },
  regionSizes: { ...SIZES_BY_TAG, jobs: SIZING },
  metric: {
    holds: (value) => isField(value, ['points', 'values'], ['field'], ['hessian', 'vertices']),
    expected: 'a function, or { points, values }, { field } or { hessian, vertices }',
    jobs: ['adapt'],
    only: 2,
  },
  geometry: {
    holds: (value, dimension) => isRecord(value) && value.dimension === dimension,
    expected: (dimension) => `a ${dimension}D geometry`,
    jobs: ['adapt', 'coarsen', 'convert'],
    needs: ['order'],
  },

  minAngle: { ...degreesUpTo((dimension) => (dimension === 2 ? 60 : 70)), jobs: MESHING },
  script: { holds: (value) => typeof value === 'string', expected: 'a string', jobs: MESHING },
  keepBoundary: { ...SWITCH, jobs: MESHING },
  encroachment: {
    holds: (value) => value === 'lens' || value === 'circle',
    expected: "'lens' or 'circle'",
    jobs: MESHING.filter((job) => job !== 'coarsen'),
    only: 2,
  },
  mergeFacets: { ...SWITCH, jobs: GENERATE, only: 3 },
  surfaceAngle: { ...degreesUpTo(() => 180), jobs: MESHING, only: 3 },
  edgeRemoval: { ...SWITCH, jobs: MESHING, only: 3 },

  featureAngle: {
    ...degreesUpTo(() => 180),
    jobs: ['generate', 'adapt', 'coarsen', 'insert', 'convert'],
    needs: ['remesh', 'order'],
  },
  remesh: { ...SWITCH, jobs: GENERATE, only: 3 },
  tolerance: { ...POSITIVE, jobs: GENERATE, only: 3, needs: ['remesh'] },
  absoluteTolerance: { ...POSITIVE, jobs: GENERATE, only: 3, needs: ['remesh'] },

  layers: { holds: (value) => listOf(value, isTag), expected: 'a list of tags', jobs: GENERATE, only: 2 },
  firstHeight: { ...POSITIVE, jobs: GENERATE, only: 2, needs: ['layers'] },
  growth: { ...AT_LEAST_ONE, jobs: GENERATE, only: 2, needs: ['layers'] },
  layerCount: { ...COUNT, jobs: GENERATE, only: 2, needs: ['layers'] },
  periodic: {
    holds: (value) => listOf(value, (pair) => listOf(pair, isTag, 2)),
    expected: 'a list of pairs of tags',
    jobs: GENERATE,
    only: 2,
  },

  directional: { ...SWITCH, jobs: ['coarsen'] },

  tag: { holds: isTag, expected: 'a positive whole number', jobs: INSERT },
  anisotropic: { ...SWITCH, jobs: INSERT, only: 2 },
  quasiStructured: { ...SWITCH, jobs: INSERT, only: 2 },
  offsets: {
    holds: (value, dimension) => listOf(value, (offset) => isOffset(offset, dimension)),
    expected: (dimension) => `a list of a shape's index, a distance or a ${dimension}D vector, and a positive count`,
    jobs: INSERT,
  },
  projections: {
    holds: (value) => listOf(value, (pair) => listOf(pair, isIndex, 2)),
    expected: "a list of pairs of shapes' indices",
    jobs: INSERT,
  },

  order: { ...numberThat((order) => order === 1 || order === 2, '1 or 2'), jobs: ALL },
  quads: { ...SWITCH, jobs: ALL, only: 2 },
  extrude: { ...POSITIVE, jobs: ALL, only: 2 },

  maxCells: { ...COUNT, jobs: MESHING },
  renumber: { ...SWITCH, jobs: MESHING },
  reproducible: { ...SWITCH, jobs: MESHING },
  measure: {
    ...numberThat(
      (measure, dimension) => measure in MEASURES[dimension],
      (dimension) => `one of ${Object.keys(MEASURES[dimension]).join(', ')}`,
    ),
    jobs: MESHING,
  },
};
