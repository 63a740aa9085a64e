/**
 * The conflict-aware scheduler. Work runs in rounds: the pending items are cut into compact parts, the threads take
 * parts that lie far apart, and whatever met a held lock, left its part's box or outran its part's budget waits for
 * the next round, which cuts elsewhere. When conflicts dominate there are fewer parts, down to one, which cannot fail.
 */
import { Item, ItemList } from './items.js';
import type { VertexLocks } from './locks.js';
import { type Partition, partition } from './partition.js';
import type { Member, Task, Team } from './team.js';

export const enum Outcome {
  /** The item needed nothing, or nothing could be done. */
  Unchanged,
  Changed,
  /** Another thread holds a vertex. The mesh is valid, and the item is tried again later. */
  Conflict,
  /** The storage is full. The item is tried again once it has grown. */
  Full,
}

/** One thread's instance of a kernel. It locks and reads first, and writes only when it can no longer fail. */
export interface Operation {
  readonly locks: VertexLocks;
  /** A quick test without locks: false once the item has ceased to exist. */
  isCurrent(id: number, stamp: number): boolean;
  process(id: number, stamp: number): Outcome;
}

/** Where an operation puts the items that it gives rise to. */
export class Queue {
  readonly own = new ItemList();
  readonly deferred = new ItemList();
  readonly box = new Float64Array(6);

  /** The list for items at a position: the running part's own, or the next round's. */
  listAt(x: number, y: number, z: number): ItemList {
    const box = this.box;
    return x >= box[0] && y >= box[1] && z >= box[2] && x < box[3] && y < box[4] && z < box[5]
      ? this.own
      : this.deferred;
  }
}

interface Round<Input> extends Partition {
  input: Input;
  order: Int32Array;
  locking: boolean;
  leastBudget: number;
}

interface PartResult {
  pending: Int32Array;
  changes: number;
  conflicts: number;
  full: boolean;
}

export type OperationTask<Input> = Task<Round<Input>, PartResult>;

/** Locks are kept from one item to the next, which is likely to need them too, until there are this many. */
const KEPT_LOCKS = 192;

/** Wraps a kernel as a task that any thread of a team can run. */
export function operationTask<Input>(
  name: string,
  create: (input: Input, member: Member, queue: Queue) => Operation,
): OperationTask<Input> {
  return {
    name,
    start(round, member) {
      const queue = member.keep(Queue, () => new Queue());
      const operation = create(round.input, member, queue);
      operation.locks.enabled = round.locking;
      return (piece) => {
        const part = round.order[piece];
        const items = round.items.subarray(round.starts[part], round.starts[part + 1]);
        queue.box.set(round.boxes.subarray(6 * part, 6 * part + 6));
        queue.own.append(items);
        // A part that ran far ahead of its neighbours would leave needles along its border.
        return runPart(operation, queue, Math.max(items.length / Item.Words, round.leastBudget));
      };
    },
  };
}

function runPart(operation: Operation, { own, deferred }: Queue, budget: number): PartResult {
  const locks = operation.locks;
  let changes = 0;
  let conflicts = 0;
  let full = false;
  while (own.head < own.tail) {
    const id = own.words[own.head + Item.Id];
    const stamp = own.words[own.head + Item.Stamp];
    if (operation.isCurrent(id, stamp)) {
      const outcome: Outcome | undefined = full || changes >= budget ? undefined : operation.process(id, stamp);
      if (outcome === Outcome.Changed) changes++;
      else if (outcome !== Outcome.Unchanged) deferred.copy(own.words, own.head);
      if (outcome === Outcome.Conflict) conflicts++;
      if (outcome === Outcome.Full) full = true;
      if (outcome === Outcome.Conflict || locks.count > KEPT_LOCKS) locks.releaseAll();
    }
    own.head += Item.Words;
  }
  locks.releaseAll();
  own.head = own.tail = 0;
  return { pending: deferred.drain(), changes, conflicts, full };
}

export interface Schedule<Input> {
  /** Lists of items to start from. */
  items: Int32Array[];
  /** The number of items that makes a part worth a thread's while. */
  grain: number;
  /** The operation's input, asked for again each round since the storage may have moved. */
  input(): Input;
  /** Runs while no thread works. `full` asks for more storage. Returning false drops what is pending. */
  betweenRounds(full: boolean, changes: number): boolean;
}

/** The most items in a part, in grains: its cells should stay in the processor's cache. */
const LARGEST_PART = 8;
const PARTS_PER_THREAD = 32;

export class Scheduler {
  rounds = 0;
  conflicts = 0;

  /** @param stress For tests: a grain that overrides every operation's, and a switch that disables the locks. */
  constructor(
    readonly team: Team,
    private readonly stress: { grain?: number; locking?: boolean } = {},
  ) {}

  /** Applies an operation until no item is pending, and returns the number of changes. */
  run<Input>(task: OperationTask<Input>, schedule: Schedule<Input>): number {
    const grain = this.stress.grain ?? schedule.grain;
    let pending = schedule.items;
    let mostParts = Infinity;
    let total = 0;
    for (let count; (count = pending.reduce((sum, list) => sum + list.length, 0) / Item.Words) > 0;) {
      const parts = Math.min(mostParts, this.partsFor(count / grain));
      if (parts > 1) this.team.hire();
      const round: Round<Input> = {
        ...partition(pending, parts, this.rounds++),
        input: schedule.input(),
        order: farApart(parts, this.team.size),
        locking: parts > 1 && this.team.size > 1 && this.stress.locking !== false,
        leastBudget: grain,
      };
      const results = this.team.map(task, round, parts);
      const changes = results.reduce((sum, result) => sum + result.changes, 0);
      const conflicts = results.reduce((sum, result) => sum + result.conflicts, 0);
      pending = results.map((result) => result.pending);
      mostParts = conflicts > Math.max(changes, count / 2) ? Math.max(parts / 2, 1) : 2 * parts * LARGEST_PART;
      total += changes;
      this.conflicts += conflicts;
      if (!schedule.betweenRounds(results.some((result) => result.full), total)) break;
    }
    return total;
  }

  private partsFor(grains: number): number {
    const wanted = Math.max(grains / LARGEST_PART, Math.min(grains, PARTS_PER_THREAD * this.team.size), 1);
    return 2 ** Math.floor(Math.log2(wanted));
  }
}

/** Parts that are close in the tree's order are close in space, so deal them out from one stretch for each thread. */
function farApart(parts: number, threads: number): Int32Array {
  const stretches = Math.min(parts, 2 ** Math.ceil(Math.log2(threads)));
  return Int32Array.from(
    { length: parts },
    (_, i) => (i % stretches) * (parts / stretches) + Math.floor(i / stretches),
  );
}
