import { Command, Option } from 'clipanion';
import { checkOutputs, type Watch, writeOutputs } from '../batch/file-job.js';
import { readMesh } from '../io/read-mesh.js';
import { convert } from '../pipeline/mesh-verbs.js';
import { faultsOption, showingFaults } from './faults.js';
import { refuse } from './flags.js';
import { FORMATS_HELP, formatOption } from './formats.js';
import { EXIT_STATUS, type Printout, WatchedCommand } from './job.js';
import { flagsOf } from './option-flags.js';
import { counted, lines, noteLines } from './summary.js';

export class ConvertCommand extends WatchedCommand {
  static override paths = [['convert']];
  static override usage = Command.Usage({
    description: 'Write a mesh in another format',
    details: `The suffix of an output names its format, and --format picks a variant.\n\n${FORMATS_HELP}\n\n${EXIT_STATUS}`,
    examples: [['For ParaView and for SU2', '$0 convert part.msh -o part.vtu -o part.su2']],
  });

  mesh = Option.String();
  outputs = Option.Array('-o,--output', [], { description: 'File to write; may be repeated (required)' });
  format = formatOption();
  faults = faultsOption();

  constructor() {
    super(flagsOf('convert'));
  }

  protected async perform(watch: Watch): Promise<Printout> {
    const outputs = [...new Set(this.outputs)];
    if (!outputs.length) refuse("-o is required. See 'meshloom convert --help'.");
    const destination = { outputs, format: this.format };
    const options = await this.options();
    const given = await showingFaults(this.faults, () => readMesh(this.mesh, watch));
    const mesh = Object.keys(options).length ? await convert(given, { ...options, ...watch }) : given;
    const { dimension } = mesh;
    await checkOutputs(destination, dimension);
    const [cells, vertices] = [mesh.regions.length, mesh.points.length / dimension];
    const notes = [...(mesh.source?.warnings ?? []), ...(await writeOutputs(destination, mesh, watch))];
    return {
      json: { dimension, cells, vertices, notes, outputs },
      summary: lines([
        `${counted(cells, 'cell')}, ${counted(vertices, 'vertex', 'vertices')}`,
        `Wrote ${outputs.join(', ')}`,
      ]),
      warnings: noteLines(notes),
    };
  }
}
