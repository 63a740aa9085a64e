import { Command, Option } from 'clipanion';
import { refuseOption } from '../../errors.js';
import type { AnyOptions } from '../../pipeline/options/options.js';
import { EXIT_STATUS } from '../command.js';
import { numberFor } from '../flags/flag.js';
import { flagsOf } from '../flags/options.js';
import { FileCommand } from './file-command.js';

export class AdaptCommand extends FileCommand {
  static override paths = [['adapt']];
  static override usage = Command.Usage({
    description: 'Coarsen and refine a mesh to new sizes',
    details: `
      Where no size is asked for, the mesh keeps the one that it has. Regions and tags stay, and fields on the vertices
      are interpolated. An index in a file of sizes counts the vertices of the mesh's file from 0. If the input is
      STEM.msh, the output is STEM.out.msh.

      ${EXIT_STATUS}`,
    examples: [
      ['To the sizes that a solver wrote', '$0 adapt part.msh --sizes part.sizes -o next.msh'],
      ['To a field of the mesh', '$0 adapt solution.vtu --size-field h -o next.vtu'],
      ['Even, and finer at the boundary with tag 2', '$0 adapt part.msh --size 0.1 --tag-size 2=0.02'],
      ['With new boundary vertices on the true curves', '$0 adapt wing.msh --sizes wing.sizes -B wing.bdry'],
      ['Stretched along the fronts of a solution', '$0 adapt flow.vtu --hessian mach --vertices 20000 -o next.vtu'],
    ],
  });

  input = Option.String({ name: 'mesh' });
  sizeField = Option.String('--size-field', {
    description: "<NAME> The name of a field of sizes on the mesh's vertices",
  });
  metricField = Option.String('--metric-field', { description: '<NAME> 2D: the name of a field of m11, m12, m22' });
  hessian = Option.String('--hessian', {
    description: '<NAME> 2D: adapt to the second derivatives of the field of this name',
  });
  vertices = Option.String('--vertices', { description: '<N> With --hessian: the number of vertices to aim for' });

  constructor() {
    super(
      'adapt',
      flagsOf('adapt', {
        resolution: { description: '<R> Divide the present edge lengths by R' },
        grading: { description: '<G> Larger values make cell size change more slowly (default: 1)' },
        size: { description: '<H> The mean edge length, wherever nothing asks for less' },
      }),
    );
  }

  protected override async options(): Promise<AnyOptions> {
    const options = await super.options();
    const { sizeField, metricField, hessian } = this;
    const sources = {
      '--sizes': options.sizes,
      '--size-field': sizeField,
      '--metric': options.metric,
      '--metric-field': metricField,
      '--hessian': hessian,
    };
    const given = Object.entries(sources).flatMap(([flag, value]) => (value === undefined ? [] : flag));
    if (given.length > 1) refuseOption(`${given[0]} and ${given[1]} contradict each other`);
    const vertices = numberFor('--vertices', this.vertices);
    if ((hessian === undefined) !== (vertices === undefined)) refuseOption('--hessian and --vertices need each other');
    if (sizeField !== undefined) options.sizes = { field: sizeField };
    if (metricField !== undefined) options.metric = { field: metricField };
    if (hessian !== undefined) options.metric = { hessian, vertices: vertices! };
    return options;
  }
}
