import { availableParallelism } from 'node:os';
import { MeshloomError } from '../errors.js';
import type { Progress } from './report.js';

export interface RunOptions {
  /** Threads that work at once. Default: the cores available. */
  threads?: number;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

export interface GenerateOptions extends RunOptions {
  /** Cells across a feature of the geometry. Default 1. */
  resolution?: number;
  /** The length scale changes by at most d / grading over a distance d. At least 1, the default. */
  grading?: number;
  /** Upper limit on the length scale: where it rules, edges are this long on average. */
  size?: number;
  /** 2D: lower limit on the length scale. */
  minSize?: number;
  /** Least angle to aim for, in degrees; dihedral in 3D. Default 30 in 2D and 20 in 3D. */
  minAngle?: number;
  /** Add no point to the boundary that a valid mesh does not need, and move none. */
  keepBoundary?: boolean;
  /** 2D: the zone around a boundary edge that interior points stay out of. Default `lens`. */
  encroachment?: 'lens' | 'circle';
  /** 3D: treat neighbouring coplanar facets with the same tags as one face. Default true. */
  mergeFacets?: boolean;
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
}

/** The options that reach the workers, checked and with their defaults filled in. */
export type Settings = Required<Omit<GenerateOptions, 'signal' | 'onProgress' | 'surfaceAngle'>> &
  Pick<GenerateOptions, 'surfaceAngle'>;

const MAX_THREADS = 1024;

type Rule = [holds: (value: number) => boolean, expected: string];
const POSITIVE: Rule = [(value) => value > 0 && value < Infinity, 'a positive number'];

function rules(dimension: 2 | 3): Partial<Record<keyof GenerateOptions, Rule>> {
  const steepest = dimension === 2 ? 60 : 70;
  return {
    threads: [(n) => Number.isInteger(n) && n >= 1 && n <= MAX_THREADS, `a whole number from 1 to ${MAX_THREADS}`],
    resolution: POSITIVE,
    grading: [(g) => g >= 1 && g < Infinity, 'a number of at least 1'],
    size: POSITIVE,
    minSize: POSITIVE,
    minAngle: [(a) => a >= 0 && a <= steepest, `from 0 to ${steepest} degrees`],
    surfaceAngle: [(a) => a >= 0 && a <= 180, 'from 0 to 180 degrees'],
    maxCells: [(n) => Number.isInteger(n) && n >= 1, 'a positive whole number'],
  };
}

const ONLY_IN = { minSize: 2, encroachment: 2, mergeFacets: 3, surfaceAngle: 3, edgeRemoval: 3 } as const;

function refuse(message: string): never {
  throw new MeshloomError('INVALID_OPTION', message);
}

export function resolveSettings(options: GenerateOptions, dimension: 2 | 3): Settings {
  const settings: Settings = {
    threads: options.threads ?? availableParallelism(),
    resolution: options.resolution ?? 1,
    grading: options.grading ?? 1,
    size: options.size ?? Infinity,
    minSize: options.minSize ?? 0,
    minAngle: options.minAngle ?? (dimension === 2 ? 30 : 20),
    keepBoundary: options.keepBoundary ?? false,
    encroachment: options.encroachment ?? 'lens',
    mergeFacets: options.mergeFacets ?? true,
    surfaceAngle: options.surfaceAngle,
    edgeRemoval: options.edgeRemoval ?? true,
    maxCells: options.maxCells ?? Infinity,
    renumber: options.renumber ?? true,
  };
  const numeric = rules(dimension);
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || name === 'signal' || name === 'onProgress') continue;
    if (!(name in settings)) refuse(`there is no option named ${name}`);
    const only = ONLY_IN[name as keyof typeof ONLY_IN];
    if (only && only !== dimension) refuse(`${name} applies only in ${only}D, and this geometry is ${dimension}D`);
    const rule = numeric[name as keyof GenerateOptions];
    if (rule && !(typeof value === 'number' && rule[0](value))) refuse(`${name} must be ${rule[1]}, not ${value}`);
  }
  if (!['lens', 'circle'].includes(settings.encroachment)) {
    refuse(`encroachment must be 'lens' or 'circle', not ${settings.encroachment}`);
  }
  return settings;
}
