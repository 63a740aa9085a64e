/** One level of multigrid coarsening, on a mesh whose vertices are labelled with patches, folds and apexes. */
import type { Improvement } from '../improve/passes.js';
import { qualityOfAngle } from '../improve/shape-quality.js';
import { Database } from '../mesh/database.js';
import type { Engine } from '../mesh/engine.js';
import { Kind, kindOf, Link } from '../mesh/layout.js';
import { Columns } from './columns.js';
import type { Contraction } from './contraction.js';
import { type Flip, flipEdges } from './flips.js';
import { Layers } from './layers.js';
import { Neighbourhood } from './neighbourhood.js';
import { edgeRemover } from './prise.js';
import { contractionOn, type Removal, removeVertices, settle } from './removal.js';
import { Fate, Selection } from './selection.js';
import { Shape } from './shape.js';
import { sparingLayers } from './shelf.js';
import type { Thinned } from './thin.js';

export interface Coarsening {
  directional: boolean;
  keepBoundary: boolean;
  /** In 3D, what swaps and smoothing must respect. */
  solid?: Improvement;
  /** With this, the mesh is thinned to `Point.Size` in place of halving, with no regard for layers or regions' sizes. */
  mayGo?: (vertex: number) => boolean;
}

/** In mean edges: the spacing that is tried first, which takes every second vertex of a lattice, and the limits. */
const SPACING = { first: 1.7, least: 1.3, most: 2.2 };
/** In length scales: leaves edges about one long on average. */
const SIZED_SPACING = 0.68;
const TRIALS = 5;
/** The count of vertices is near enough to its aim within this factor. */
const NEAR = 1.06;
/** A flip of a wall's edge may leave cells as poor as this, which swaps and smoothing then see to. */
const LEAST_AT_FLIP = qualityOfAngle(2);

export class Level {
  readonly shape: Shape;
  private readonly removal: Removal;
  private readonly contraction: Contraction;
  private readonly selection: Selection;
  private readonly layers: Layers;
  private readonly fates: Uint8Array;

  /** Chooses the vertices that stay. */
  constructor(
    private readonly engine: Engine,
    private readonly coarsening: Coarsening,
  ) {
    this.shape = new Shape(engine, !coarsening.mayGo);
    this.removal = { solid: coarsening.solid, shape: this.shape };
    this.contraction = contractionOn(engine, this.removal);
    const { around } = this.contraction;
    this.selection = new Selection(around);
    const { mayGo, directional } = coarsening;
    if (!mayGo) this.selection.measureSizes();
    this.layers = new Layers(around, mayGo ? [] : this.selection.uneven(), this.shape.places, directional);
    const decided = new Uint8Array(around.vertexCount);
    for (const v of this.selection.order) if (this.isHeld(v) || mayGo?.(v) === false) decided[v] = Fate.Stays;
    if (this.layers.lines.length) this.layers.choose(this.selection, decided, SPACING.first);
    if (mayGo) this.selection.choose(decided, SIZED_SPACING);
    this.fates = mayGo ? decided : this.halve(decided);
  }

  /** Removes the others. */
  contract(): Thinned {
    const { engine, layers, shape, fates } = this;
    const chosen = this.selection.order.filter((v) => fates[v] === Fate.Goes);
    const onLines = layers.thin(this.contraction, fates, (v) => this.isHeld(v));
    const left = removeVertices(
      engine,
      chosen.filter((v) => !layers.roots[v] || layers.roots[v] === v),
      {
        ...this.removal,
        specialOf: (contraction, v) => (layers.roots[v] ? new Columns(contraction, layers, shape).at(v) : undefined),
        settle: (contraction, since) => this.settle(contraction, since),
      },
    );
    const stayed = left.reduce((sum, v) => sum + (layers.columns.get(v)?.length ?? 1), onLines.length);
    return { chosen: chosen.length, stayed };
  }

  /** `Layers.roots` for the vertices that are left, as they are numbered when loaded anew; nothing without layers. */
  coarseRoots(): Int32Array | undefined {
    const { lines, roots } = this.layers;
    if (!lines.length) return undefined;
    const around = new Neighbourhood(new Database(this.engine.storage));
    return roots.filter((_, v) => v === 0 || around.isLive(v));
  }

  private isHeld(vertex: number): boolean {
    return this.coarsening.keepBoundary && kindOf(this.engine.storage.labels[vertex]) !== Kind.Free;
  }

  /**
   * Decides the open fates so that about one in 2^dimension stays. How many a spacing keeps depends on how regular the
   * mesh is, so it is found by trial.
   */
  private halve(decided: Uint8Array): Uint8Array {
    const { dimension } = this.engine.storage;
    const open = this.selection.order.filter((v) => decided[v] === Fate.Open);
    let best = { fates: decided, error: Infinity };
    let [low, spacing, high] = [SPACING.least, SPACING.first, SPACING.most];
    for (let trial = 0; trial < TRIALS && best.error > NEAR; trial++) {
      const fates = decided.slice();
      this.selection.choose(fates, spacing);
      const kept = open.reduce((sum, v) => sum + +(fates[v] === Fate.Stays), 0);
      const excess = (kept + 0.5) / (open.length / 2 ** dimension + 0.5);
      const error = Math.max(excess, 1 / excess);
      if (error < best.error) best = { fates, error };
      [low, high] = excess > 1 ? [spacing, high] : [low, spacing];
      const guess = spacing * excess ** (1 / dimension);
      spacing = guess > low && guess < high ? guess : (low + high) / 2;
    }
    return best.fates;
  }

  /** The walls must not move, since the shape is judged from where they were. */
  private settle(contraction: Contraction, since: number): void {
    const { engine, layers, shape } = this;
    const { solid, keepBoundary } = this.coarsening;
    if (solid && !keepBoundary) {
      const columns = new Columns(contraction, layers, shape);
      const removeEdge = edgeRemover(contraction, solid);
      flipEdges(contraction, shape, this.selection.order, (flip: Flip) => {
        if (flip.ends.every((v) => layers.roots[v])) return columns.flip(flip, LEAST_AT_FLIP);
        if (!removeEdge(flip.face & Link.Cell, ...flip.ends, LEAST_AT_FLIP)) return false;
        shape.replace(flip);
        return true;
      });
    }
    const work = (): void => settle(engine, solid && { ...solid, keepBoundary: true }, since);
    if (layers.lines.length) sparingLayers(engine, layers.roots, work);
    else work();
  }
}
