import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { Command, Option } from 'clipanion';
import type { Batch, Totals } from '../../batch/batch.js';
import type { Verb } from '../../batch/file-job.js';
import { checkFormat, type Watch } from '../../batch/outputs.js';
import type { Entry } from '../../batch/journal.js';
import { refuseOption } from '../../errors.js';
import { protectInputs } from '../../io/identity.js';
import { formatsNamedBy, MESH_FORMATS, suffixList } from '../../io/mesh-formats.js';
import { loadBytes } from '../../io/read/reading.js';
import { loadTemplate } from '../../io/template/load.js';
import { quoted } from '../../io/wording.js';
import { checkOptions } from '../../pipeline/options/settings.js';
import { type Printout, Status, statusOf, WatchedCommand } from '../command.js';
import { inFlagNames, numberFor } from '../flags/flag.js';
import { formatOption, inTemplateOption, outTemplateOption } from '../flags/formats.js';
import { flagsOf } from '../flags/options.js';
import { counted, grouped, lines } from '../summary.js';

const FAILURES_SHOWN = 20;
const UNITS = 'KMGT';
/** The statuses that a batch with failures can end with, gravest first. */
const GRAVITY = [Status.Bug, Status.Refused, Status.Limit];

const valued = (names: string, description: string): string | undefined => Option.String(names, { description });

export class BatchCommand extends WatchedCommand {
  static override paths = [['batch']];
  static override usage = Command.Usage({
    description: 'Mesh or improve many files, on all cores',
    details: `
      Takes files, and folders to search. Jobs run in child processes that stay warm, and a failure costs only its own
      job. Each job adds a line of JSON to the report as it ends. The flags of \`mesh\` or \`improve\` apply to every job.

      Exit status: 0 every job done; else 1 if one met a bug, 2 if one was refused, 3 if one reached a limit; 130
      interrupted.`,
    examples: [
      ['Every geometry in a folder', '$0 batch parts --out-dir meshes --to .vtu'],
      ['With limits, going on from where it stopped', '$0 batch parts --time-limit 60 --memory-limit 4G --resume'],
      ['The third of eight machines', '$0 batch --list parts.txt --shard 3/8'],
    ],
  });

  inputs = Option.Rest({ name: 'files' });
  list = valued('--list', '<FILE> A file that names one input a line, or - for standard input');
  improve = Option.Boolean('--improve', false, { description: 'The inputs are meshes to improve, not geometries' });
  outFolder = valued('--out-dir', '<FOLDER> Folder for the outputs (default: beside each input)');
  suffixes = Option.Array('--to', [], {
    description: '<SUFFIX> Suffix of the outputs; may be repeated (default: .msh)',
  });
  format = formatOption();
  inTemplate = inTemplateOption();
  outTemplate = outTemplateOption();
  noOutput = Option.Boolean('--no-output', false, { description: 'Write only the report' });
  jobs = valued('-j,--jobs', '<N> Jobs that run at once (default: as many as fill the cores)');
  timeLimit = valued('--time-limit', '<S> Seconds for each job');
  memoryLimit = valued('--memory-limit', "<SIZE> Memory for each job's process, such as 500M or 4G");
  report = valued('--report', '<FILE> The JSON Lines report (default: batch.jsonl, in --out-dir if given)');
  resume = Option.Boolean('--resume', false, { description: 'Skip the jobs that the report shows as done' });
  shard = valued('--shard', '<I/N> Run only the Ith of N shares of the jobs, counting from 1');

  constructor() {
    super(
      flagsOf('generate', { threads: { description: '<N> Threads for each job (default: the cores, shared out)' } }),
    );
  }

  protected async perform({ signal, onProgress }: Watch): Promise<Printout> {
    const began = performance.now();
    const request = await this.request();
    const failures: { status: Status; line: string }[] = [];
    let missed = 0;
    const onEntry = (entry: Entry, { jobs, done, failed, skipped, cells }: Totals): void => {
      onProgress({
        phase: `${done + failed + skipped} of ${jobs} jobs`,
        cells,
        fraction: (done + failed + skipped) / jobs,
      });
      if ('report' in entry) missed += Math.sign(entry.report.unmet.length);
      else {
        const message = inFlagNames(entry.error, this.flags);
        const line = `failed: ${message.startsWith(entry.input) ? '' : `${entry.input}: `}${message}`;
        failures.push({ status: statusOf(entry.error.code), line });
      }
    };
    // Only this command needs the process pool, and the others start sooner without it.
    const { runBatch } = await import('../../batch/batch.js');
    const totals = await runBatch({ ...request, signal, onEntry });
    const seconds = (performance.now() - began) / 1000;

    const { jobs, done, failed, skipped, cells, processes, threads } = totals;
    const { report } = request;
    const crew = `${counted(processes, 'process', 'processes')} of ${counted(threads, 'thread')}`;
    const work = `${counted(cells, 'cell')} in ${seconds.toFixed(2)} s, on ${crew}`;
    return {
      json: { ...totals, missed, seconds, report },
      summary: lines([
        `${counted(jobs, 'job')}: ${grouped(done)} done, ${grouped(failed)} failed${this.resume ? `, ${grouped(skipped)} done before` : ''}`,
        ...(processes ? [work] : []),
        `Wrote ${report}`,
      ]),
      warnings: lines([
        ...failures.slice(0, FAILURES_SHOWN).map(({ line }) => line),
        ...(failed > FAILURES_SHOWN ? [`${grouped(failed - FAILURES_SHOWN)} more failures are in ${report}`] : []),
        ...(missed
          ? [`warning: ${counted(missed, 'mesh misses', 'meshes miss')} a target; see "unmet" in ${report}`]
          : []),
      ]),
      status: GRAVITY.find((status) => failures.some((failure) => failure.status === status)),
    };
  }

  /** Whatever would be wrong for every job is refused here, once. */
  private async request(): Promise<Omit<Batch, 'signal' | 'onEntry'>> {
    const { outFolder, format, inTemplate, outTemplate, resume } = this;
    const verb: Verb = this.improve ? 'improve' : 'mesh';
    const options = await this.options();
    checkOptions(options, this.improve ? 'improve' : 'generate');
    if (inTemplate !== undefined && !this.improve)
      refuseOption('--in-template describes meshes, and applies only with --improve');
    const suffixes = await this.outputSuffixes();

    const jobs = numberFor('--jobs', this.jobs);
    if (jobs !== undefined && !(Number.isInteger(jobs) && jobs > 0))
      refuseOption(`--jobs must be a positive whole number, not ${this.jobs}`);
    const timeLimit = numberFor('--time-limit', this.timeLimit);
    if (timeLimit !== undefined && timeLimit <= 0)
      refuseOption(`--time-limit must be a positive number, not ${this.timeLimit}`);
    const memoryLimit = this.memoryLimit === undefined ? undefined : bytesIn(this.memoryLimit);
    const shard = this.shard === undefined ? undefined : shardIn(this.shard);
    const report =
      this.report ?? join(outFolder ?? '', shard ? `batch-${shard.index}-of-${shard.count}.jsonl` : 'batch.jsonl');

    const paths = [...this.inputs, ...(await this.listed())];
    if (!paths.length) refuseOption("no files or folders are named. See 'meshloom batch --help'.");
    if (this.list !== undefined) await protectInputs([this.list], [report]);
    return {
      paths,
      verb,
      options,
      suffixes,
      format,
      inTemplate,
      outTemplate,
      outFolder,
      jobs,
      timeLimit,
      memoryLimit,
      shard,
      report,
      resume,
    };
  }

  private async outputSuffixes(): Promise<string[]> {
    const { format, outTemplate, noOutput } = this;
    if (noOutput && this.suffixes.length) refuseOption('--to and --no-output contradict each other');
    if (noOutput && outTemplate !== undefined) refuseOption('--out-template and --no-output contradict each other');
    const templated = outTemplate === undefined ? [] : (await loadTemplate(outTemplate)).suffixes;
    const wanted = this.suffixes.length || noOutput || templated.length ? this.suffixes : ['.msh'];
    const suffixes = [...new Set(wanted.map((suffix) => suffix.replace(/^\.?/, '.')))].filter(
      (suffix) => !templated.includes(suffix),
    );
    checkFormat({ outputs: suffixes, format });
    const unknown =
      (format === undefined || templated.length) &&
      suffixes.find((suffix) => !formatsNamedBy(suffix).some(({ write }) => write));
    if (unknown)
      refuseOption(`--to must be one of ${suffixList(MESH_FORMATS.filter(({ write }) => write))}, not ${unknown}`);
    return [...templated, ...suffixes];
  }

  private async listed(): Promise<string[]> {
    const { list } = this;
    if (list === undefined) return [];
    const content = list === '-' ? await text(this.context.stdin) : (await loadBytes(list)).toString();
    return content
      .split(/\r\n?|\n/)
      .map((line) => line.trim())
      .filter((line) => line && !line.startsWith('#'))
      .map((line) => line.replace(/^"(.+)"$/, '$1'));
  }
}

function bytesIn(given: string): number {
  const [, amount, unit] = /^(\d+\.?\d*) ?([KMGT])(?:i?B)?$/i.exec(given) ?? [];
  if (!(Number(amount) > 0)) refuseOption(`--memory-limit needs a size such as 500M or 4G, not ${quoted(given)}`);
  return Number(amount) * 1024 ** (1 + UNITS.indexOf(unit.toUpperCase()));
}

function shardIn(given: string): NonNullable<Batch['shard']> {
  const [, index, count] = (/^(\d+)\/(\d+)$/.exec(given) ?? []).map(Number);
  if (!(index >= 1 && index <= count)) refuseOption(`--shard needs I/N with I from 1 to N, not ${quoted(given)}`);
  return { index, count };
}
