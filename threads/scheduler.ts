/**
 * The conflict-aware scheduler. Work runs in rounds: the pending items are cut into compact parts, the threads take
 * parts that lie far apart, and whatever met a held lock, left its part's box or outran its part's budget waits for
 * the next round, which cuts elsewhere. When conflicts dominate there are fewer parts, down to one, which cannot fail.
 *
 * A reproducible run cuts the same parts at any thread count, and fences each part in (see locks.ts).
 */
import { countOf, Item, ItemList, keepCurrent } from './items.js';
import type { VertexLocks } from './locks.js';
import { asParts, type Partition, partition } from './partition.js';
import { sharedInts } from './shared.js';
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
  /** Items that met another part's vertex. */
  readonly blocked = new ItemList();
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
  /** The most changes that each part may make. */
  budgets: Int32Array;
  /** If the parts are fenced in, the token of the first. */
  firstToken?: number;
}

interface PartResult {
  blocked: Int32Array;
  deferred: Int32Array;
  /** What the part had not reached when the storage ran out. */
  rest: Int32Array;
  changes: number;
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
        const { firstToken } = round;
        const fenced = firstToken !== undefined && round.locking;
        operation.locks.confine(fenced ? { box: queue.box, token: firstToken - part, firstToken } : undefined);
        return runPart(operation, queue, round.budgets[part]);
      };
    },
  };
}

function runPart(operation: Operation, { own, deferred, blocked }: Queue, budget: number): PartResult {
  const locks = operation.locks;
  let changes = 0;
  for (; own.head < own.tail; own.head += Item.Words) {
    const id = own.words[own.head + Item.Id];
    const stamp = own.words[own.head + Item.Stamp];
    if (!operation.isCurrent(id, stamp)) continue;
    if (changes >= budget) {
      deferred.copy(own.words, own.head);
      continue;
    }
    const outcome = operation.process(id, stamp);
    if (outcome === Outcome.Full) break;
    if (outcome === Outcome.Changed) changes++;
    if (outcome === Outcome.Conflict) blocked.copy(own.words, own.head);
    if (outcome === Outcome.Conflict || locks.count > KEPT_LOCKS) locks.releaseAll();
  }
  locks.releaseAll();
  return { blocked: blocked.drain(), deferred: deferred.drain(), rest: own.drain(), changes };
}

export interface Schedule<Input> {
  /** Lists of items to start from. */
  items: Int32Array[];
  /** The number of items that makes a part worth a thread's while. */
  grain: number;
  /** The operation's input, asked for again each round since the storage may have moved. */
  input(): Input;
  /** Whether an item still exists. Asked while no thread works. */
  isCurrent(id: number, stamp: number): boolean;
  /** Enlarges the storage. */
  grow(): void;
  /** About the most changes to make. What is pending then is dropped. */
  most?: number;
  /** Runs while no thread works. */
  betweenRounds(): void;
}

export interface SchedulerOptions {
  reproducible?: boolean;
  /** For tests: a grain that overrides every operation's. */
  grain?: number;
  /** For tests: false switches the vertex locks off. */
  locking?: boolean;
}

/** The most items in a part, in grains: its cells should stay in the processor's cache. */
const LARGEST_PART = 8;
const PARTS_PER_THREAD = 32;
/** A fence holds up all the work along it, so fenced parts grow with the mesh: their number is a low power of the work. */
const FENCED_PARTS = { factor: 4, power: 0.3 };

/** A new thread first compiles its own kernels, and until then only holds the others up. A short job is best without. */
const SECONDS_BEFORE_HIRING = 1;

export class Scheduler {
  rounds = 0;
  conflicts = 0;
  /** Items that waited for a later round for any other reason. */
  deferred = 0;
  private nextToken = -1;

  constructor(
    readonly team: Team,
    private readonly options: SchedulerOptions = {},
  ) {}

  /** Applies an operation until no item is pending, and returns the number of changes. */
  run<Input>(task: OperationTask<Input>, schedule: Schedule<Input>): number {
    const grain = this.options.grain ?? schedule.grain;
    // Whether a part saw that another had ended an item depends on timing. What is left of them does not.
    const settled = (list: Int32Array): Int32Array =>
      this.options.reproducible ? keepCurrent(list, schedule.isCurrent) : list;
    let pending = schedule.items;
    let mostParts = Infinity;
    let total = 0;
    const { most = Infinity } = schedule;
    for (let count; total < most && (count = countOf(pending)) > 0;) {
      const parts = Math.min(mostParts, this.partsFor(count / grain));
      if (parts > 1 && this.team.parallelSeconds > SECONDS_BEFORE_HIRING) this.team.hire();
      const cut = partition(pending, parts, this.rounds++, this.team);
      const results = this.runRound(task, schedule, cut, grain, most - total);
      const blocked = results.map((result) => settled(result.blocked));
      const deferred = results.map((result) => settled(result.deferred));
      const changes = results.reduce((sum, result) => sum + result.changes, 0);
      const conflicts = countOf(blocked);
      pending = [...blocked, ...deferred];
      mostParts = conflicts > Math.max(changes, count / 2) ? Math.max(parts / 2, 1) : 2 * parts * LARGEST_PART;
      total += changes;
      this.conflicts += conflicts;
      this.deferred += countOf(deferred);
      schedule.betweenRounds();
    }
    return total;
  }

  /** When the storage runs out it grows and the parts go on where they stopped, so the result is as if it had not. */
  private runRound<Input>(
    task: OperationTask<Input>,
    schedule: Schedule<Input>,
    cut: Partition,
    grain: number,
    most: number,
  ): PartResult[] {
    const { team, options } = this;
    const parts = cut.starts.length - 1;
    // A part that ran far ahead of its neighbours would leave needles along its border.
    const budgets = sharedInts(parts);
    const share = Math.min((most * Item.Words) / cut.items.length, 1);
    for (let i = 0; i < parts; i++) {
      const items = (cut.starts[i + 1] - cut.starts[i]) / Item.Words;
      budgets[i] = share < 1 ? Math.ceil(share * items) : Math.max(items, grain);
    }
    const order = farApart(parts, team.hired);
    const locking = parts > 1 && (team.size > 1 || !!options.reproducible) && options.locking !== false;
    const firstToken = options.reproducible ? this.nextToken : undefined;
    this.nextToken -= parts;
    const results = Array.from(order, (): PartResult[] => []);
    for (;;) {
      const round = { ...cut, input: schedule.input(), order, locking, budgets, firstToken };
      team.map(task, round, parts).forEach((result, piece) => results[order[piece]].push(result));
      const latest = results.map((list) => list.at(-1)!);
      if (latest.every(({ rest }) => rest.length === 0)) return results.flat();
      schedule.grow();
      latest.forEach(({ changes }, part) => (budgets[part] -= changes));
      cut = { ...asParts(latest.map(({ rest }) => rest)), boxes: cut.boxes };
    }
  }

  private partsFor(grains: number): number {
    const wanted = this.options.reproducible
      ? Math.min(grains, FENCED_PARTS.factor * grains ** FENCED_PARTS.power)
      : Math.max(grains / LARGEST_PART, Math.min(grains, PARTS_PER_THREAD * this.team.hired));
    return 2 ** Math.floor(Math.log2(Math.max(wanted, 1)));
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
