/** The child process of a batch. It runs one job after another, so its code and its worker threads stay warm. */
import { type ErrorCode, typedError } from '../errors.js';
import type { RunReport } from '../pipeline/report.js';
import { type FileJob, runFileJob } from './file-job.js';

export interface Assignment {
  job: FileJob;
  /** The most resident memory that the process may hold, in bytes. */
  memoryLimit?: number;
}

export interface Failure {
  code: ErrorCode;
  message: string;
  /** Which of the batch's own limits ended the job. */
  limit?: 'time' | 'memory';
}

export type Result = { report: RunReport } | { error: Failure };

/** A result and, if the process lived to tell, its resident bytes: the most that were seen, and what is still held. */
export type Answer = Result & { peakMemory?: number; heldMemory?: number };

const WATCH_MILLISECONDS = 20;

let stop = new AbortController();
let running: Promise<unknown> = Promise.resolve();

// The job is unwound first, which removes a file that is half written.
function leave(): void {
  stop.abort();
  void running.finally(() => process.exit());
}
process.on('SIGTERM', leave).on('disconnect', leave);
// A terminal signals the whole process group. The parent decides what follows.
for (const signal of ['SIGINT', 'SIGHUP']) process.on(signal, () => {});

/** Answers once the process has started, so that a job's time limit does not pay for that. */
export function ready(): void {}

export default function run(assignment: Assignment): Promise<Answer> {
  stop = new AbortController();
  return (running = watched(assignment));
}

async function watched({ job, memoryLimit = Infinity }: Assignment): Promise<Answer> {
  // The mesh lies outside the JavaScript heap, so no limit of V8's would see it.
  let peakMemory = 0;
  const look = (): void => {
    peakMemory = Math.max(peakMemory, process.memoryUsage.rss());
    if (peakMemory > memoryLimit) stop.abort();
  };
  const timer = setInterval(look, WATCH_MILLISECONDS);
  let result: Result;
  try {
    result = { report: await runFileJob(job, { signal: stop.signal, onProgress: look }) };
  } catch (error) {
    const { code, message } = typedError(error);
    const tooLarge = `the job needs more memory than the limit of ${Math.round(memoryLimit / 2 ** 20)} MiB`;
    result = {
      error:
        peakMemory > memoryLimit ? { code: 'LIMIT_REACHED', message: tooLarge, limit: 'memory' } : { code, message },
    };
  }
  clearInterval(timer);
  return { ...result, peakMemory, heldMemory: process.memoryUsage.rss() };
}
