import { Option } from 'clipanion';
import { type FileJob, inputFilesOf, type Origin, runFileJob, type Verb } from '../../batch/file-job.js';
import { filesOf, type Watch } from '../../batch/outputs.js';
import { refuseOption } from '../../errors.js';
import { identityOf } from '../../io/identity.js';
import { stemOf } from '../../io/read/reading.js';
import { loadTemplate, stemAmong } from '../../io/template/load.js';
import { JobCommand, type Outcome } from '../command.js';
import { faultsOption, showingFaults } from '../flags/faults.js';
import { type Flag } from '../flags/flag.js';
import { formatOption, inTemplateOption, outTemplateOption } from '../flags/formats.js';

/** What the names of a job's outputs start with by default. */
export const stemOfInput = async ({ input, inTemplate }: Origin): Promise<string> =>
  inTemplate === undefined ? stemOf(input) : stemAmong(input, (await loadTemplate(inTemplate)).suffixes);

/** A command from a file to the files of a mesh. */
export abstract class FileCommand extends JobCommand {
  abstract input: string;
  /** For `insert`: the file of curves or surfaces. */
  declare shape?: string;
  outputs = Option.Array('-o,--output', [], {
    description: '<FILE> File to write; may be repeated (default: STEM.msh)',
  });
  format = formatOption();
  declare inTemplate?: string;
  outTemplate = outTemplateOption();
  noOutput = Option.Boolean('--no-output', false, { description: 'Write no mesh' });
  faults = faultsOption();

  constructor(
    private readonly verb: Verb,
    flags: Flag[],
  ) {
    super(flags);
    if (verb !== 'mesh') this.inTemplate = inTemplateOption();
  }

  protected async work(watch: Watch): Promise<Outcome> {
    const job = await this.job();
    return { report: await showingFaults(this.faults, () => runFileJob(job, watch)), outputs: job.outputs };
  }

  protected async job(): Promise<FileJob> {
    const { verb, input, inTemplate, shape, format, outTemplate } = this;
    const outputs = await filesOf({ outputs: await this.outputPaths(), format, outTemplate });
    return { verb, input, inTemplate, shape, format, outTemplate, options: await this.options(), outputs };
  }

  private async outputPaths(): Promise<string[]> {
    const { noOutput, outputs, outTemplate } = this;
    if (noOutput && outputs.length) refuseOption('-o and --no-output contradict each other');
    if (noOutput && outTemplate !== undefined) refuseOption('--out-template and --no-output contradict each other');
    if (noOutput || outputs.length) return outputs;
    const stem = await stemOfInput(this);
    const suffixes = outTemplate === undefined ? ['.msh'] : (await loadTemplate(outTemplate)).suffixes;
    const inputs = await Promise.all((await inputFilesOf(this)).map(identityOf));
    const taken = await Promise.all(suffixes.map((suffix) => identityOf(stem + suffix)));
    return [stem + (taken.some((identity) => identity && inputs.includes(identity)) ? '.out' : '') + suffixes[0]];
  }
}
