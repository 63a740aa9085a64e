/**
 * The order of adaptation. The mesh is first brought to the metric's long size alone, and the stretching is then
 * doubled level by level. A level splits the edges along the short axis, so its vertices inherit the columns that the
 * level before had lined up; no smoothing could find them at a stretching of 1,000.
 */
import { sharedBytes } from '../../threads/shared.js';
import { Curve, Curves } from '../geometry/planar/curves.js';
import type { Engine, Kernel } from '../mesh/engine.js';
import { collapseEdges } from './collapse.js';
import type { Domain, MetricField } from './field.js';
import { LONGEST, type Space } from './gauge.js';
import { smoothVertices } from './smooth.js';
import { splitEdges, type Splitting } from './split.js';
import { swapEdges } from './swap.js';

/** A level has two rounds, and more while they change this share of the vertices or split an edge over `FAR_TOO_LONG`. */
const LEAST_ROUNDS = 2;
const UNSETTLED = 0.16;
const FAR_TOO_LONG = 3;
/** The further rounds of all levels together: enough to halve an edge down to the rounding of its coordinates. */
const SPARE_ROUNDS = 80;
/** The most rows of vertices that make way for a bent wall in a round. */
const CLEARINGS = 6;
/** Passes of smoothing in a round. */
const SMOOTHINGS = 3;
/** Rounds in the whole metric, and then the most that polish. Those go on while the faults fall to this share. */
const LAST_ROUNDS = 4;
const POLISHINGS = 8;
const PROGRESS = 0.97;
/** A vertex whose edges are shorter than this on average is one too many. */
const CROWDED = 0.88;

export class Adaptation {
  private pass = 0;
  private readonly lastPasses = new Map<string, number>();
  private readonly isBent: boolean;
  private spareRounds = SPARE_ROUNDS;
  private readonly twins: Uint8Array;

  constructor(
    private readonly engine: Engine,
    private readonly field: MetricField,
    private readonly domain: Domain,
  ) {
    const curves = new Curves(domain.curves);
    this.twins = twinCurves(curves);
    this.isBent = this.twins.some((_, curve) => !curves.isStraight(curve));
  }

  /** Brings the mesh to the metric, roughly. */
  stretch(): void {
    const { field } = this;
    for (let most = 1; ;) {
      this.level(most);
      const { stretching } = field.findings;
      if (stretching <= 1.1 * most) return;
      // Doublings that end on the greatest stretching leave its edges at length 1.
      most = stretching / 2 ** Math.max(Math.ceil(Math.log2(stretching / most) - 0.2) - 1, 0);
    }
  }

  /** Brings as many edges as it can into range, and the angles in the metric up to a target. */
  finish(minAngle: number): void {
    const goal = Math.sin((minAngle * Math.PI) / 180);
    this.lastPasses.clear();
    for (let round = 0; round < LAST_ROUNDS; round++) {
      this.update();
      this.split(LONGEST);
      this.collapse(CROWDED);
      this.smooth();
    }
    for (let round = 0, before = Infinity; round < POLISHINGS; round++) {
      this.update();
      const faults = this.engine.seed(smoothVertices, { ...this.space(0), goal }).count;
      if (!faults) return;
      if (faults > PROGRESS * before) break;
      before = faults;
      this.lastPasses.clear();
      this.split(LONGEST);
      this.collapse(0);
      this.polish(goal);
    }
    this.split(LONGEST);
    this.splitBentWalls();
    // The metric at a vertex that has moved is only interpolated, so it is looked up again after each.
    for (let round = 0; round < 2; round++) {
      this.polish(goal);
      this.update();
    }
  }

  private level(mostStretching: number): void {
    const { field } = this;
    for (let round = 1; round <= LEAST_ROUNDS || this.spareRounds-- > 0; round++) {
      field.update(mostStretching, true, this.pass);
      const far = this.split(FAR_TOO_LONG);
      const steep = mostStretching > 1 ? this.split(LONGEST, 'steep') : 0;
      const changes = steep + this.split(LONGEST) + this.collapse(CROWDED);
      this.smooth();
      if (round >= LEAST_ROUNDS && !far && changes < UNSETTLED * field.findings.vertices) return;
    }
  }

  private update(): void {
    this.field.update(Infinity, false, this.pass);
  }

  private split(longest: number, edges: Splitting['edges'] = 'all'): number {
    this.field.reserve();
    const splits = this.apply(splitEdges, { longest, edges });
    if (splits) this.swap();
    return splits;
  }

  private collapse(crowded: number): number {
    const collapses = this.apply(collapseEdges, { crowded, twins: this.twins });
    this.splitBentWalls();
    if (collapses) this.swap();
    return collapses;
  }

  /** Removes the vertices in their way, and splits them before smoothing can move another there. */
  private splitBentWalls(): void {
    for (let i = 0; this.isBent && i < CLEARINGS; i++) {
      this.apply(collapseEdges, { crowded: 0, twins: this.twins });
      if (!this.split(LONGEST, 'walls')) return;
    }
  }

  private smooth(): void {
    for (let i = 0; i < SMOOTHINGS; i++) this.apply(smoothVertices, {});
    this.swap();
  }

  private polish(goal: number): void {
    for (let i = 0; i < 2; i++) if (this.apply(smoothVertices, { goal })) this.swap();
  }

  private swap(): void {
    this.apply(swapEdges, {});
  }

  /** Runs a kernel on what was touched since it last ran with the same plan. */
  private apply<Plan extends Space>(kernel: Kernel<Plan>, plan: Omit<Plan, keyof Space>): number {
    const key = kernel.apply.name + JSON.stringify({ ...plan, twins: undefined });
    const space = this.space(this.lastPasses.get(key) ?? 0);
    this.lastPasses.set(key, space.pass);
    return this.engine.apply(kernel, { ...space, ...plan } as Plan);
  }

  private space(since: number): Space {
    return { ...this.domain, ...this.field.tensors, pass: ++this.pass, since };
  }
}

function twinCurves(curves: Curves): Uint8Array {
  const keys = Array.from({ length: curves.table.records.length / Curve.Words }, (_, curve) =>
    [curves.get(curve, Curve.Start), curves.get(curve, Curve.End)].sort().join(),
  );
  const counts = new Map<string, number>();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  const twins = sharedBytes(keys.length);
  keys.forEach((key, curve) => (twins[curve] = +(counts.get(key)! > 1)));
  return twins;
}
