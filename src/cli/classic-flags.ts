/** GRUMMP's flags as a table over the library's options. Where its guide and its programs differ, the guide wins. */
import type { Verb } from '../batch/file-job.js';
import { GENERATE_ONLY } from '../pipeline/options.js';
import { type Flag, refuse } from './flags.js';
import { flagFor } from './option-flags.js';

const isOn = (given: number): boolean => given !== 0;

/** A flag that GRUMMP has, and that is refused with the reason unless it is switched off. */
const onlyOff = (names: string, reason: string): Flag => ({
  names,
  value: (given) => isOn(given) && refuse(`${names} is not supported: ${reason}`),
});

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
  { names: '-l', refusal: 'length scale files cannot be read yet' },
  { names: '-B', refusal: 'a mesh cannot be tied to a geometry file yet' },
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
    onlyOff('-M', 'triangles cannot be merged into quadrilaterals yet'),
    onlyOff('-j', 'it applies only to coarsening a mesh'),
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

export function classicFlags(verb: Verb, dimension: 2 | 3): Flag[] {
  return [...BY_DIMENSION[dimension], ...COMMON].map((flag) =>
    verb === 'improve' && GENERATE_ONLY.includes(flag.option!)
      ? { names: flag.names, refusal: 'it sizes a new mesh, and improvement keeps the sizes that it finds' }
      : flag,
  );
}
