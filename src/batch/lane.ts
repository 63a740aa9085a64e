/** One child process of a batch, which is replaced when a job kills it, overruns or leaves it swollen. */
import { Tinypool } from 'tinypool';
import { throwIfAborted } from '../errors.js';
import { discardDraftsOf } from '../io/files.js';
import type { Answer, Assignment, Failure, Result } from './child.js';
import type { FileJob } from './file-job.js';

export interface Limits {
  /** For each job, in seconds. */
  timeLimit?: number;
  /** For each job's process, in bytes of resident memory. */
  memoryLimit?: number;
}

export type Outcome = Result & { seconds: number; peakMemory?: number };

/** An idle process that holds more bytes than this is not kept: beside such a job, starting anew costs little. */
const SWOLLEN = 2 ** 29;
/** The longest delay that a timer takes. */
const LONGEST_MILLISECONDS = 2 ** 31 - 1;

export class Lane {
  private child?: Child;

  constructor(
    private readonly limits: Limits,
    private readonly signal: AbortSignal,
  ) {}

  async run(job: FileJob): Promise<Outcome> {
    const wasWarm = this.child !== undefined;
    const outcome = await this.attempt(job);
    // What earlier jobs left in the process must not count against this one.
    return wasWarm && 'error' in outcome && outcome.error.limit === 'memory' ? this.attempt(job) : outcome;
  }

  /** @param outputs Those of a job that the process may not have had the time to clear up. */
  async close(outputs: string[] = []): Promise<void> {
    const { child } = this;
    this.child = undefined;
    await child?.end(outputs);
  }

  private async attempt(job: FileJob): Promise<Outcome> {
    const { timeLimit = Infinity, memoryLimit } = this.limits;
    throwIfAborted(this.signal);
    if (this.child?.death) await this.close();
    const child = (this.child ??= new Child());
    await this.within(Infinity, child.ready);
    const began = performance.now();
    const answer = this.signal.aborted ? undefined : await this.within(timeLimit, child.run({ job, memoryLimit }));
    const seconds = (performance.now() - began) / 1000;

    const message = `the job needs more time than the limit of ${timeLimit} s`;
    const { heldMemory, ...result }: Answer = answer ?? { error: { code: 'LIMIT_REACHED', message, limit: 'time' } };
    const isSuspect = 'error' in result && ['LIMIT_REACHED', 'INTERNAL'].includes(result.error.code);
    if (isSuspect || (heldMemory ?? 0) >= SWOLLEN) await this.close(job.outputs);
    if ('error' in result) throwIfAborted(this.signal);
    return { ...result, seconds };
  }

  /** Undefined if the time runs out or the signal fires. */
  private async within<T>(seconds: number, work: Promise<T>): Promise<T | undefined> {
    let giveUp = (): void => {};
    const givenUp = new Promise<undefined>((resolve) => (giveUp = () => resolve(undefined)));
    const timer = setTimeout(giveUp, Math.min(1000 * seconds, LONGEST_MILLISECONDS));
    this.signal.addEventListener('abort', giveUp);
    try {
      return await Promise.race([givenUp, work]);
    } finally {
      clearTimeout(timer);
      this.signal.removeEventListener('abort', giveUp);
    }
  }
}

/** A process in a pool of its own, so that a job can never be handed to one that another job has doomed. */
class Child {
  private readonly pool = new Tinypool({
    filename: new URL('./child.js', import.meta.url).href,
    runtime: 'child_process',
    // JSON would turn the typed arrays of a size file into objects.
    serialization: 'advanced',
    minThreads: 1,
    maxThreads: 1,
    env: process.env as Record<string, string>,
    execArgv: [],
  });
  readonly id = this.pool.threads[0].threadId;
  /** Settles once the process has started, so that a job's time limit does not pay for that. */
  readonly ready: Promise<unknown>;
  /** Why it ended, or never started. */
  death?: Failure;

  constructor() {
    // A process that dies is not replaced.
    this.pool.options.minThreads = 0;
    this.pool.on('error', () => {});
    const [worker] = this.pool.threads;
    worker.once('exit', (status, signal) => (this.death ??= deathBy(signal ?? `status ${status}`)));
    worker.on('error', (error: Error) => {
      if (this.id !== undefined) return;
      this.death ??= failureToStart(error);
      // Tinypool waits for this even from a process that never started.
      worker.emit('exit');
    });
    this.ready = this.pool.run({}, { name: 'ready' }).catch(() => {});
  }

  async run(assignment: Assignment): Promise<Answer> {
    const failed = (error: unknown): Answer => ({ error: this.death ?? { code: 'INTERNAL', message: String(error) } });
    return this.death ? { error: this.death } : this.pool.run(assignment).catch(failed);
  }

  /** Tinypool asks the process to end, and kills it after a second. */
  async end(outputs: string[]): Promise<void> {
    await this.pool.destroy();
    await discardDraftsOf(this.id, outputs);
  }
}

const failureToStart = ({ message }: Error): Failure => ({
  code: 'LIMIT_REACHED',
  message: `the system cannot start a process for the job (${message})`,
});

function deathBy(cause: string): Failure {
  return cause === 'SIGKILL'
    ? { code: 'LIMIT_REACHED', message: "the job's process was killed, most likely for want of memory" }
    : { code: 'INTERNAL', message: `the job's process ended with ${cause}` };
}
