/** What every command shares: the common flags, Ctrl-C, progress, the report and the exit status. */
import { constants } from 'node:os';
import { Command, type CommandClass, Option } from 'clipanion';
import type { Watch } from '../batch/outputs.js';
import { interruptible } from '../batch/interrupts.js';
import { type ErrorCode, refuseOption, typedError } from '../errors.js';
import type { AnyOptions } from '../pipeline/options/options.js';
import type { RunReport } from '../pipeline/report.js';
import { type Flag, inFlagNames, settingOf } from './flags/flag.js';
import { ProgressBar } from './progress.js';
import { summary, warnings } from './summary.js';

export const enum Status {
  Done = 0,
  Bug = 1,
  Refused = 2,
  Limit = 3,
  /** The shell's convention: this plus the signal's number. */
  Signalled = 128,
}

export type NamedCommand = CommandClass & { paths: string[][] };

export const EXIT_STATUS =
  'Exit status: 0 done, 2 input or command line refused, 3 limit reached, 130 interrupted, 1 a bug.';

const STATUS_OF: Partial<Record<ErrorCode, Status>> = { INTERNAL: Status.Bug, LIMIT_REACHED: Status.Limit };
export const statusOf = (code: ErrorCode): Status => STATUS_OF[code] ?? Status.Refused;

export interface Outcome {
  report: RunReport;
  /** The files written. */
  outputs: string[];
}

/** A result in the forms that the flags choose between. */
export interface Printout {
  json: object;
  summary: string;
  warnings: string;
  status?: Status;
}

export abstract class WatchedCommand extends Command {
  /** What was given for each flag of the table. Clipanion finds options among a command's own properties. */
  [flag: `flag ${string}`]: string | string[] | boolean | undefined;

  json = Option.Boolean('--json', false, { description: 'Print the report as one JSON object' });
  quiet = Option.Boolean('--quiet', false, { description: 'Show only warnings and errors' });

  constructor(protected readonly flags: Flag[] = []) {
    super();
    for (const { names, description, sets, repeats } of flags) {
      const help = { description };
      if (repeats) this[`flag ${names}`] = Option.Array(names, help);
      else this[`flag ${names}`] = sets === undefined ? Option.String(names, help) : Option.Boolean(names, help);
    }
  }

  /** The library options that the flags of the table set. Of two flags for one option, the later in the table wins. */
  protected async options(): Promise<AnyOptions> {
    const options: Record<string, unknown> = {};
    for (const flag of this.flags) {
      const given = this[`flag ${flag.names}`];
      if (given === undefined || given === false) continue;
      const setting = await settingOf(flag, Array.isArray(given) ? given.join() : given);
      if (!flag.option) Object.assign(options, flag.parse && setting);
      else if (setting !== undefined) options[flag.option] = setting;
    }
    if (options.reproducible && options.renumber === false) {
      refuseOption('--reproducible and --no-renumber contradict each other: only renumbering fixes the order');
    }
    return options;
  }

  protected abstract perform(watch: Watch): Promise<Printout>;

  async execute(): Promise<number> {
    const { stdout, stderr } = this.context;
    const stop = new AbortController();
    const bar = process.stderr.isTTY && !this.quiet ? new ProgressBar(process.stderr) : undefined;
    const watch: Watch = { signal: stop.signal, onProgress: (progress) => bar?.show(progress) };
    try {
      const printout = await interruptible(stop, () => this.perform(watch)).finally(() => bar?.clear());
      if (this.json) stdout.write(`${JSON.stringify(printout.json)}\n`);
      else if (!this.quiet) stdout.write(printout.summary);
      stderr.write(printout.warnings);
      return printout.status ?? Status.Done;
    } catch (error) {
      const status = this.complain(error);
      return stop.signal.aborted ? Status.Signalled + constants.signals[stop.signal.reason as NodeJS.Signals] : status;
    }
  }

  private complain(error: unknown): Status {
    const failure = typedError(error);
    const { code } = failure;
    const message = inFlagNames(failure, this.flags);
    if (this.json) this.context.stdout.write(`${JSON.stringify({ error: { code, message } })}\n`);
    this.context.stderr.write(`meshloom: ${message}\n`);
    if (code === 'INTERNAL') {
      const trace = (failure.cause as Error | undefined)?.stack;
      this.context.stderr.write(
        `This is a bug in meshloom; please report it with the input.\n${trace ? `${trace}\n` : ''}`,
      );
    }
    return statusOf(code);
  }
}

/** A command that makes a mesh. */
export abstract class JobCommand extends WatchedCommand {
  protected abstract work(watch: Watch): Promise<Outcome>;

  protected async perform(watch: Watch): Promise<Printout> {
    const { report, outputs } = await this.work(watch);
    return { json: { ...report, outputs }, summary: summary(report, outputs), warnings: warnings(report) };
  }
}
