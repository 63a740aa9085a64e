import { Command, Option } from 'clipanion';
import type { AnyOptions } from '../pipeline/options.js';
import { FileCommand } from './file-command.js';
import { refuse } from './flags.js';
import { EXIT_STATUS, type NamedCommand } from './job.js';
import { flagFor, flagsOf } from './option-flags.js';

const SIZE = flagFor('size', { description: 'The mean edge length, wherever nothing asks for less' });

class AdaptCommand extends FileCommand {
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
    ],
  });

  input = Option.String({ name: 'mesh' });
  sizeField = Option.String('--size-field', { description: "The name of a field of sizes on the mesh's vertices" });

  constructor() {
    super(
      'adapt',
      flagsOf('adapt').map((flag) => (flag.option === 'size' ? SIZE : flag)),
    );
  }

  protected override async options(): Promise<AnyOptions> {
    const options = await super.options();
    if (this.sizeField === undefined) return options;
    if (options.sizes) refuse('--sizes and --size-field contradict each other');
    return { ...options, sizes: { field: this.sizeField } };
  }
}

export const ADAPT_COMMANDS: NamedCommand[] = [AdaptCommand];
