/** Many jobs at once, each in a child process. */
import { setMaxListeners } from 'node:events';
import { mkdir } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { dirname } from 'node:path';
import { throwIfAborted } from '../errors.js';
import { cannotWrite, systemReason } from '../io/files.js';
import { protectInputs } from '../io/identity.js';
import { inputsOf, loadTemplate } from '../io/template/load.js';
import { digestOf, type Entry, Journal, type PlannedJob } from './journal.js';
import { Lane, type Limits } from './lane.js';
import { type Plan, planJobs } from './plan.js';

export interface Batch extends Omit<Plan, 'inSuffixes' | 'templates'>, Limits {
  /** Jobs that run at once. */
  jobs?: number;
  /** Run only every `count`th job, from the `index`th on, counting from 1. */
  shard?: { index: number; count: number };
  report: string;
  resume: boolean;
  signal: AbortSignal;
  onEntry(entry: Entry, totals: Totals): void;
}

export interface Totals {
  /** This shard's jobs: those done, those that failed, those skipped as done before, and any still to run. */
  jobs: number;
  done: number;
  failed: number;
  skipped: number;
  /** In the meshes of the jobs done. */
  cells: number;
  processes: number;
  /** For each job. */
  threads: number;
}

/** Whole jobs scale better than threads do, so jobs get more than one thread only when there are fewer than cores. */
export function shareCores(
  cores: number,
  pending: number,
  asked: { jobs?: number; threads?: number },
): Pick<Totals, 'processes' | 'threads'> {
  const each = (among: number): number => Math.max(1, Math.floor(cores / among));
  const processes = Math.min(asked.jobs ?? each(asked.threads ?? 1), pending);
  return { processes, threads: asked.threads ?? each(processes || cores) };
}

export async function runBatch(batch: Batch): Promise<Totals> {
  const { options } = batch;
  const mine = await prepareShard(batch);
  const journal = new Journal(batch.report, batch.resume);

  // The largest files go first, so that the batch does not end with one long job and idle cores.
  const pending = mine.filter((job) => !journal.hasDone(job)).sort((a, b) => b.bytes - a.bytes);
  const share = shareCores(availableParallelism(), pending.length, { jobs: batch.jobs, threads: options.threads });
  const totals = { jobs: mine.length, done: 0, failed: 0, skipped: mine.length - pending.length, cells: 0, ...share };
  const stop = new AbortController();
  const signal = AbortSignal.any([batch.signal, stop.signal]);
  setMaxListeners(0, signal);
  const queue = pending.values();
  const drain = async (lane: Lane): Promise<void> => {
    try {
      for (const planned of queue) {
        const job = { ...planned, options: { ...options, threads: share.threads } };
        const outcome = await lane.run(job);
        const entry: Entry = { status: 'report' in outcome ? 'done' : 'failed', ...job, ...outcome };
        journal.add(entry);
        totals[entry.status]++;
        if ('report' in entry) totals.cells += entry.report.cells;
        batch.onEntry(entry, totals);
      }
    } catch (error) {
      stop.abort(error);
    }
    await lane.close();
  };
  await Promise.all(Array.from({ length: share.processes }, () => drain(new Lane(batch, signal))));
  stop.signal.throwIfAborted();
  return totals;
}

/** This shard's jobs, once it is sure that they would replace no input and that their folders exist. */
async function prepareShard(batch: Batch): Promise<PlannedJob[]> {
  const { inTemplate, outTemplate, outFolder, report, shard = { index: 1, count: 1 } } = batch;
  const loaded = await Promise.all(
    [inTemplate, outTemplate].map((name) => (name === undefined ? undefined : loadTemplate(name))),
  );
  const inSuffixes = loaded[0]?.suffixes;
  const templates = loaded.some(Boolean) ? digestOf(JSON.stringify(loaded)) : undefined;
  const all = planJobs({ ...batch, inSuffixes, templates });
  const mine = all.filter((_, i) => i % shard.count === shard.index - 1);
  const outputs = mine.flatMap((job) => job.outputs);
  const inputs = all.flatMap(({ input }) => (inSuffixes ? inputsOf(input, inSuffixes) : input));
  await protectInputs([...inputs, ...loaded.flatMap((template) => template?.file ?? [])], [report, ...outputs]);
  // An earlier report is still whole here.
  throwIfAborted(batch.signal);
  if (outFolder !== undefined) await makeFolders([outFolder, ...outputs.map((path) => dirname(path))]);
  return mine;
}

async function makeFolders(folders: string[]): Promise<void> {
  for (const folder of new Set(folders)) {
    await mkdir(folder, { recursive: true }).catch((error) => {
      throw cannotWrite(folder, systemReason(error));
    });
  }
}
