import { availableParallelism } from 'node:os';
import { MeshloomError } from '../errors.js';
import { parseScript, type Step } from '../improve/script.js';
import { MEASURES } from '../quality/measures.js';
import type { Progress } from './report.js';

export interface RunOptions {
  /** Threads that work at once. Default: the cores available. */
  threads?: number;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

export interface ImproveOptions extends RunOptions {
  /** Least angle to aim for, in degrees; dihedral in 3D. Default 30, but 20 for `generate` in 3D. */
  minAngle?: number;
  /** Improve by exactly these steps, such as `wsmf5r`, rather than until `minAngle` is met. */
  script?: string;
  /** Add no point to the boundary that a valid mesh does not need, and move none. */
  keepBoundary?: boolean;
  /** 2D: the zone around a boundary edge that interior points stay out of. Default `lens`. */
  encroachment?: 'lens' | 'circle';
  /**
   * 3D: facets within this many degrees of a plane count as coplanar. By default 0.1 for a tessellated surface,
   * while polygons keep their shape exactly.
   */
  surfaceAngle?: number;
  /** 3D: let improvement remove edges as well as swap faces. Default true. */
  edgeRemoval?: boolean;
  /** Fail with `LIMIT_REACHED` rather than make more cells. Default: what memory holds. */
  maxCells?: number;
  /** Number vertices and cells by reverse Cuthill-McKee. Default true. */
  renumber?: boolean;
  /** Give the same mesh on every run and at every thread count: in the same order too, unless `renumber` is off. */
  reproducible?: boolean;
  /** The number of a quality measure, to be evaluated along the way for `report.quality`. */
  measure?: number;
}

export interface GenerateOptions extends ImproveOptions {
  /** Cells across a feature of the geometry. Default 1. */
  resolution?: number;
  /** The length scale changes by at most d / grading over a distance d. At least 1, the default. */
  grading?: number;
  /** Upper limit on the length scale: where it rules, edges are this long on average. */
  size?: number;
  /** 2D: lower limit on the length scale. */
  minSize?: number;
  /** 3D: treat neighbouring coplanar facets with the same tags as one face. Default true. */
  mergeFacets?: boolean;
}

export type OptionName = Exclude<keyof GenerateOptions, 'signal' | 'onProgress'>;

/** The options that reach the workers, checked and with their defaults filled in. */
export type Settings = Required<Pick<GenerateOptions, Exclude<OptionName, 'surfaceAngle' | 'measure' | 'script'>>> &
  Pick<GenerateOptions, 'surfaceAngle' | 'measure'> & { script?: Step[] };

type Job = 'generate' | 'improve';
type Rule = [holds: (value: unknown) => boolean, expected: string];

const numberThat = (holds: (value: number) => boolean, expected: string): Rule => [
  (value) => typeof value === 'number' && holds(value),
  expected,
];
const degreesUpTo = (most: number): Rule => numberThat((a) => a >= 0 && a <= most, `from 0 to ${most} degrees`);
const POSITIVE = numberThat((value) => value > 0 && value < Infinity, 'a positive number');
const SWITCH: Rule = [(value) => typeof value === 'boolean', 'true or false'];
const MAX_THREADS = 1024;

const rules = (dimension: 2 | 3): Record<OptionName, Rule> => ({
  threads: numberThat(
    (n) => Number.isInteger(n) && n >= 1 && n <= MAX_THREADS,
    `a whole number from 1 to ${MAX_THREADS}`,
  ),
  resolution: POSITIVE,
  grading: numberThat((g) => g >= 1 && g < Infinity, 'a number of at least 1'),
  size: POSITIVE,
  minSize: POSITIVE,
  minAngle: degreesUpTo(dimension === 2 ? 60 : 70),
  script: [(value) => typeof value === 'string', 'a string'],
  keepBoundary: SWITCH,
  encroachment: [(value) => value === 'lens' || value === 'circle', "'lens' or 'circle'"],
  mergeFacets: SWITCH,
  surfaceAngle: degreesUpTo(180),
  edgeRemoval: SWITCH,
  maxCells: numberThat((n) => Number.isInteger(n) && n >= 1, 'a positive whole number'),
  renumber: SWITCH,
  reproducible: SWITCH,
  measure: numberThat((n) => n in MEASURES[dimension], `one of ${Object.keys(MEASURES[dimension]).join(', ')}`),
});

const ONLY_IN: Partial<Record<OptionName, 2 | 3>> = {
  minSize: 2,
  encroachment: 2,
  mergeFacets: 3,
  surfaceAngle: 3,
  edgeRemoval: 3,
};

export const GENERATE_ONLY: OptionName[] = ['resolution', 'grading', 'size', 'minSize', 'mergeFacets'];

function refuse(message: string): never {
  throw new MeshloomError('INVALID_OPTION', message);
}

/** Refuses what is unknown or out of range. Without a dimension, only what is wrong in both. */
export function checkOptions(options: GenerateOptions, job: Job, dimension?: 2 | 3): void {
  const known = rules(dimension ?? 3);
  for (const [name, value] of Object.entries(options) as [keyof GenerateOptions, unknown][]) {
    if (value === undefined || name === 'signal' || name === 'onProgress') continue;
    if (!Object.hasOwn(known, name)) refuse(`there is no option named ${name}`);
    if (job === 'improve' && GENERATE_ONLY.includes(name)) refuse(`${name} applies only to generating a mesh`);
    const only = ONLY_IN[name];
    if (only && dimension && only !== dimension)
      refuse(`${name} applies only in ${only}D, and this input is ${dimension}D`);
    const [holds, expected] = known[name];
    if (!holds(value)) refuse(`${name} must be ${expected}, not ${value}`);
  }
  const { minSize = 0, size = Infinity, script = '' } = options;
  if (minSize > size) refuse(`minSize, ${minSize}, must not exceed size, ${size}`);
  parseScript(script);
}

export function resolveSettings(options: GenerateOptions, dimension: 2 | 3, job: Job = 'generate'): Settings {
  checkOptions(options, job, dimension);
  return {
    threads: options.threads ?? availableParallelism(),
    resolution: options.resolution ?? 1,
    grading: options.grading ?? 1,
    size: options.size ?? Infinity,
    minSize: options.minSize ?? 0,
    minAngle: options.minAngle ?? (dimension === 3 && job === 'generate' ? 20 : 30),
    script: options.script === undefined ? undefined : parseScript(options.script),
    keepBoundary: options.keepBoundary ?? false,
    encroachment: options.encroachment ?? 'lens',
    mergeFacets: options.mergeFacets ?? true,
    surfaceAngle: options.surfaceAngle,
    edgeRemoval: options.edgeRemoval ?? true,
    maxCells: options.maxCells ?? Infinity,
    renumber: options.renumber ?? true,
    reproducible: options.reproducible ?? false,
    measure: options.measure,
  };
}
