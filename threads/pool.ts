/** The calling thread's side of a team: starts it on piscina workers, relays its events and ends it. */
import { setMaxListeners } from 'node:events';
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { Piscina } from 'piscina';
import type { Assignment, Notice } from './assignment.js';
import { addressSpaceLeft, weigh } from './memory.js';
import { sharedInts } from './shared.js';
import { Control, dismiss, firstHires } from './team.js';

/** Idle workers stay warm this long for the next call. They do not keep the process alive. */
const IDLE_MILLISECONDS = 5000;

/** Under `ulimit -v`: the MiB that a worker reserves for code, in place of 512, and the bytes that it takes in all. */
const [SMALL_CODE_RANGE, WORKER_ADDRESSES] = [32, 144 * 2 ** 20];

/** Workers that have yet to reserve their addresses. */
const starting = new Set<object>();

/** The code of Node's error for a thread that the system would not start. */
export const NO_THREAD = 'ERR_WORKER_INIT_FAILED';

/**
 * A place for one worker, which is started on demand. Each has a pool of its own: in a common one, a worker that
 * fails to start belongs to no task, and the team that needed it waits for ever.
 */
class Seat {
  private pool?: Piscina;
  private last: Promise<unknown> = Promise.resolve();

  constructor(private readonly filename: string) {}

  /** A seat is given up when its team is dismissed, so the last assignment may not quite have ended. */
  run(assignment: Assignment, ports: MessagePort[], signal: AbortSignal): Promise<unknown> {
    const run = (): unknown =>
      signal.aborted || this.started().run(assignment, { transferList: ports as never, signal });
    return (this.last = this.last.then(run, run));
  }

  started(): Piscina {
    if (this.pool?.threads.length) return this.pool;
    // V8 would end the process.
    const room = addressSpaceLeft();
    if (room < (starting.size + 1) * WORKER_ADDRESSES) {
      throw Object.assign(new Error('too little address space is left'), { code: NO_THREAD });
    }
    const pool = new Piscina({
      filename: this.filename,
      minThreads: 1,
      maxThreads: 1,
      idleTimeout: IDLE_MILLISECONDS,
      atomics: 'disabled',
      recordTiming: false,
      resourceLimits: room < Infinity ? { codeRangeSizeMb: SMALL_CODE_RANGE } : undefined,
      // Some of the caller's flags, such as --input-type, stop a worker from loading.
      execArgv: [],
    });
    // The worker takes its task at once, may retire when idle, and is not replaced if it dies.
    pool.options.minThreads = 0;
    // A failure that matters also rejects the task that it hit.
    pool.on('error', () => {});
    starting.add(pool);
    for (const event of ['online', 'exit']) pool.threads[0].once(event, () => starting.delete(pool));
    return (this.pool = pool);
  }
}

/** For each worker module, with the seat that was used last at the end. */
const freeSeats = new Map<string, Seat[]>();

function freeSeatsOf({ href }: URL): Seat[] {
  if (!freeSeats.has(href)) freeSeats.set(href, []);
  return freeSeats.get(href)!;
}

/** Starts a worker ahead of the team that it will lead. */
export function warmUp(worker: URL): void {
  const seat = new Seat(worker.href);
  try {
    seat.started();
    freeSeatsOf(worker).push(seat);
  } catch {
    // The team will try again, and can tell its caller.
  }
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
export async function runTeam<Result, Event>(request: unknown, options: TeamOptions<Event>): Promise<Result> {
  const { worker, threads, signal } = options;
  signal?.throwIfAborted();
  const control = sharedInts(Control.Ready + threads - 1);
  const lines = Array.from({ length: threads - 1 }, () => new MessageChannel());
  const { port1: leader, port2: caller } = new MessageChannel();
  const seats: Seat[] = [];
  const stop = new AbortController();
  setMaxListeners(threads, stop.signal);

  let succeed: (result: Result) => void;
  let fail: (error: unknown) => void;
  const outcome = new Promise<Result>((resolve, reject) => ([succeed, fail] = [resolve, reject]));
  const abort = (): void => fail(signal?.reason);
  const assign = (assignment: Assignment, ports: MessagePort[]): void => {
    const seat = freeSeatsOf(worker).pop() ?? new Seat(worker.href);
    seats.push(seat);
    seat.run(assignment, ports, stop.signal).catch(fail);
  };
  const hire = (wanted: number): void => {
    for (let index = seats.length - 1; index < wanted - 1; index++) {
      const port = lines[index].port2;
      assign({ role: 'crew', control, port, index }, [port]);
    }
  };
  const hear = (notice: Notice): void => {
    try {
      if ('hire' in notice) hire(notice.hire);
      else if ('result' in notice) succeed(notice.result as Result);
      else options.onEvent?.(notice.event as Event);
    } catch (error) {
      fail(error);
    }
  };

  try {
    signal?.addEventListener('abort', abort);
    leader.on('message', hear).on('messageerror', fail!);
    leader.postMessage(request);
    const ports = lines.map((line) => line.port1);
    const hired = options.eager ? firstHires(threads) : 1;
    assign({ role: 'leader', control, ports, hired, caller }, [...ports, caller]);
    hire(hired);
    const result = await outcome;
    weigh(result);
    // The next leader is to get the worker that has compiled a leader's code.
    freeSeatsOf(worker).push(...seats.reverse());
    return result;
  } catch (error) {
    stop.abort();
    throw error;
  } finally {
    dismiss(control);
    signal?.removeEventListener('abort', abort);
    leader.off('message', hear).close();
    // Those that have gone to a worker are not affected.
    for (const line of lines) line.port2.close();
  }
}
