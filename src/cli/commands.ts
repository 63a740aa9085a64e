import type { NamedCommand } from './command.js';
import { MESHING_PROGRAMS } from './grummp/meshing.js';
import { SCAT_PROGRAMS } from './grummp/scat.js';
import { TRANSLATING_PROGRAMS } from './grummp/translate.js';
import { AdaptCommand } from './verbs/adapt.js';
import { BatchCommand } from './verbs/batch.js';
import { CheckCommand } from './verbs/check.js';
import { CoarsenCommand } from './verbs/coarsen.js';
import { ConvertCommand } from './verbs/convert.js';
import { ImproveCommand } from './verbs/improve.js';
import { InsertCommand } from './verbs/insert.js';
import { InterpolateCommand } from './verbs/interpolate.js';
import { MeshCommand } from './verbs/mesh.js';
import { ViewCommand } from './verbs/view.js';

export const VERBS: NamedCommand[] = [
  MeshCommand,
  ImproveCommand,
  AdaptCommand,
  CoarsenCommand,
  InsertCommand,
  InterpolateCommand,
  ConvertCommand,
  CheckCommand,
  ViewCommand,
  BatchCommand,
];

/** GRUMMP's programs. */
export const PROGRAMS: NamedCommand[] = [...MESHING_PROGRAMS, ...SCAT_PROGRAMS, ...TRANSLATING_PROGRAMS];

export const nameOf = ({ paths }: NamedCommand): string => paths[0][0];

export const commandNamed = (name: string, among = [...VERBS, ...PROGRAMS]): NamedCommand | undefined =>
  among.find((command) => nameOf(command) === name);
