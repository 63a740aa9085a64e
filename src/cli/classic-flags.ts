/** GRUMMP's flags as a table over the library's options. Where its guide and its programs differ, the guide wins. */
import type { GenerateOptions } from '../pipeline/options.js';
import { refuse } from './flags.js';

/** A flag that takes a number. */
export interface ClassicFlag {
  flag: `-${string}`;
  dimension?: 2 | 3;
  description: string;
  /** The option that it sets, if any. */
  option?: keyof GenerateOptions;
  /** The option's value for the number given; by default that number. */
  value?: (given: number) => unknown;
}

const isOn = (given: number): boolean => given !== 0;

export const CLASSIC_FLAGS: ClassicFlag[] = [
  { flag: '-r', description: 'Cells across a feature (default: 1)', option: 'resolution' },
  {
    flag: '-g',
    description: 'Larger values make cell size change more slowly (default and least: 1)',
    option: 'grading',
    value: (grading) => Math.max(grading, 1),
  },
  { flag: '-b', description: '1 protects the boundary (default: 0)', option: 'keepBoundary', value: isOn },
  {
    flag: '-a',
    dimension: 2,
    description: 'Least angle to aim for, above 0 and up to 60 (default: 30)',
    option: 'minAngle',
    value: (angle) => (angle > 0 && angle <= 60 ? angle : undefined),
  },
  {
    flag: '-c',
    dimension: 2,
    description: '0 keeps a circle free at boundary edges, 1 a lens (default: 1)',
    option: 'encroachment',
    value: (given) => (isOn(given) ? 'lens' : 'circle'),
  },
  { flag: '-m', dimension: 2, description: 'Lower limit on the length scale', option: 'minSize' },
  {
    flag: '-M',
    dimension: 2,
    description: 'Only 0: triangles are not merged into quadrilaterals',
    value: (given) => isOn(given) && refuse('-M is not supported: triangles cannot be merged into quadrilaterals yet'),
  },
  {
    flag: '-j',
    dimension: 2,
    description: 'Only 0: anisotropic coarsening does not apply here',
    value: (given) => isOn(given) && refuse('-j is not supported: it applies only to coarsening a mesh'),
  },
  {
    flag: '-a',
    dimension: 3,
    description: 'Degrees by which the surface may change shape (default: keep the shape)',
    option: 'surfaceAngle',
    value: (angle) => Math.min(Math.max(angle, 0), 180),
  },
  {
    flag: '-e',
    dimension: 3,
    description: '0 turns edge removal off (default: 1)',
    option: 'edgeRemoval',
    value: isOn,
  },
  { flag: '-q', description: 'Measure for the .qual file (default: 2, all angles)', option: 'measure' },
  { flag: '-A', description: 'Changes nothing: predicates are always exact' },
  {
    flag: '-p',
    description: '0 runs on one thread, 1 on all cores (default: 1)',
    option: 'threads',
    value: (given) => (isOn(given) ? undefined : 1),
  },
  { flag: '--threads', description: 'Threads that work at once; overrides -p', option: 'threads' },
  { flag: '--max-cells', description: 'Stop with status 3 rather than make more cells', option: 'maxCells' },
];

/** Flags that GRUMMP documents, and why each is refused. The parser refuses all others by name. */
export const REFUSED_FLAGS = [
  ['-l', 'length scale files cannot be read yet'],
  ['-O', 'optimisation strings cannot be run yet'],
  ['-B', 'it names the geometry of an input mesh, and here -i names the geometry'],
] as const;
