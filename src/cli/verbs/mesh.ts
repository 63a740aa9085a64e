import { Command, Option } from 'clipanion';
import { EXIT_STATUS } from '../command.js';
import { flagsOf } from '../flags/options.js';
import { FileCommand } from './file-command.js';

export class MeshCommand extends FileCommand {
  static override paths = [['mesh']];
  static override usage = Command.Usage({
    description: 'Fill a geometry with triangles or tetrahedra',
    details: `
      Reads .bdry, .smesh, .stl, .off, .obj, .ply, .poly or .node, in 2D or 3D. The suffix of an output names its
      format; \`meshloom convert --help\` lists them.

      ${EXIT_STATUS}`,
    examples: [
      ['Write airfoil.msh beside the input', '$0 mesh airfoil.bdry'],
      ['Finer, more evenly graded, and in two formats', '$0 mesh airfoil.bdry -r 4 -g 4 -o fine.msh -o fine.vtu'],
      ['Edges about 0.5 long, on 8 threads', '$0 mesh bracket.bdry --size 0.5 --threads 8'],
      ['Only the report, for a script', '$0 mesh bracket.bdry --no-output --json'],
    ],
  });

  input = Option.String({ name: 'geometry' });

  constructor() {
    super('mesh', flagsOf('generate'));
  }
}
