/** GRUMMP's flags as a table over the library's options. Where its guide and its programs differ, the guide wins. */
import type { Verb } from '../../batch/file-job.js';
import { readGeometry } from '../../io/read-geometry.js';
import { type Job, RULES } from '../../pipeline/options/rules.js';
import type { Flag } from '../flags/flag.js';
import { flagFor } from '../flags/options.js';
import { findFile } from './files.js';
import { INSERT_STRING } from './insert-string.js';

const isOn = (given: number): boolean => given !== 0;
const isLeastAngle = (angle: number): boolean => angle > 0 && angle <= 60;
const withinHalfTurn = (angle: number): number => Math.min(Math.max(angle, 0), 180);

/** A value that is the default sets no option, so that `meshopt -r 1 -g 1` asks for no adaptation. */
const COMMON: Flag[] = [
  flagFor('resolution', {
    names: '-r',
    description: '<R> Cells across a feature, or along an edge of a given mesh (default: 1)',
    value: (resolution) => (resolution === 1 ? undefined : resolution),
  }),
  flagFor('grading', {
    names: '-g',
    description: '<G> Larger values make cell size change more slowly (default: 1)',
    value: (grading) => (grading > 1 ? grading : undefined),
    note: (grading) => grading < 1 && 'is taken as 1, the least grading',
  }),
  flagFor('sizes', { names: '-l' }),
  flagFor('geometry', {
    names: '-B',
    description: '<STEM> The geometry that the mesh was made from',
    parse: (stem) => readGeometry(findFile(stem, ['.bdry', '.smesh', '.stl'])),
  }),
  { names: '-b', description: '<0|1> 1 protects the boundary (default: 0)', option: 'keepBoundary', value: isOn },
  {
    names: '-j',
    description: '<0|1> 1 coarsens stretched layers across their thickness (default: 0)',
    option: 'directional',
    value: isOn,
  },
  flagFor('script', { names: '-O' }),
  flagFor('measure', { names: '-q', description: '<N> Measure for the .qual file (default: 2, all angles)' }),
  {
    names: '-A',
    description: '<0|1> Changes nothing: predicates are always exact',
    note: () => 'changes nothing: predicates are always exact',
  },
  {
    names: '-p',
    description: '<0|1> 0 runs on one thread, 1 on all cores (default: 1)',
    option: 'threads',
    value: (given) => (isOn(given) ? undefined : 1),
    note: (given) => given > 1 && 'is taken as 1, for all cores; --threads takes a count',
  },
  flagFor('threads', { names: '--threads', description: '<N> The most threads at work; overrides -p' }),
  flagFor('maxCells'),
  flagFor('reproducible'),
];

const BY_DIMENSION: Record<2 | 3, Flag[]> = {
  2: [
    {
      names: '-a',
      description: '<A> Least angle to aim for, above 0 and up to 60 (default: 30)',
      option: 'minAngle',
      value: (angle) => (isLeastAngle(angle) ? angle : undefined),
      note: (angle) => !isLeastAngle(angle) && 'is no least angle of a triangle, so the default holds',
    },
    {
      names: '-c',
      description: '<0|1> 0 keeps a circle free at boundary edges, 1 a lens (default: 1)',
      option: 'encroachment',
      value: (given) => (isOn(given) ? undefined : 'circle'),
      note: (given) => given === 2 && 'is taken as 1: there is only one kind of lens',
    },
    flagFor('minSize', { names: '-m', description: '<H> Lower limit on the length scale' }),
    {
      names: '-M',
      description: '<0|1> 1 merges triangles into quadrilaterals (default: 0)',
      option: 'quads',
      value: isOn,
    },
  ],
  3: [
    {
      names: '-a',
      description: '<A> Degrees by which the surface may bend (default: 5 for a mesh; a geometry keeps its shape)',
      option: 'surfaceAngle',
      value: withinHalfTurn,
      note: (angle) => angle !== withinHalfTurn(angle) && `is taken as ${withinHalfTurn(angle)}`,
    },
    { names: '-e', description: '<0|1> 0 turns edge removal off (default: 1)', option: 'edgeRemoval', value: isOn },
    flagFor('minAngle', { description: '<A> Least dihedral angle to aim for' }),
  ],
};

/** `meshopt` adapts if it is given a flag that only adaptation has. */
const JOB_OF: Partial<Record<Verb, Job>> = { mesh: 'generate', improve: 'adapt' };

/**
 * GRUMMP's programs share their flags, and scripts pass the same ones to all. So a flag that has no work in this
 * program is taken with a note, unless GRUMMP refuses it too.
 */
export function meshingFlags(verb: Verb, dimension: 2 | 3): Flag[] {
  const applies = ({ option }: Flag): boolean => !option || RULES[option].jobs.includes(JOB_OF[verb] ?? (verb as Job));
  const isRefused = ({ names }: Flag): boolean => names === '-l' || (names === '-B' && verb === 'mesh');
  const flags = [...BY_DIMENSION[dimension], ...COMMON].flatMap((flag) =>
    applies(flag) ? flag : isRefused(flag) ? [] : idle(flag),
  );
  return verb === 'insert' ? [INSERT_STRING, ...flags] : flags;
}

/** The flag's value is still checked. */
function idle({ names, description, parse }: Flag): Flag {
  return {
    names,
    description: description.replace(/ .*/, ' Changes nothing in this program'),
    parse: parse && (async (text, flag) => void (await parse(text, flag))),
    note: () => 'changes nothing in this program',
  };
}

/** Why the flags that GRUMMP 0.7.2 has beyond its guide are not taken. */
export const MISSING_FLAGS: Record<string, string> = {
  '-m': "in 3D, 'meshloom mesh --no-merge-facets' keeps coplanar facets apart",
  '-N': 'the work is shared among the threads without a tree',
  '-W': 'only the finished mesh is written',
  '-x': 'there is one rule for placing points',
  '-X': 'there is one rule for placing points',
  '-Q': 'there is one order of refinement',
  '-D': 'refinement ends when the angle and the sizes are met',
  '-R': 'there is one way to refine the boundary',
  '-k': 'all boundary tags are refined alike',
  '-t': 'vertices are numbered by reverse Cuthill-McKee; --threads sets the threads',
  '-P': 'no .bpatch file is written',
  '-G': 'smoothing is local',
  '-I': 'inner boundaries always stay',
};
