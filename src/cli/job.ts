/** What every command shares: the common flags, Ctrl-C, progress, the report and the exit status. */
import { constants } from 'node:os';
import { Command, Option } from 'clipanion';
import { type ErrorCode, MeshloomError } from '../errors.js';
import type { RunOptions } from '../pipeline/options.js';
import type { Report } from '../pipeline/report.js';
import { type FlagNames, inFlagNames } from './flags.js';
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

const STATUS_OF: Partial<Record<ErrorCode, Status>> = { INTERNAL: Status.Bug, LIMIT_REACHED: Status.Limit };
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export interface Outcome {
  report: Report;
  /** The files written. */
  outputs: string[];
}

export type Watch = Required<Pick<RunOptions, 'signal' | 'onProgress'>>;

/** A result in the forms that the flags choose between. */
export interface Printout {
  json: object;
  summary: string;
  warnings: string;
}

export abstract class WatchedCommand extends Command {
  json = Option.Boolean('--json', false, { description: 'Print the report as one JSON object' });
  quiet = Option.Boolean('--quiet', false, { description: 'Show only warnings and errors' });

  /** The flag behind each library option, so that a message speaks of what the user typed. */
  protected abstract flagNames(): FlagNames;

  protected abstract perform(watch: Watch): Promise<Printout>;

  async execute(): Promise<number> {
    const { stdout, stderr } = this.context;
    const stop = new AbortController();
    const interrupt = (signal: NodeJS.Signals): void => stop.abort(signal);
    // Only once: a second Ctrl-C ends the process at once.
    for (const signal of SIGNALS) process.once(signal, interrupt);
    const bar = process.stderr.isTTY && !this.quiet ? new ProgressBar(process.stderr) : undefined;
    try {
      const printout = await this.perform({
        signal: stop.signal,
        onProgress: (progress) => bar?.show(progress),
      }).finally(() => bar?.clear());
      if (this.json) stdout.write(`${JSON.stringify(printout.json)}\n`);
      else if (!this.quiet) stdout.write(printout.summary);
      stderr.write(printout.warnings);
      return Status.Done;
    } catch (error) {
      const status = this.complain(error);
      return stop.signal.aborted ? Status.Signalled + constants.signals[stop.signal.reason as NodeJS.Signals] : status;
    } finally {
      for (const signal of SIGNALS) process.off(signal, interrupt);
    }
  }

  private complain(error: unknown): Status {
    const failure = error instanceof MeshloomError ? error : new MeshloomError('INTERNAL', String(error));
    const { code } = failure;
    const message = inFlagNames(failure, this.flagNames());
    if (this.json) this.context.stdout.write(`${JSON.stringify({ error: { code, message } })}\n`);
    this.context.stderr.write(`meshloom: ${message}\n`);
    if (code === 'INTERNAL') {
      const trace = ((failure === error ? failure.cause : error) as Error | undefined)?.stack;
      this.context.stderr.write(
        `This is a bug in meshloom; please report it with the input.\n${trace ? `${trace}\n` : ''}`,
      );
    }
    return STATUS_OF[code] ?? Status.Refused;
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
