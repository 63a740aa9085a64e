import { Option } from 'clipanion';
import { type FileJob, identityOf, runFileJob, type Verb, type Watch } from '../batch/file-job.js';
import { stemOf } from '../io/read-geometry.js';
import { faultsOption, showingFaults } from './faults.js';
import { type Flag, refuse } from './flags.js';
import { formatOption } from './formats.js';
import { JobCommand, type Outcome } from './job.js';

/** A command from a file to the files of a mesh. */
export abstract class FileCommand extends JobCommand {
  abstract input: string;
  /** For `insert`: the file of curves or surfaces. */
  declare shape?: string;
  outputs = Option.Array('-o,--output', [], { description: 'File to write; may be repeated (default: STEM.msh)' });
  format = formatOption();
  noOutput = Option.Boolean('--no-output', false, { description: 'Write no mesh' });
  faults = faultsOption();

  constructor(
    private readonly verb: Verb,
    flags: Flag[],
  ) {
    super(flags);
  }

  protected async work(watch: Watch): Promise<Outcome> {
    const job = await this.job();
    return { report: await showingFaults(this.faults, () => runFileJob(job, watch)), outputs: job.outputs };
  }

  protected async job(): Promise<FileJob> {
    const { verb, input, shape, format } = this;
    return { verb, input, shape, format, options: await this.options(), outputs: await this.outputPaths() };
  }

  private async outputPaths(): Promise<string[]> {
    if (this.noOutput && this.outputs.length) refuse('-o and --no-output contradict each other');
    if (this.noOutput || this.outputs.length) return [...new Set(this.outputs)];
    const stem = stemOf(this.input);
    const isInput = (await identityOf(`${stem}.msh`)) === ((await identityOf(this.input)) ?? null);
    return [isInput ? `${stem}.out.msh` : `${stem}.msh`];
  }
}
