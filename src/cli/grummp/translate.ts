/** GRUMMP's `t2d` and `t3d`: `convert` with its flags and file names. */
import { Command, Option } from 'clipanion';
import { inputFilesOf } from '../../batch/file-job.js';
import type { Watch } from '../../batch/outputs.js';
import { refuseOption } from '../../errors.js';
import { protectInputs } from '../../io/identity.js';
import { loadTemplate } from '../../io/template/load.js';
import { EXIT_STATUS, type NamedCommand, type Printout, WatchedCommand } from '../command.js';
import { inTemplateOption, outTemplateOption } from '../flags/formats.js';
import { convertFile } from '../verbs/convert.js';
import { stemOfInput } from '../verbs/file-command.js';
import { findFile, isFile, MESH_SUFFIXES } from './files.js';

const ifThere = (path: string): string | undefined => (isFile(path) ? path : undefined);

export const TRANSLATING_PROGRAMS: NamedCommand[] = ([2, 3] as const).map((dimension) => {
  const name = `t${dimension}d`;
  const [inFile, outFile] = [`${name}_in.template`, `${name}_out.template`];
  const [native] = MESH_SUFFIXES[dimension];
  return class extends WatchedCommand {
    static override paths = [[name]];
    static override usage = Command.Usage({
      description: `Translate a mesh in ${dimension}D, from one template to another`,
      details: `
        The templates are by default ${inFile} and ${outFile} in the working folder. Without the first, it reads
        STEM${native} or a mesh file in any format; without the second, it writes STEM.out${native}. Otherwise each
        file is STEM.out and the suffix that the template gives it.

        ${EXIT_STATUS}`,
      examples: [[`From part${native} to part.out.dat`, `$0 ${name} -i part --out-template tecplot`]],
    });

    input = Option.String('-i', { required: true, description: '<STEM> The input file, or its stem' });
    output = Option.String('-o', { description: "<STEM> The stem of the outputs (default: the input's, and .out)" });
    inTemplate = inTemplateOption();
    outTemplate = outTemplateOption();

    protected async perform(watch: Watch): Promise<Printout> {
      const { inTemplate = ifThere(inFile), outTemplate = ifThere(outFile) } = this;
      const origin = {
        input: inTemplate === undefined ? findFile(this.input, MESH_SUFFIXES[dimension]) : this.input,
        inTemplate,
      };
      const stem = this.output ?? `${await stemOfInput(origin)}.out`;
      const outputs = [stem + (outTemplate === undefined ? native : (await loadTemplate(outTemplate)).suffixes[0])];
      await protectInputs(await inputFilesOf(origin), outputs);
      return convertFile({ ...origin, outputs, outTemplate }, {}, watch, (found) => {
        if (found !== dimension)
          refuseOption(`${origin.input} is a ${found}D mesh, and ${name} works only in ${dimension}D`);
      });
    }
  };
});
