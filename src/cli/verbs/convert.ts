import { Command, Option } from 'clipanion';
import { checkOutputs, type Origin } from '../../batch/file-job.js';
import { type Destination, filesOf, type Watch, writeOutputs } from '../../batch/outputs.js';
import { readMesh } from '../../io/read-mesh.js';
import type { AnyOptions } from '../../pipeline/options/options.js';
import { convert } from '../../pipeline/verbs/meshes.js';
import { EXIT_STATUS, type Printout, WatchedCommand } from '../command.js';
import { faultsOption, showingFaults } from '../flags/faults.js';
import { FORMATS_HELP, formatOption, inTemplateOption, outTemplateOption } from '../flags/formats.js';
import { flagsOf } from '../flags/options.js';
import { counted, lines, noteLines } from '../summary.js';

export class ConvertCommand extends WatchedCommand {
  static override paths = [['convert']];
  static override usage = Command.Usage({
    description: 'Write a mesh in another format, or with other kinds of cell',
    details: `The suffix of an output names its format, and --format picks a variant.\n\n${FORMATS_HELP}\n\n${EXIT_STATUS}`,
    examples: [
      ['For ParaView and for SU2', '$0 convert part.msh -o part.vtu -o part.su2'],
      ['For Tecplot, by a template', '$0 convert part.msh -o part.dat --out-template tecplot'],
    ],
  });

  mesh = Option.String();
  outputs = Option.Array('-o,--output', { required: true, description: '<FILE> File to write; may be repeated' });
  format = formatOption();
  inTemplate = inTemplateOption();
  outTemplate = outTemplateOption();
  faults = faultsOption();

  constructor() {
    super(flagsOf('convert'));
  }

  protected async perform(watch: Watch): Promise<Printout> {
    const { mesh: input, inTemplate, outputs, format, outTemplate } = this;
    const options = await this.options();
    return showingFaults(this.faults, () =>
      convertFile({ input, inTemplate, outputs, format, outTemplate }, options, watch),
    );
  }
}

/** @param admit Sees the dimension once the input is read, and may refuse it. */
export async function convertFile(
  job: Origin & Destination,
  options: AnyOptions,
  watch: Watch,
  admit?: (dimension: 2 | 3) => void,
): Promise<Printout> {
  const outputs = await filesOf(job);
  const given = await readMesh(job.input, { ...watch, template: job.inTemplate });
  admit?.(given.dimension);
  await checkOutputs(job, options.extrude ? 3 : given.dimension);
  const converted = Object.keys(options).length ? await convert(given, { ...options, ...watch }) : undefined;
  const mesh = converted ?? given;
  const { dimension } = mesh;
  const [cells, vertices] = [mesh.regions.length, mesh.points.length / dimension];
  const mended = converted?.report.notes ?? given.source?.notes ?? [];
  const notes = [...mended, ...(await writeOutputs(job, mesh, watch))];
  return {
    json: { dimension, cells, vertices, notes, outputs },
    summary: lines([
      `${counted(cells, 'cell')}, ${counted(vertices, 'vertex', 'vertices')}`,
      `Wrote ${outputs.join(', ')}`,
    ]),
    warnings: noteLines(notes),
  };
}
