/**
 * The threads of one call. The leader runs the whole job as plain synchronous code, and opens pieces of it to the
 * crew with `map`. Pieces are handed out through shared memory, so the leader never waits for a thread to start.
 */
import { availableParallelism } from 'node:os';
import { type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { sharedInts } from './shared.js';

/** The words of the team's shared control array. */
export const enum Control {
  /** Counts the jobs posted; the crew sleeps on it. */
  Posted = 0,
  Dismissed = 1,
  /** From here, one word for each of the crew: set once it listens. */
  Ready = 2,
}

const enum Tally {
  Taken = 0,
  Finished = 1,
}

/** What a thread keeps from one job of a call to the next. */
export class Member {
  private readonly kept = new Map<unknown, unknown>();

  /** @param id From 1, which is the leader. */
  constructor(readonly id: number) {}

  keep<T>(key: unknown, make: () => T): T {
    if (!this.kept.has(key)) this.kept.set(key, make());
    return this.kept.get(key) as T;
  }
}

/** Work that comes in numbered pieces. Every thread finds it by `name`; its input and results are plain data. */
export interface Task<Input, Result> {
  name: string;
  start(input: Input, member: Member): (piece: number) => Result;
}

export type AnyTask = Task<never, unknown>;

interface Job {
  task: string;
  input: unknown;
  pieces: number;
  tally: Int32Array;
}

/** How many of a team work from the start. A thread compiles its own kernels, which pays only if it has a core. */
export const firstHires = (threads: number): number => Math.min(threads, availableParallelism());

/** The threads beyond the cores join one at a time, each after this much more shared work. */
const SECONDS_PER_EXTRA_THREAD = 2.5;

export class Team {
  /** The time spent in jobs that were open to every thread. */
  parallelSeconds = 0;
  private readonly leader = new Member(1);
  /** The crew that have finished a piece. */
  private readonly contributors = new Set<MessagePort>();

  /**
   * With no arguments, the team is the calling thread alone.
   * @param asked The threads that have been started, the leader included.
   * @param ask Asks for more to be started, up to this many in all.
   */
  constructor(
    private readonly control: Int32Array = sharedInts(Control.Ready),
    private readonly ports: MessagePort[] = [],
    private asked = 1,
    private readonly ask: (threads: number) => void = () => {},
  ) {}

  get size(): number {
    return this.ports.length + 1;
  }

  /** The threads that have been started or asked for, the leader included. */
  get hired(): number {
    return this.asked;
  }

  /** The leader, and the threads that have finished at least one piece. */
  get used(): number {
    return this.contributors.size + 1;
  }

  /** Asks for the crew to be started, up to this many threads in all. They join when they are ready. */
  hire(threads = firstHires(this.size)): void {
    const wanted = Math.min(threads, this.size);
    if (wanted > this.asked) this.ask((this.asked = wanted));
  }

  /** Starts the whole crew, and blocks until it listens. */
  assemble(): void {
    this.hire(this.size);
    this.ports.forEach((_, i) => Atomics.wait(this.control, Control.Ready + i, 0));
  }

  /**
   * Runs every piece of a task, on any of the threads, and returns the results in order.
   * @param meanwhile Serial work that the leader does first, while the crew starts on the pieces. It opens no other job.
   */
  map<Input, Result>(task: Task<Input, Result>, input: Input, pieces: number, meanwhile?: () => void): Result[] {
    const extra = Math.floor(this.parallelSeconds / SECONDS_PER_EXTRA_THREAD);
    if (extra && this.hired < this.size) this.hire(firstHires(this.size) + extra);
    let began = performance.now();
    const tally = sharedInts(2);
    const job: Job = { task: task.name, input, pieces, tally };
    const idle = new Set(this.ports.keys());
    const invite = (): void => {
      const before = idle.size;
      for (const i of idle) {
        if (this.size - idle.size >= pieces) break;
        if (!Atomics.load(this.control, Control.Ready + i)) continue;
        this.ports[i].postMessage(job);
        idle.delete(i);
      }
      if (idle.size < before) wake(this.control);
    };

    const results = new Array<Result>(pieces);
    let expected = pieces;
    let ownPieces = 0;
    try {
      invite();
      if (meanwhile) {
        meanwhile();
        began = performance.now();
      }
      ownPieces = 1;
      work(job, task, this.leader, (piece, result) => {
        results[piece] = result;
        invite();
      });
    } catch (error) {
      // The leader's own piece is lost and no more are handed out, but the crew must be at rest before it goes on.
      expected = Math.min(Atomics.exchange(tally, Tally.Taken, pieces), pieces) - ownPieces;
      throw error;
    } finally {
      this.gather(tally, expected, results);
    }
    if (pieces > 1) this.parallelSeconds += (performance.now() - began) / 1000;
    return results;
  }

  /** A thread that fails never finishes its piece; the pool then terminates the leader too. */
  private gather(tally: Int32Array, expected: number, results: unknown[]): void {
    for (let finished; (finished = Atomics.load(tally, Tally.Finished)) < expected;) {
      Atomics.wait(tally, Tally.Finished, finished);
    }
    for (const port of this.ports) {
      for (let reply; (reply = receiveMessageOnPort(port));) {
        results[reply.message.piece] = reply.message.result;
        this.contributors.add(port);
      }
    }
  }
}

function wake(control: Int32Array): void {
  Atomics.add(control, Control.Posted, 1);
  Atomics.notify(control, Control.Posted);
}

function work<Input, Result>(
  { input, pieces, tally }: Job,
  task: Task<Input, Result>,
  member: Member,
  deliver: (piece: number, result: Result) => void,
): void {
  let run: ((piece: number) => Result) | undefined;
  for (let piece; (piece = Atomics.add(tally, Tally.Taken, 1)) < pieces;) {
    run ??= task.start(input as Input, member);
    deliver(piece, run(piece));
    Atomics.add(tally, Tally.Finished, 1);
  }
  Atomics.notify(tally, Tally.Finished);
}

/** The life of one of the crew: works on the leader's jobs until the team is dismissed. */
export function serve(control: Int32Array, port: MessagePort, index: number, tasks: AnyTask[]): void {
  const member = new Member(index + 2);
  Atomics.store(control, Control.Ready + index, 1);
  Atomics.notify(control, Control.Ready + index);
  for (;;) {
    const posted = Atomics.load(control, Control.Posted);
    if (Atomics.load(control, Control.Dismissed)) return;
    const job: Job | undefined = receiveMessageOnPort(port)?.message;
    if (!job) {
      Atomics.wait(control, Control.Posted, posted);
      continue;
    }
    const task = tasks.find(({ name }) => name === job.task);
    if (!task) throw new Error(`no task is named ${job.task}`);
    work(job, task, member, (piece, result) => port.postMessage({ piece, result }));
  }
}

export function dismiss(control: Int32Array): void {
  Atomics.store(control, Control.Dismissed, 1);
  wake(control);
}
