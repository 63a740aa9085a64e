/** From the options of a call to the settings that reach the workers. */
import { availableParallelism } from 'node:os';
import { refuseOption } from '../../errors.js';
import type { Geometry } from '../../geometry/geometry.js';
import { parseScript, type Step } from '../../improve/script.js';
import { fitted, type Form, number, numbers, optional, record, shown, text } from '../../arguments/forms.js';
import { givenGeometry, SOURCE } from '../../arguments/inputs.js';
import { checkNames } from '../../arguments/options.js';
import { type Job, JOB_NOUNS, RULES } from './rules.js';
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

const ROWS = { points: optional(numbers), values: optional(numbers), field: optional(text), source: SOURCE };
const FIELD_FORMS: Record<Sampled, Form<unknown>> = {
  sizes: record({ ...ROWS, vertices: optional(numbers) }),
  metric: record({ ...ROWS, hessian: optional(text), vertices: optional(number) }),
};

/** The value of an option as it goes to the leader. */
function posted(name: OptionName, value: unknown): unknown {
  if (typeof value === 'function') return 'function';
  if (name === 'sizes' || name === 'metric') return fitted(name, FIELD_FORMS[name], value, refuseOption);
  return name === 'geometry' ? givenGeometry(value as Geometry) : value;
}

/** Refuses what is unknown or out of range. Without a dimension, only what is wrong in both. */
export function checkOptions(options: AnyOptions, job: Job, dimension?: 2 | 3): void {
  const own = (Object.keys(RULES) as OptionName[]).filter((name) => RULES[name].jobs.includes(job));
  const given = (Object.keys(options ?? {}) as OptionName[]).filter((name) => options[name] !== undefined);
  const foreign = given.find((name) => Object.hasOwn(RULES, name) && !own.includes(name));
  if (foreign) refuseOption(`${foreign} does not apply to ${JOB_NOUNS[job]}`);
  checkNames(job, options, [...own, 'signal', 'onProgress']);

  const isOn = (name: OptionName): boolean => (name === 'order' ? options.order === 2 : Boolean(options[name]));
  for (const name of given.filter((name) => own.includes(name))) {
    const value = options[name];
    const { only, needs, holds, expected } = RULES[name];
    if (only && dimension && only !== dimension) {
      refuseOption(`${name} applies only in ${only}D, and this input is ${dimension}D`);
    }
    if (!(dimension ? holds(value, dimension) : holds(value, 2) || holds(value, 3))) {
      const range = typeof expected === 'string' ? expected : expected(dimension ?? 3);
      refuseOption(`${name} must be ${range}${value && typeof value === 'object' ? '' : `, not ${shown(value)}`}`);
    }
    if (needs && (job === 'generate' || job === 'convert') && !needs.some(isOn)) {
      const here = needs.filter((need) => RULES[need].jobs.includes(job));
      refuseOption(
        `${name} applies only with ${here.map((need) => (need === 'order' ? 'order 2' : need)).join(' or ')}`,
      );
    }
  }
  for (const [one, other] of RIVALS)
    if (isOn(one) && isOn(other)) refuseOption(`${one} must not be given with ${other}`);
  if (options.surfaceAngle && options.mergeFacets === false)
    refuseOption('surfaceAngle applies only where facets are merged');
  if (options.encroachment && options.script !== undefined && (job === 'improve' || job === 'insert')) {
    refuseOption('encroachment must not be given with script, whose steps refine nothing');
  }
  const { minSize = 0, size = Infinity, script = '' } = options;
  if (minSize > size) refuseOption(`minSize, ${minSize}, must not exceed size, ${size}`);
  parseScript(script);
}

export function resolveSettings(options: AnyOptions, dimension: 2 | 3, job: Job = 'generate'): Settings {
  checkOptions(options, job, dimension);
  const given = Object.entries(options)
    .filter(([name, value]) => value !== undefined && Object.hasOwn(RULES, name))
    .map(([name, value]) => [name, posted(name as OptionName, value)]);
  const script = options.script === undefined ? undefined : parseScript(options.script);
  return { ...defaultsFor(job, dimension, options), ...Object.fromEntries(given), script };
}
