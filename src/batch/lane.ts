/** One child process of a batch, which is replaced when a job kills it, overruns or leaves it swollen. */
import { Tinypool } from 'tinypool';
import { throwIfAborted } from '../errors.js';
import type { Answer, Assignment, Result } from './child.js';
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
  /** A pool for each lane, so that a job can never be handed to a process that another job has doomed. */
  private pool?: Tinypool;

  constructor(
    private readonly limits: Limits,
    private readonly signal: AbortSignal,
  ) {}

  async run(job: FileJob): Promise<Outcome> {
    const wasWarm = this.pool !== undefined;
    const outcome = await this.attempt(job);
    // What earlier jobs left in the process must not count against this one.
    return wasWarm && 'error' in outcome && outcome.error.limit === 'memory' ? this.attempt(job) : outcome;
  }

  async close(): Promise<void> {
    const { pool } = this;
    this.pool = undefined;
    await pool?.destroy();
  }

  private async attempt(job: FileJob): Promise<Outcome> {
    const { timeLimit = Infinity, memoryLimit } = this.limits;
    throwIfAborted(this.signal);
    let began = performance.now();
    const elapsed = (): number => (performance.now() - began) / 1000;
    let timer: NodeJS.Timeout | undefined;
    let interrupt = (): void => {};
    const cutShort = new Promise<undefined>((resolve) => (interrupt = () => resolve(undefined)));
    this.signal.addEventListener('abort', interrupt);
    let outcome: Outcome;
    try {
      const pool = await this.started();
      began = performance.now();
      timer = setTimeout(interrupt, Math.min(1000 * timeLimit, LONGEST_MILLISECONDS));
      const answer: Answer | undefined = await Promise.race([
        cutShort,
        pool.run({ job, memoryLimit } satisfies Assignment),
      ]);
      if (answer) {
        const { heldMemory, ...result } = answer;
        outcome = { ...result, seconds: elapsed() };
        const sound = !('error' in result && (result.error.limit || result.error.code === 'INTERNAL'));
        if (sound && heldMemory < SWOLLEN) return outcome;
      } else {
        const message = `the job needs more time than the limit of ${timeLimit} s`;
        outcome = { error: { code: 'LIMIT_REACHED', message, limit: 'time' }, seconds: elapsed() };
      }
    } catch (error) {
      const message = `the job's process ended, perhaps killed for want of memory: ${(error as Error).message}`;
      outcome = { error: { code: 'INTERNAL', message }, seconds: elapsed() };
    } finally {
      clearTimeout(timer);
      this.signal.removeEventListener('abort', interrupt);
    }
    await this.close();
    throwIfAborted(this.signal);
    return outcome;
  }

  private async started(): Promise<Tinypool> {
    if (this.pool) return this.pool;
    this.pool = new Tinypool({
      filename: new URL('./child.js', import.meta.url).href,
      runtime: 'child_process',
      // JSON would turn the typed arrays of a size file into objects.
      serialization: 'advanced',
      minThreads: 1,
      maxThreads: 1,
      env: process.env as Record<string, string>,
      execArgv: [],
    });
    // A death that matters also rejects the job that it hit.
    this.pool.on('error', () => {});
    await this.pool.run({}, { name: 'ready' });
    return this.pool;
  }
}
