/** What every driver does around its phases: timing, progress, the final check and the report. */
import { isDeepStrictEqual } from 'node:util';
import type { Team } from '../../threads/team.js';
import { MeshloomError } from '../errors.js';
import type { Geometry } from '../geometry/geometry.js';
import { cuthillMcKee, type Ordering } from '../mesh/cuthill-mckee.js';
import { Engine, type Stress } from '../mesh/engine.js';
import { extract } from '../mesh/extract.js';
import { checkInvariants } from '../mesh/invariants.js';
import type { Mesh } from '../mesh/mesh.js';
import { renumber } from '../mesh/renumber.js';
import { cellSlots, type Storage } from '../mesh/storage.js';
import { evaluate } from '../quality/evaluate.js';
import { MEASURES } from '../quality/measures.js';
import { survey, type Survey } from '../quality/survey.js';
import type { TargetFinder } from '../recast/target.js';
import type { Shape } from '../recast/ties.js';
import type { MeshResult, PhaseReport, Progress, QualityReport, RunReport, Unmet } from './report.js';
import { ask, type Question } from './options/sampling.js';
import type { Sampled, Settings } from './options/settings.js';

/** What the leader sends to the calling thread while it works. */
export type Notice = Progress | Question;

/** For tests: the engine's stress settings, and the invariant checker after every phase. */
export interface Testing extends Stress {
  check?: boolean;
}

/** What a driver knows of its domain when the mesh is finished. */
export interface Ending {
  /** The geometry or the mesh that the run started from. */
  input: Pick<Geometry, 'names' | 'source'>;
  /** The tag of each feature. */
  tags: ArrayLike<number>;
  notes: string[];
  addedPoints?: number[][];
  /** Adds the cells that were made outside the engine. The report's angles and targets leave them out. */
  join?: (mesh: Mesh) => Mesh;
  /** The area or volume that each region must have, and the relative error allowed. */
  expected?: { sizes: Map<number, number>; tolerance: number };
  /** How many cells under the least angle the input's own sharp angles force, and the least angle among all other cells. */
  forced: () => { cells: number; leastUnforced: number };
}

/** A mesh that is known to get this large needs the crew at once. */
const CELLS_FOR_CREW = 2e5;

const FORCED = 'they lie in sharp corners or narrow gaps of the input';
const STUCK = 'no swap, move, insertion or contraction that was tried improved them';

export class Run {
  /** The smooth surface that the driver put the boundary vertices on, if it did. Second-order nodes go on the same. */
  shape?: Shape;
  /** Where the shapes that the driver cut in want the second-order nodes of their faces. */
  inserted?: TargetFinder;
  private engine?: Engine;
  private readonly phases: PhaseReport[] = [];
  private readonly evaluations: QualityReport['evaluations'] = [];
  private progress: Progress = { phase: '', cells: 0, fraction: 0 };
  private phaseStart = 0;
  private phaseEnd = 0;
  private expectedCells = Infinity;

  constructor(
    readonly team: Team,
    readonly settings: Settings,
    private readonly emit: (notice: Notice) => void = () => {},
    private readonly testing: Testing = {},
  ) {}

  /** Starts the engine on a first mesh. */
  start(storage: Storage): Engine {
    const onRound = (cells: number): void => {
      const share = Math.min(cells / this.expectedCells, 1);
      this.advance({ cells, fraction: this.phaseStart + share * (this.phaseEnd - this.phaseStart) });
    };
    const { maxCells, reproducible } = this.settings;
    const options = { maxCells, reproducible, stress: this.testing, onRound };
    this.engine = new Engine(this.team, storage, options);
    if (cellSlots(storage) >= CELLS_FOR_CREW) this.team.hire();
    this.engine.expect(Math.max(4 * cellSlots(storage), 1e5));
    return this.engine;
  }

  /** Notes an estimate of the final cell count: refuses it at once if it is far too high, and reserves storage. */
  expect(cells: number): void {
    this.engine?.admit(cells, true);
    this.engine?.expect(cells);
    this.expectedCells = cells;
    if (cells >= CELLS_FOR_CREW) this.team.hire();
  }

  /**
   * Runs and times a phase. The time of one that runs inside it counts for that one alone.
   * @param until The fraction of the whole call that is done when the phase ends.
   * @param delaunay Whether the phase leaves a constrained Delaunay mesh, for the tests to check.
   */
  phase<T>(name: string, until: number, body: () => T, { delaunay = false } = {}): T {
    const counts = (): number[] => [
      performance.now() / 1000 - this.times().seconds,
      this.team.parallelSeconds,
      this.engine?.scheduler.rounds ?? 0,
      this.engine?.scheduler.conflicts ?? 0,
      this.engine?.scheduler.deferred ?? 0,
    ];
    [this.phaseStart, this.phaseEnd] = [this.phaseEnd, until];
    this.advance({ phase: name, fraction: this.phaseStart });
    const before = counts();
    const result = body();
    const [seconds, parallelSeconds, rounds, conflicts, deferred] = counts().map((count, i) => count - before[i]);
    this.phases.push({
      name,
      seconds,
      parallelSeconds,
      serialSeconds: seconds - parallelSeconds,
      rounds,
      conflicts,
      deferred,
    });
    const broken = this.testing.check && this.engine ? checkInvariants(this.engine.storage, { delaunay }) : [];
    if (broken.length) throw new MeshloomError('INTERNAL', `after ${name}: ${broken.join('; ')}`);
    return result;
  }

  /** The values of an option that is a function, at x, y, z of each place. */
  sample(option: Sampled, places: Float64Array): Float64Array {
    return ask(this.emit, option, places);
  }

  /** Records the measure that was asked for, if any, on the mesh as it stands. `finish` adds the final state. */
  evaluate(label: string): void {
    const { measure } = this.settings;
    if (measure !== undefined && this.engine) this.evaluations.push({ ...evaluate(this.engine, measure), label });
  }

  /** Checks the mesh, takes it out of the database and reports on it. An invalid mesh never leaves. */
  finish(engine: Engine, ending: Ending): MeshResult {
    const { minAngle, size, threads, renumber: renumbering } = this.settings;
    const { input, tags, join } = ending;
    let ordering: Ordering | undefined;
    const order = (): void => {
      if (renumbering) ordering = this.phase('renumber', 0.96, () => cuthillMcKee(engine.storage));
    };
    const measured = this.phase('check', 0.93, () => survey(engine, { minAngle, size }, order));
    verify(measured, ending);
    const quality = this.quality(engine);
    const names = { regions: {}, boundaries: {}, ...input.names };
    let mesh = this.phase('compact', 0.98, () => extract(engine, tags, names, ordering));
    if (join) mesh = this.phase('join', 1, () => (renumbering ? renumber(join(mesh)) : join(mesh)));
    engine.admit(mesh.regions.length);
    this.advance({ cells: mesh.regions.length, fraction: 1 });
    const { least, greatest, histogram } = measured;
    const report = {
      dimension: mesh.dimension,
      cells: mesh.regions.length,
      vertices: mesh.points.length / mesh.dimension,
      boundaryFaces: mesh.boundary.tags.length,
      threads,
      ...this.times(),
      angles: { least, greatest, histogram },
      unmet: this.unmet(measured, ending),
      ...(quality && { quality }),
      addedPoints: ending.addedPoints ?? [],
      notes: [...new Set([...(input.source?.notes ?? []), ...ending.notes])],
    };
    return { ...mesh, report };
  }

  times(): Pick<RunReport, 'threadsUsed' | 'seconds' | 'phases'> {
    const { phases, team } = this;
    return { threadsUsed: team.used, seconds: phases.reduce((sum, phase) => sum + phase.seconds, 0), phases };
  }

  private quality(engine: Engine): QualityReport | undefined {
    const { measure } = this.settings;
    if (measure === undefined) return undefined;
    const { evaluations } = this;
    const final = this.phase('measure', this.phaseEnd, () => evaluate(engine, measure));
    const last = evaluations.at(-1);
    if (!isDeepStrictEqual(last, { ...final, label: last?.label })) evaluations.push({ ...final, label: 'final' });
    const { name, top } = MEASURES[engine.storage.dimension][measure];
    return { name, top, evaluations };
  }

  private unmet({ sharp, long }: Survey, { forced }: Ending): Unmet[] {
    const { minAngle, size, keepBoundary, script } = this.settings;
    const why = (reason: string): string => (keepBoundary ? 'the boundary was kept as given' : reason);
    const counted = sharp.cells > 0 ? forced() : undefined;
    const targets: Unmet[] = [
      {
        target: 'angle',
        wanted: minAngle,
        ...sharp,
        reason: script ? 'only the steps of the script were run' : why(counted?.cells === sharp.cells ? FORCED : STUCK),
        ...(counted && { forced: counted.cells, leastUnforced: counted.leastUnforced }),
      },
      { target: 'size', wanted: size, ...long, reason: why('no valid point could be inserted in them') },
    ];
    return targets.filter(({ cells }) => cells > 0);
  }

  /** Reports progress that no engine would. */
  advance(update: Partial<Progress>): void {
    const fraction = Math.max(this.progress.fraction, update.fraction ?? 0);
    this.progress = { ...this.progress, ...update, fraction };
    this.emit(this.progress);
  }
}

function verify({ inverted, sizes }: Survey, { expected }: Ending): void {
  if (inverted) throw new MeshloomError('INTERNAL', `the mesh has ${inverted} flat or inverted cells`);
  expected?.sizes.forEach((size, region) => {
    const found = sizes.get(region) ?? 0;
    if (Math.abs(found - size) <= expected.tolerance * size) return;
    throw new MeshloomError('INTERNAL', `the cells of region ${region} fill ${found}, but its boundary holds ${size}`);
  });
}
