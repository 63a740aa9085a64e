/** The leader's side of the shared mesh: runs kernels and sweeps over it on the team, and grows it between rounds. */
import { countOf, inOrder, ItemList } from '../../threads/items.js';
import { usableMemory } from '../../threads/memory.js';
import { type Operation, type OperationTask, operationTask, type Queue, Scheduler } from '../../threads/scheduler.js';
import type { Task, Team } from '../../threads/team.js';
import { MeshloomError } from '../errors.js';
import { Database } from './database.js';
import { Cell, Stamp } from './layout.js';
import { cellSlots, grown, MOST_CELLS, type Storage, vertexSlots } from './storage.js';

interface Input<Parameters> {
  storage: Storage;
  parameters: Parameters;
}

/** Visits the cell slots from `first` up to `end`, dead ones too, while nothing changes the mesh. */
export type Sweep<Parameters, Result> = Task<Input<Parameters> & { slots: number }, Result>;

/** An operation on queued cells. */
export interface CellOperation extends Operation {
  /** Whether a live cell should be queued at the start. Called while nothing changes the mesh. */
  wants(cell: number): boolean;
  /** A quick way past unwanted cells: the first from `cell` that may be wanted, or `end`. */
  skip?(cell: number, end: number): number;
}

/** An operation in the form in which every thread of a team can find and run it. */
export interface Kernel<Parameters> {
  grain: number;
  seed: Sweep<{ parameters: Parameters; ranked: boolean }, { items: Int32Array; ranks: number[]; cells: number }>;
  apply: OperationTask<Input<Parameters>>;
}

/** The `count` cells that a kernel wants, out of the live `cells` that it did not skip. */
export interface Seeds {
  items: Int32Array[];
  count: number;
  cells: number;
}

/** Cells in one piece of a sweep. */
const SWEEP_BLOCK = 1 << 15;

export function defineSweep<Parameters, Result>(
  name: string,
  create: (database: Database, parameters: Parameters) => (first: number, end: number, block: number) => Result,
): Sweep<Parameters, Result> {
  return {
    name,
    start({ storage, parameters, slots }, member) {
      const visit = create(Database.of(member, storage), parameters);
      const cellAt = (block: number): number => Math.min(block * SWEEP_BLOCK, slots) << Cell.Shift;
      return (block) => visit(cellAt(block), cellAt(block + 1), block);
    },
  };
}

/** @param grain The number of queued cells that is a few milliseconds' work. */
export function defineKernel<Parameters>(
  name: string,
  grain: number,
  create: (database: Database, parameters: Parameters, queue?: Queue) => CellOperation,
): Kernel<Parameters> {
  return {
    grain,
    seed: defineSweep(`${name} seeds`, (database, { parameters, ranked }) => {
      const operation = create(database, parameters);
      const items = new ItemList();
      return (first, end) => {
        const ranks: number[] = [];
        let cells = 0;
        for (let cell = first; cell < end; cell += Cell.Words) {
          if (operation.skip && (cell = operation.skip(cell, end)) === end) break;
          if (database.cells[cell] === Cell.Dead) continue;
          cells++;
          if (!operation.wants(cell)) continue;
          database.list(items, cell);
          if (ranked) ranks.push(database.rankOf(cell));
        }
        return { items: items.drain(), ranks, cells };
      };
    }),
    apply: operationTask(name, ({ storage, parameters }, member, queue) =>
      create(Database.of(member, storage), parameters, queue),
    ),
  };
}

/** For tests: makes small meshes contend and grow as large ones do. */
export interface Stress {
  grain?: number;
  /** False switches the vertex locks off. */
  locking?: boolean;
  /** Reserve nothing ahead, and grow in small steps. */
  tight?: boolean;
}

export interface EngineOptions {
  maxCells: number;
  reproducible?: boolean;
  stress?: Stress;
  /** Called between rounds, with the number of cell slots in use. */
  onRound?: (cells: number) => void;
}

/** The database and the finished mesh together. */
const PEAK_BYTES_PER_CELL = 130;

/** The vertex slots for each cell slot, by dimension. */
const VERTICES_PER_CELL = { 2: 0.6, 3: 0.25 };

/** Slots that threads may hold without using them, for each thread. */
const SLACK = 2048;

export class Engine {
  readonly scheduler: Scheduler;
  /** How often the storage has grown. */
  growths = 0;
  /** Slots that do not count towards the limit until the end: those of a given mesh that may be coarsened. */
  idleSlots = 0;
  private readonly memoryCells: number;

  constructor(
    readonly team: Team,
    public storage: Storage,
    private readonly options: EngineOptions,
  ) {
    this.memoryCells = Math.min(MOST_CELLS, Math.floor(usableMemory(team.size) / PEAK_BYTES_PER_CELL));
    this.scheduler = new Scheduler(team, { ...options.stress, reproducible: options.reproducible });
  }

  /** Whether a test wants a small mesh to be treated as a large one. */
  get isStressed(): boolean {
    return this.options.stress?.grain !== undefined;
  }

  /** Refuses a mesh of this many cells if it passes the user's limit or the machine's. */
  admit(cells: number, estimated = false): void {
    const { maxCells } = this.options;
    if (cells <= Math.min(maxCells, this.memoryCells)) return;
    const need =
      estimated && cells < Infinity ? `about ${Number(cells.toPrecision(2))} cells, which is more than` : 'more than';
    const limit =
      cells > maxCells ? `the limit of ${maxCells} cells` : `the ${this.memoryCells} cells that fit in memory`;
    throw new MeshloomError('LIMIT_REACHED', `the mesh needs ${need} ${limit}`);
  }

  /** Makes room for a mesh of about this many cells, so that it need not be copied once it is large. */
  expect(cells: number): void {
    if (this.options.stress?.tight) return;
    const room = Math.min(2 * cells + SLACK * this.team.size, MOST_CELLS);
    if (room > 1.5 * this.storage.stamps.length) this.growTo(room);
  }

  /** Makes sure of this many slots, for a change that cannot stop halfway. */
  reserve(cells: number, vertices: number): void {
    const need = Math.max(cells, vertices / VERTICES_PER_CELL[this.storage.dimension] + 1);
    this.expect(need);
    while (cells > this.storage.stamps.length || vertices > this.storage.labels.length) this.growTo(need);
  }

  /** @param meanwhile See `Team.map`. */
  sweep<Parameters, Result>(
    sweep: Sweep<Parameters, Result>,
    parameters: Parameters,
    meanwhile?: () => void,
  ): Result[] {
    const slots = cellSlots(this.storage);
    return this.team.map(
      sweep,
      { storage: this.storage, parameters, slots },
      Math.ceil(slots / SWEEP_BLOCK),
      meanwhile,
    );
  }

  /**
   * Applies a kernel to the cells that it wants, and to those that it queues, until none is left.
   * @param most About the most changes to make.
   * @returns The number of changes.
   */
  apply<Parameters>(kernel: Kernel<Parameters>, parameters: Parameters, most = Infinity): number {
    return this.run(kernel, parameters, this.seed(kernel, parameters), most);
  }

  /** The first half of `apply`: finds the cells that a kernel wants. */
  seed<Parameters>(kernel: Kernel<Parameters>, parameters: Parameters): Seeds {
    // The order of the slots depends on which thread took them.
    const ranked = !!this.options.reproducible;
    const blocks = this.sweep(kernel.seed, { parameters, ranked });
    const lists = blocks.map((block) => block.items);
    const ranks = blocks.map((block) => block.ranks);
    return {
      items: ranked ? [inOrder(lists, ranks)] : lists,
      count: countOf(lists),
      cells: blocks.reduce((sum, block) => sum + block.cells, 0),
    };
  }

  /** The second half of `apply`. */
  run<Parameters>(kernel: Kernel<Parameters>, parameters: Parameters, { items }: Seeds, most = Infinity): number {
    return this.scheduler.run(kernel.apply, {
      items,
      grain: kernel.grain,
      input: () => ({ storage: this.storage, parameters }),
      isCurrent: (cell, stamp) => (this.storage.stamps[cell >> Cell.Shift] & Stamp.Count) === stamp,
      grow: () => {
        const slots = this.admitSlots();
        this.growTo(this.options.stress?.tight ? 1.1 * slots + 600 : 3 * slots + SLACK * this.team.size);
      },
      most,
      betweenRounds: () => {
        const slots = this.admitSlots();
        this.options.onRound?.(slots);
      },
    });
  }

  /** Some slots are dead or unused; the exact count is checked on the finished mesh. */
  private admitSlots(): number {
    const slots = cellSlots(this.storage);
    this.admit(0.8 * (slots - this.idleSlots) - SLACK * this.team.size);
    return slots;
  }

  private growTo(cells: number): void {
    const { storage } = this;
    if (storage.stamps.length >= MOST_CELLS) this.admit(Infinity);
    const capacity = Math.min(Math.ceil(cells), MOST_CELLS);
    const vertices = Math.max(capacity * VERTICES_PER_CELL[storage.dimension], 1.2 * vertexSlots(storage) + 128);
    this.storage = grown(storage, capacity, Math.ceil(vertices));
    this.growths++;
  }
}
