import { Command, Option } from 'clipanion';
import { EXIT_STATUS } from '../command.js';
import { flagsOf } from '../flags/options.js';
import { FileCommand } from './file-command.js';

export class ImproveCommand extends FileCommand {
  static override paths = [['improve']];
  static override usage = Command.Usage({
    description: 'Raise the quality of a mesh of triangles or tetrahedra',
    details: `
      Works until the least angle is met or nothing helps. Regions and tags keep their shape, and fields on the vertices
      are interpolated. \`meshloom convert --help\` lists the formats. If the input is STEM.msh, the output is
      STEM.out.msh.

      ${EXIT_STATUS}`,
    examples: [
      ['Aim for 30 degrees', '$0 improve part.vtu -o better.vtu'],
      ['Leave the boundary as it is', '$0 improve part.msh --keep-boundary'],
      ['Only swap, then smooth twice', '$0 improve part.msh -O wsmf5mf5'],
    ],
  });

  input = Option.String({ name: 'mesh' });

  constructor() {
    super('improve', flagsOf('improve'));
  }
}
