/** GRUMMP's `scat2d` and `scat3d`: `interpolate` with its flags and file names. */
import { Command, Option } from 'clipanion';
import type { NamedCommand } from '../command.js';
import { InterpolatingCommand, type InterpolationFiles } from '../verbs/interpolate.js';
import { findFile, MESH_SUFFIXES } from './files.js';

export const SCAT_PROGRAMS: NamedCommand[] = ([2, 3] as const).map((dimension) => {
  const name = `scat${dimension}d`;
  const [native] = MESH_SUFFIXES[dimension];
  return class extends InterpolatingCommand {
    static override paths = [[name]];
    static override usage = Command.Usage({
      description: `Interpolate scattered data in ${dimension}D`,
      details: 'Reads STEM.data and STEM.points, and writes STEM.out and STEM.msg.',
      examples: [['From survey.data and survey.points to survey.out', `$0 ${name} -i survey`]],
    });

    input = Option.String('-i', { required: true, description: '<STEM> The stem of all the files' });
    mesh = Option.Boolean('-m', false, { description: `Also write the Delaunay mesh of the data as STEM${native}` });

    protected files(): InterpolationFiles {
      const stem = this.input.replace(/\.(data|points)(\.gz)?$/, '');
      return {
        data: findFile(`${stem}.data`, ['.gz']),
        points: findFile(`${stem}.points`, ['.gz']),
        outputs: [`${stem}.out`],
        mesh: this.mesh ? stem + native : undefined,
        log: `${stem}.msg`,
        only: dimension,
      };
    }
  };
});
