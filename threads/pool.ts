/** The calling thread's side of a team: starts it on piscina workers, relays its events and ends it. */
import { setMaxListeners } from 'node:events';
import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { Piscina } from 'piscina';
import type { Assignment, Notice } from './assignment.js';
import { sharedInts } from './shared.js';
import { Control, dismiss } from './team.js';

/** Idle workers stay warm this long for the next call. They do not keep the process alive. */
const IDLE_MILLISECONDS = 5000;

const pools = new Map<string, Piscina>();

function poolFor(filename: string, minThreads = 0): Piscina {
  let pool = pools.get(filename);
  if (!pool) {
    pool = new Piscina({
      filename,
      minThreads,
      // A team's threads wait for each other, so none of them may sit in a queue.
      maxThreads: 2 ** 16,
      idleTimeout: IDLE_MILLISECONDS,
      atomics: 'disabled',
      recordTiming: false,
      // Some of the caller's flags, such as --input-type, stop a worker from loading.
      execArgv: [],
    });
    // A failure that matters also rejects the task that it hit.
    pool.on('error', () => {});
    pools.set(filename, pool);
  }
  return pool;
}

/** Starts workers ahead of the first team, and keeps them. It has no effect once a team has run. */
export function warmUp(worker: URL, threads: number): void {
  poolFor(worker.href, threads);
}

export interface TeamOptions<Event> {
  /** A module whose default export comes from `workerEntry`. */
  worker: URL;
  threads: number;
  /** Start the crew beside the leader, rather than when the leader asks for it. */
  eager?: boolean;
  signal?: AbortSignal;
  onEvent?: (event: Event) => void;
}

/** Hands a request to a new team's leader. If any thread fails or the signal fires, all of them are terminated. */
export function runTeam<Result, Event>(request: unknown, options: TeamOptions<Event>): Promise<Result> {
  const pool = poolFor(options.worker.href);
  const control = sharedInts(Control.Ready + options.threads - 1);
  const lines = Array.from({ length: options.threads - 1 }, () => new MessageChannel());
  const notices = new MessageChannel();
  const stop = new AbortController();
  setMaxListeners(0, stop.signal);
  const assign = (assignment: Assignment, transferList: MessagePort[]): Promise<Result> =>
    pool.run(assignment, { transferList: transferList as never, signal: stop.signal });

  return new Promise((resolve, reject) => {
    options.signal?.throwIfAborted();
    let hired = false;
    const hire = (): void => {
      if (hired) return;
      hired = true;
      lines.forEach(({ port2: port }, index) => assign({ role: 'crew', control, port, index }, [port]).catch(fail));
    };
    const hear = (notice: Notice): void => {
      try {
        if (stop.signal.aborted) return;
        if (notice === 'hire') hire();
        else options.onEvent?.(notice.event as Event);
      } catch (error) {
        fail(error);
      }
    };
    const end = (): void => {
      dismiss(control);
      if (!hired) for (const line of lines) line.port2.close();
      hired = true;
      options.signal?.removeEventListener('abort', abort);
      notices.port1.close();
    };
    const fail = (error: unknown): void => {
      reject(error);
      stop.abort();
      end();
    };
    const abort = (): void => fail(options.signal?.reason);

    options.signal?.addEventListener('abort', abort);
    notices.port1.on('message', hear);
    const ports = lines.map((line) => line.port1);
    assign({ role: 'leader', control, ports, notices: notices.port2, request }, [...ports, notices.port2]).then(
      (result) => {
        for (let late; (late = receiveMessageOnPort(notices.port1));) if (late.message !== 'hire') hear(late.message);
        end();
        resolve(result);
      },
      fail,
    );
    if (options.eager) hire();
  });
}
