/** The first half of adaptation, in either dimension: a size for every vertex, and coarsening down to it. */
import { extentOf } from '../../adapt/extent.js';
import { placeText } from '../../adapt/refusals.js';
import { thin } from '../../coarsen/thin.js';
import type { Improvement } from '../../improve/passes.js';
import type { Goals } from '../../improve/planar/goals.js';
import type { Engine } from '../../mesh/engine.js';
import { Cell, Kind, kindOf } from '../../mesh/layout.js';
import type { Mesh } from '../../mesh/mesh.js';
import { cellSlots, type Storage } from '../../mesh/storage.js';
import { refuseTiny, slopeFor } from '../../sizing/demands.js';
import {
  forCellEdges,
  lengthSquared,
  longestEdges,
  meanEdges,
  placeOfVertex,
  setSizes,
  shortestEdges,
  sizesOf,
} from '../../sizing/edges.js';
import { estimateCells } from '../../sizing/estimate.js';
import { floorSizes } from '../../sizing/floor.js';
import { gradeSizes } from '../../sizing/grading.js';
import { limitIn } from '../../sizing/regions.js';
import type { AskedSizes } from '../sizes/asked.js';
import type { Run } from '../run.js';

/** A vertex stays if the size asked for is between these multiples of its mean edge, or far under them. */
const FITS = [0.9, 1.1];
const FAR_FINER = 0.5;
/** In sizes. The mean edge says nothing of a vertex among stretched cells, so one with such an edge may always go. */
const SHORT_EDGE = 0.3;
/**
 * Vertices that stay are this many sizes apart. That is a little too coarse, and refinement puts back what is needed:
 * its own spacing and shapes are better than any that the old vertices happen to have.
 */
const SPACING = { 2: 1, 3: 1.4 };
/** Vertices that may go are thinned to at least this many times their mean edge. */
const CLEARED = 1.2;
/** A vertex stays if the features nearby allow it no more than this many times its present size. */
const NEAR_FEATURE = 1.1;
/** Where the longest edge is over this many of the shortest, the cells do not show what size the features allow. */
const NEEDLE = 3;
/** A size that comes out under this share of the one asked for is worth a note. */
const MUCH_LESS = 0.5;

export class Resizer {
  private readonly extent: number;
  private readonly mean: Float64Array;
  private readonly shortest: Float64Array;
  /** The size that each vertex has now: its longest edge, for which no given cell is too large. */
  private readonly present: Float64Array;
  /** 1 for each vertex that is to stay: no size is asked for it, or features rule there. */
  private readonly kept: Uint8Array;
  /** The sizes that interpolation can stand for, which refinement starts from. */
  private base: Float64Array = new Float64Array();
  /** Those with every limit and demand, graded. */
  private wanted: Float64Array = new Float64Array();

  /** @param engine Holds `mesh`, just loaded. */
  constructor(
    private readonly run: Run,
    private readonly engine: Engine,
    mesh: Mesh,
    private readonly asked: AskedSizes,
    private readonly notes: string[],
  ) {
    this.extent = extentOf(mesh);
    this.mean = meanEdges(engine.storage);
    this.shortest = shortestEdges(engine.storage);
    this.present = longestEdges(engine.storage);
    this.kept = new Uint8Array(this.mean.length);
    engine.idleSlots = cellSlots(engine.storage);
  }

  /** @returns An estimate of the final cell count. */
  assign(): number {
    const { engine, asked } = this;
    const { demands, onVertices, limits } = asked;
    const given = this.givenSizes();
    this.base = this.graded(onVertices ? this.spread(given, onVertices) : given);
    this.note(
      'sizes that were more than halved, to keep the grading from finer ones nearby',
      (v) => !!onVertices && onVertices[v - 1] < Infinity && this.base[v] < MUCH_LESS * Math.min(given[v], limits.size),
    );
    const cells = estimateCells(engine.storage, limits);
    engine.admit(cells, true);
    const wanted = demands?.preview(engine) ?? this.base.slice();
    forCorners(engine.storage, (v, region) => (wanted[v] = Math.min(wanted[v], limitIn(limits, region))));
    this.wanted = demands ? this.graded(wanted) : wanted;
    this.noteCrowding();
    return cells;
  }

  /** Leaves the vertices with the sizes for refinement to start from, and tells whether any were chosen to go. */
  coarsen(domain: Goals | Improvement): boolean {
    const { engine, wanted, mean, shortest, kept } = this;
    const mayGo = (v: number): boolean => {
      const ratio = wanted[v] / mean[v];
      const misfits = ratio > FAR_FINER && (ratio < FITS[0] || ratio > FITS[1]);
      return !kept[v] && (misfits || shortest[v] < SHORT_EDGE * wanted[v]);
    };
    // A size that is a little finer must still clear some vertices, or the old spacing would survive.
    const sizes = wanted.map((size, v) => (mayGo(v) ? Math.max(size, CLEARED * mean[v]) : size));
    setSizes(engine.storage, sizes);
    const thinning = { mayGo, spacing: SPACING[engine.storage.dimension] };
    const thins = wanted.some((_, v) => mayGo(v)) && thin(engine, domain, thinning).chosen > 0;
    setSizes(engine.storage, this.base);
    return thins;
  }

  /** The size wanted at each vertex where that is over so many times its mean edge, and 0 at the others. */
  coarserThan(factor: number): Float64Array {
    return this.wanted.map((size, v) => (!this.kept[v] && size > factor * this.mean[v] ? size : 0));
  }

  /**
   * Tetrahedra must grow gradually from the boundary's small features. This lowers the sizes to theirs, though never
   * below what the mesh shows well-shaped cells to have, and keeps the vertices that refinement would only have to put back.
   * @param measure Gives the vertices the features' sizes.
   */
  heedFeatures(measure: () => void): void {
    const { engine, base, wanted, present, shortest, kept } = this;
    setSizes(engine.storage, new Float64Array(base.length));
    measure();
    floorSizes(engine.storage, this.extent);
    const shown = (v: number): number => (kept[v] ? present[v] : Math.min(present[v], NEEDLE * shortest[v]));
    const limits = sizesOf(engine.storage).map((size, v) => Math.max(size, shown(v)));
    // Beside a boundary that stays whole, every vertex is a feature.
    for (let v = 1; v < base.length && this.run.settings.keepBoundary; v++) {
      if (kindOf(engine.storage.labels[v]) !== Kind.Free) limits[v] = present[v];
    }
    const graded = this.graded(limits);
    [this.base, this.wanted] = [base, wanted].map((sizes) => sizes.map((size, v) => Math.min(size, graded[v])));
    for (let v = 1; v < base.length; v++) kept[v] ||= +(graded[v] < Math.min(wanted[v], NEAR_FEATURE * present[v]));
    setSizes(engine.storage, this.base);
  }

  private givenSizes(): Float64Array {
    const { asked, mean, kept } = this;
    const { storage } = this.engine;
    const { minSize, resolution } = this.run.settings;
    // As good as no limit, and still fit for interpolation.
    const open = 2 * this.extent;
    const unlimited = new Uint8Array(mean.length);
    forCorners(storage, (v, region) => (unlimited[v] ||= +(limitIn(asked.limits, region) === Infinity)));
    return this.present.map((present, v) => {
      if (v === 0) return 0;
      const own = asked.onVertices?.[v - 1] ?? Infinity;
      if (own < Infinity) return Math.min(Math.max(own, minSize), open);
      if (resolution !== 1) return Math.min(Math.max(mean[v] / resolution, minSize), open);
      if (!unlimited[v] || asked.demands?.rule(storage, v)) return open;
      if (mean[v] < minSize) return Math.min(minSize, open);
      kept[v] = 1;
      return present;
    });
  }

  /** Vertices that must stay may be far nearer to each other than their size. */
  private noteCrowding(): void {
    const { wanted, present, kept } = this;
    const { storage } = this.engine;
    const least = this.run.settings.keepBoundary ? Kind.Facet : Kind.Corner;
    const crowded = new Uint8Array(kept.length);
    forCellEdges(storage, (a, b) => {
      if (kindOf(storage.labels[a]) < least || kindOf(storage.labels[b]) < least) return;
      const gap = Math.sqrt(lengthSquared(storage, a, b));
      for (const v of [a, b]) crowded[v] ||= +(!kept[v] && Math.max(2 * gap, present[v]) < MUCH_LESS * wanted[v]);
    });
    this.note("vertices that hold the boundary's shape, and keep the mesh finer than was asked", (v) => crowded[v] > 0);
  }

  /** Lets the sizes that were asked at vertices spread at their own slope, which must not regrade the rest. */
  private spread(given: Float64Array, onVertices: Float64Array): Float64Array {
    const own = given.map((size, v) => (onVertices[v - 1] < Infinity ? size : Infinity));
    const graded = this.graded(own, slopeFor(this.run.settings.grading));
    refuseTiny(this.engine.storage);
    return graded.map((size, v) => Math.min(size, given[v]));
  }

  private graded(sizes: Float64Array, slope = 1 / this.run.settings.grading): Float64Array {
    const { storage } = this.engine;
    setSizes(storage, sizes);
    gradeSizes(storage, slope);
    return sizesOf(storage);
  }

  private note(what: string, holds: (vertex: number) => boolean): void {
    const found = Int32Array.from(this.mean.keys()).filter((v) => v > 0 && holds(v));
    if (!found.length) return;
    this.notes.push(
      `${what}: ${found.length}, the first at ${placeText(placeOfVertex(this.engine.storage, found[0]))}`,
    );
  }
}

/** Visits each corner of each cell of a mesh that was just loaded, with the cell's region. */
function forCorners(storage: Storage, visit: (vertex: number, region: number) => void): void {
  const { cells, regions, dimension } = storage;
  for (let slot = 0, count = cellSlots(storage); slot < count; slot++) {
    for (let k = 0; k <= dimension; k++) visit(cells[(slot << Cell.Shift) + k], regions[slot]);
  }
}
