/** From the options of a call to the settings that reach the workers. */
import { availableParallelism } from 'node:os';
import { MeshloomError } from '../../errors.js';
import { parseScript, type Step } from '../../improve/script.js';
import { type Job, RULES } from './rules.js';
import type { AnyOptions, OptionName } from './options.js';

type Defaults = Required<
  Pick<
    AnyOptions,
    | 'threads'
    | 'resolution'
    | 'grading'
    | 'size'
    | 'minSize'
    | 'minAngle'
    | 'keepBoundary'
    | 'encroachment'
    | 'mergeFacets'
    | 'edgeRemoval'
    | 'maxCells'
    | 'renumber'
    | 'reproducible'
  >
>;

const defaultsFor = (job: Job, dimension: 2 | 3, { layers, metric }: AnyOptions): Defaults => ({
  threads: availableParallelism(),
  resolution: 1,
  // A viscous mesh must grow slowly.
  grading: layers ? 6 : 1,
  size: Infinity,
  minSize: 0,
  minAngle: (dimension === 2 && !metric) || job === 'improve' ? 30 : 20,
  keepBoundary: false,
  encroachment: 'lens',
  mergeFacets: true,
  edgeRemoval: true,
  maxCells: Infinity,
  renumber: true,
  reproducible: false,
});

/** The options that may be functions. A function cannot leave its thread, so the leader asks by `Run.sample`. */
export type Sampled = 'sizes' | 'metric';
type Posted<Field> = Exclude<Field, (...position: never[]) => unknown> | 'function';

/** Checked options. Those that every driver reads have their defaults filled in. */
export type Settings = Defaults &
  Pick<AnyOptions, Exclude<OptionName, 'script' | Sampled>> & { script?: Step[] } & {
    [Name in Sampled]?: Posted<AnyOptions[Name]>;
  };

/** Pairs of options that cannot both be on. */
const RIVALS: [OptionName, OptionName][] = [
  ['tolerance', 'absoluteTolerance'],
  ['remesh', 'keepBoundary'],
  ['metric', 'sizes'],
];

const ACTIVITY: Record<Job, string> = {
  generate: 'generating',
  improve: 'improving',
  adapt: 'adapting',
  coarsen: 'coarsening',
  insert: 'inserting into',
  convert: 'converting',
};

function refuse(message: string): never {
  throw new MeshloomError('INVALID_OPTION', message);
}

/** Refuses what is unknown or out of range. Without a dimension, only what is wrong in both. */
export function checkOptions(options: AnyOptions, job: Job, dimension?: 2 | 3): void {
  const isOn = (name: OptionName): boolean => (name === 'order' ? options.order === 2 : Boolean(options[name]));
  for (const [name, value] of Object.entries(options) as [keyof AnyOptions, unknown][]) {
    if (value === undefined || name === 'signal' || name === 'onProgress') continue;
    if (!Object.hasOwn(RULES, name)) refuse(`there is no option named ${name}`);
    const { jobs, only, needs, holds, expected } = RULES[name];
    if (!jobs.includes(job)) refuse(`${name} applies only to ${jobs.map((job) => ACTIVITY[job]).join(' or ')} a mesh`);
    if (only && dimension && only !== dimension) {
      refuse(`${name} applies only in ${only}D, and this input is ${dimension}D`);
    }
    if (!(dimension ? holds(value, dimension) : holds(value, 2) || holds(value, 3))) {
      const range = typeof expected === 'string' ? expected : expected(dimension ?? 3);
      refuse(`${name} must be ${range}${typeof value === 'object' ? '' : `, not ${value}`}`);
    }
    if (needs && (job === 'generate' || job === 'convert') && !needs.some(isOn)) {
      const here = needs.filter((need) => RULES[need].jobs.includes(job));
      refuse(`${name} applies only with ${here.map((need) => (need === 'order' ? 'order 2' : need)).join(' or ')}`);
    }
  }
  for (const [one, other] of RIVALS) if (isOn(one) && isOn(other)) refuse(`${one} must not be given with ${other}`);
  const { minSize = 0, size = Infinity, script = '' } = options;
  if (minSize > size) refuse(`minSize, ${minSize}, must not exceed size, ${size}`);
  parseScript(script);
}

export function resolveSettings(options: AnyOptions, dimension: 2 | 3, job: Job = 'generate'): Settings {
  checkOptions(options, job, dimension);
  const given = Object.entries(options)
    .filter(([name, value]) => value !== undefined && Object.hasOwn(RULES, name))
    .map(([name, value]) => [name, typeof value === 'function' ? 'function' : value]);
  const script = options.script === undefined ? undefined : parseScript(options.script);
  return { ...defaultsFor(job, dimension, options), ...Object.fromEntries(given), script };
}
