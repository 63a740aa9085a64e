/** GRUMMP's flags as a table over the library's options. Where its guide and its programs differ, the guide wins. */
import type { Verb } from '../../batch/file-job.js';
import { readGeometry } from '../../io/read-geometry.js';
import { type Job, RULES } from '../../pipeline/options/rules.js';
import type { AnyOptions, OptionName } from '../../pipeline/options/options.js';
import { checkOptions } from '../../pipeline/options/settings.js';
import { findFile } from './find-file.js';
import type { Flag } from '../flags/flag.js';
import { INSERT_STRING } from '../flags/insert.js';
import { flagFor } from '../flags/options.js';

const isOn = (given: number): boolean => given !== 0;

const COMMON: Flag[] = [
  flagFor('resolution', { names: '-r' }),
  flagFor('grading', { names: '-g', value: (grading) => Math.max(grading, 1) }),
  { names: '-b', description: '1 protects the boundary (default: 0)', option: 'keepBoundary', value: isOn },
  flagFor('script'),
  flagFor('measure', { names: '-q', description: 'Measure for the .qual file (default: 2, all angles)' }),
  { names: '-A', description: 'Changes nothing: predicates are always exact' },
  {
    names: '-p',
    description: '0 runs on one thread, 1 on all cores (default: 1)',
    option: 'threads',
    value: (given) => (isOn(given) ? undefined : 1),
  },
  flagFor('threads', { names: '--threads', description: 'Threads that work at once; overrides -p' }),
  flagFor('maxCells'),
  flagFor('reproducible'),
  flagFor('sizes', { names: '-l' }),
  flagFor('geometry', { names: '-B', parse: (stem) => readGeometry(findFile(stem, ['.bdry', '.smesh'])) }),
  {
    names: '-j',
    description: '1 coarsens stretched layers across their thickness (default: 0)',
    option: 'directional',
    value: (given) => isOn(given) || undefined,
  },
];

const BY_DIMENSION: Record<2 | 3, Flag[]> = {
  2: [
    {
      names: '-a',
      description: 'Least angle to aim for, above 0 and up to 60 (default: 30)',
      option: 'minAngle',
      value: (angle) => (angle > 0 && angle <= 60 ? angle : undefined),
    },
    {
      names: '-c',
      description: '0 keeps a circle free at boundary edges, 1 a lens (default: 1)',
      option: 'encroachment',
      value: (given) => (isOn(given) ? 'lens' : 'circle'),
    },
    flagFor('minSize', { names: '-m' }),
    { names: '-M', description: '1 merges triangles into quadrilaterals (default: 0)', option: 'quads', value: isOn },
  ],
  3: [
    {
      names: '-a',
      description: 'Degrees by which the surface may change shape (default: 5 for a mesh; a geometry keeps its shape)',
      option: 'surfaceAngle',
      value: (angle) => Math.min(Math.max(angle, 0), 180),
    },
    { names: '-e', description: '0 turns edge removal off (default: 1)', option: 'edgeRemoval', value: isOn },
    flagFor('minAngle'),
  ],
};

const jobOf = (verb: Verb): Job => (verb === 'mesh' ? 'generate' : verb);

/** Refuses the options of other programs before any input is read. */
export function refuseForeign(options: AnyOptions, verb: Verb): void {
  const job = jobOf(verb);
  const foreign = Object.entries(options).filter(([name]) => !RULES[name as OptionName].jobs.includes(job));
  checkOptions(Object.fromEntries(foreign), job);
}

/** A flag of the other programs is left out of the help. */
export function classicFlags(verb: Verb, dimension: 2 | 3): Flag[] {
  // meshopt adapts if it is given sizes.
  const job = jobOf(verb === 'improve' ? 'adapt' : verb);
  const shown = [...BY_DIMENSION[dimension], ...COMMON].map((flag) =>
    flag.option && !RULES[flag.option].jobs.includes(job) ? { ...flag, description: undefined } : flag,
  );
  return verb === 'insert' ? [...shown, INSERT_STRING] : shown;
}
