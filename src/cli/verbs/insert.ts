import { Command, Option } from 'clipanion';
import { EXIT_STATUS } from '../command.js';
import { flagsOf } from '../flags/options.js';
import { FileCommand } from './file-command.js';

export class InsertCommand extends FileCommand {
  static override paths = [['insert']];
  static override usage = Command.Usage({
    description: 'Cut curves or surfaces into a mesh',
    details: `
      The shape is a geometry file whose curves or surfaces need not close, or a list: a count, then that many paths. It
      is sampled at the size of the cells around it, and the mesh changes only there. The new faces get a tag, what they
      enclose becomes a region, and fields on the vertices are interpolated. Shapes are numbered from 0: the patches of
      a 2D file, or the files of a list in 3D. If the input is STEM.msh, the output is STEM.out.msh.

      ${EXIT_STATUS}`,
    examples: [
      ['A crack, with tag 7', '$0 insert plate.msh crack.bdry --tag 7'],
      ['An inclusion', '$0 insert block.msh ball.stl -o both.vtu'],
      ['A shock with three copies beside it', '$0 insert wing.msh shock.bdry --offset 0:0.002:3'],
      ['Three surfaces with the same triangles', '$0 insert block.msh fronts.list --projection 0:1,1:2'],
    ],
  });

  input = Option.String({ name: 'mesh' });
  override shape = Option.String({ name: 'shape' });

  constructor() {
    const featureAngle = { description: '<A> A shape is smooth where it bends by fewer degrees (default: 30)' };
    super('insert', flagsOf('insert', { featureAngle }));
  }
}
