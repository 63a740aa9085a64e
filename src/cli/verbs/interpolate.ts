import { Command, Option } from 'clipanion';
import type { Watch } from '../../batch/outputs.js';
import { refuseOption } from '../../errors.js';
import { EXIT_STATUS, type Printout, WatchedCommand } from '../command.js';
import { formatOption } from '../flags/formats.js';
import { flagFor } from '../flags/options.js';
import type { InterpolationJob } from './interpolation-job.js';

export type InterpolationFiles = Omit<InterpolationJob, 'options' | 'markOutside'>;

export abstract class InterpolatingCommand extends WatchedCommand {
  outside = Option.String('--outside', {
    description:
      '<nearest|nan> What a target outside the data gets: the value at the nearest point inside (default), or nan',
  });
  markOutside = Option.Boolean('--mark-outside', false, {
    description: 'Add a last column or a field, named outside, that is 1 for those targets',
  });

  constructor() {
    super([
      flagFor('threads'),
      flagFor('reproducible', { description: 'Changes nothing: every run gives the same bytes' }),
    ]);
  }

  protected abstract files(): InterpolationFiles;

  protected async perform(watch: Watch): Promise<Printout> {
    const { markOutside } = this;
    const outside = this.outside?.toLowerCase() ?? 'nearest';
    if (outside !== 'nearest' && outside !== 'nan')
      refuseOption(`--outside must be nearest or nan, not ${this.outside}`);
    const { threads } = await this.options();
    const { runInterpolation } = await import('./interpolation-job.js');
    return runInterpolation({ ...this.files(), markOutside, options: { threads, outside } }, watch);
  }
}

export class InterpolateCommand extends InterpolatingCommand {
  static override paths = [['interpolate']];
  static override usage = Command.Usage({
    description: "Interpolate scattered data, or a mesh's fields, at other points",
    details: `
      DATA is a mesh with fields on its vertices, or rows of coordinates and then values, perhaps under a line with
      the numbers of points and of values. POINTS is a mesh, or rows of coordinates, perhaps under their number.
      Interpolation is linear, on the mesh's cells or on the Delaunay mesh of the data.

      An output with a mesh's suffix is the mesh POINTS with the new fields. Any other has a row for each target: its
      coordinates, then its values.

      ${EXIT_STATUS}`,
    examples: [
      ['From measurements to probes.out', '$0 interpolate survey.data probes.points'],
      ['A solution onto a finer mesh', '$0 interpolate coarse.vtu fine.msh -o start.vtu'],
    ],
  });

  data = Option.String();
  points = Option.String();
  outputs = Option.Array('-o,--output', [], {
    description: '<FILE> File to write; may be repeated (default: STEM.out, or STEM.out.msh if POINTS is a mesh)',
  });
  format = formatOption();
  noOutput = Option.Boolean('--no-output', false, { description: 'Write no values' });
  fields = Option.Array('--field', [], {
    description: "<NAME> A field of DATA's mesh; may be repeated (default: all)",
  });
  mesh = Option.String('-m,--mesh', { description: '<FILE> Also write the Delaunay mesh of the data to this file' });

  protected files(): InterpolationFiles {
    const { data, points, format, fields, mesh, noOutput, outputs } = this;
    if (noOutput && outputs.length) refuseOption('-o and --no-output contradict each other');
    return {
      data,
      points,
      format,
      fields,
      mesh,
      outputs: noOutput || outputs.length ? [...new Set(outputs)] : undefined,
    };
  }
}
