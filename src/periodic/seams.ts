/** The passes of triangle refinement, with what the leader does between them to keep periodic sides alike, if there are any. */
import { PARAMETER } from '../delaunay/planar/boundary.js';
import { MeshloomError } from '../errors.js';
import { Curve, Curves, type CurveTable } from '../geometry/planar/curves.js';
import { placeOf } from '../geometry/planar/outline.js';
import { swapTriangles } from '../improve/planar/swaps.js';
import type { Engine } from '../mesh/engine.js';
import { Cell, featureOf, Kind, kindOf, Point, SIDE } from '../mesh/layout.js';
import type { Mesh, RawLink } from '../mesh/mesh.js';
import { alignPairs, withLinks } from '../mesh/periodic.js';
import { cellSlots, vertexSlots } from '../mesh/storage.js';
import { refineFurther, refineShapes, refineSizes, type Targets } from '../refine/triangle-passes.js';
import { slopeFor, unseal } from '../sizing/demands.js';
import { setSizes, sizeAt, sizesOf } from '../sizing/edges.js';
import { gradeSizes } from '../sizing/grading.js';
import { limitIn, type Limits } from '../sizing/regions.js';
import { mirrorSides } from './mirror.js';

/** A size is handed across a seam if it is under this share of the one there. */
const SMALLER = 0.98;

/** A curve of a link's first side, and its image. */
interface Twins {
  curves: [number, number];
  link: RawLink;
}

export class Seams {
  private readonly curves: Curves;
  private readonly twins: Twins[] = [];

  /** Makes twins agree on where and how they may be split. */
  constructor(
    private readonly engine: Engine,
    { curves, tags, links }: { curves: CurveTable; tags: ArrayLike<number>; links: RawLink[] },
    private readonly settings: { resolution: number; grading: number },
  ) {
    this.curves = new Curves(curves);
    curves.originals?.forEach((original, curve) => {
      if (original < 0 || original === curve) return;
      this.twins.push({ curves: [original, curve], link: links.find((link) => link.tags[1] === tags[curve])! });
    });
    for (const { curves: pair } of this.twins) {
      for (const word of [Curve.StartReach, Curve.EndReach, Curve.SplitFrom, Curve.SplitTo]) {
        const value = (word === Curve.SplitTo ? Math.min : Math.max)(...pair.map((c) => this.curves.get(c, word)));
        for (const curve of pair) this.curves.set(curve, word, value);
      }
    }
  }

  /** Must be the first refinement. */
  refineShapes(targets: Targets): void {
    const { wallSizes } = targets;
    for (const { curves } of this.twins) {
      if (wallSizes) wallSizes[curves[0]] = wallSizes[curves[1]] = Math.min(wallSizes[curves[0]], wallSizes[curves[1]]);
    }
    refineShapes(this.engine, targets);
    this.mirror(targets, false);
  }

  refineSizes(targets: Targets, cells: number): void {
    const { resolution, grading } = this.settings;
    this.shareSizes(targets, 1 / Math.max(resolution, grading));
    refineSizes(this.engine, targets, cells);
    this.mirror(targets, true);
  }

  refineFurther(targets: Targets): number {
    this.shareSizes(targets, slopeFor(this.settings.grading));
    return refineFurther(this.engine, targets) + this.mirror(targets, true);
  }

  /** Puts each vertex of a second side on its partner's image, to the last bit. */
  align(): void {
    if (!this.twins.length) return;
    alignPairs(this.engine.storage.points, 1 << Point.Shift, this.pairs());
    this.engine.apply(swapTriangles, 'insphere');
  }

  /** Ends all splitting of the sides, for improvement. Their vertices never slide. */
  hold(): void {
    for (const curve of this.twins.flatMap(({ curves }) => curves)) this.curves.forbidSplits(curve);
  }

  /**
   * Refines until each side has the other's vertices, and returns the number of changes.
   * @param bySize Whether the vertices have sizes, which are then met too.
   */
  private mirror(targets: Targets, bySize: boolean): number {
    for (let changes = 0; this.twins.length;) {
      const vertices = this.verticesOnCurves();
      const lacking = new Map<number, Float64Array>();
      for (const { curves } of this.twins) {
        curves.forEach((curve, k) => {
          const parameters = [...vertices.get(curves[1 - k])!.keys()].filter((t) => !vertices.get(curve)!.has(t));
          if (parameters.length) lacking.set(curve, Float64Array.from(parameters).sort());
        });
      }
      if (!lacking.size) return changes;
      const made = this.engine.apply(mirrorSides, { ...targets, bySize, band: Infinity, stride: 1, lacking });
      if (!made) this.giveUp(lacking);
      changes += made;
    }
    return 0;
  }

  /** Lowers the sizes until they are equal across the seams, and grow from there by at most `slope`. */
  private shareSizes(limits: Limits, slope: number): void {
    if (!this.twins.length) return;
    const { storage } = this.engine;
    const pairs = this.pairs().flatMap(({ pairs }) => pairs);
    const caps = this.regionLimits(limits);
    for (;;) {
      const sizes = sizesOf(storage);
      const sizeOf = (v: number): number => Math.min(sizes[v], caps.get(v) ?? limits.size);
      const lower = [...pairs.keys()].filter((i) => sizeOf(pairs[i ^ 1]) < SMALLER * sizeOf(pairs[i]));
      if (!lower.length) return;
      // Only what comes across spreads, since the sizes that are there may be meant to grow faster.
      setSizes(
        storage,
        sizes.map(() => Infinity),
      );
      for (const i of lower) {
        storage.points[sizeAt(pairs[i])] = Math.min(storage.points[sizeAt(pairs[i])], sizeOf(pairs[i ^ 1]));
      }
      gradeSizes(storage, slope);
      setSizes(
        storage,
        sizesOf(storage).map((size, v) => Math.min(size, sizes[v])),
      );
      unseal(storage, sizes);
    }
  }

  /** For each periodic curve, its vertices by their parameters. */
  private verticesOnCurves(): Map<number, Map<number, number>> {
    const { curves, engine } = this;
    const { labels, points } = engine.storage;
    const vertices = new Map<number, Map<number, number>>();
    for (const curve of this.twins.flatMap(({ curves }) => curves)) {
      const [last, start, end] = [Curve.Last, Curve.Start, Curve.End].map((word) => curves.get(curve, word));
      vertices.set(curve, new Map<number, number>().set(0, start + 1).set(last, end + 1));
    }
    for (let v = 1, count = vertexSlots(engine.storage); v < count; v++) {
      if (kindOf(labels[v]) !== Kind.Segment) continue;
      vertices.get(featureOf(labels[v]))?.set(points[(v << Point.Shift) + PARAMETER], v);
    }
    return vertices;
  }

  /** The partners on each two twins, which must be mirrored. */
  private pairs(): (RawLink & { pairs: number[] })[] {
    const vertices = this.verticesOnCurves();
    return this.twins.map(({ curves: [original, image], link }) => ({
      ...link,
      pairs: [...vertices.get(original)!].flatMap(([t, v]) => [v, vertices.get(image)!.get(t)!]),
    }));
  }

  /** The least limit of the regions at each vertex of the outer boundary, if regions have limits. */
  private regionLimits(limits: Limits): Map<number, number> {
    const caps = new Map<number, number>();
    if (!limits.regionSizes) return caps;
    const { storage } = this.engine;
    const { cells, regions } = storage;
    for (let cell = 0, end = cellSlots(storage) << Cell.Shift; cell < end; cell += Cell.Words) {
      for (let face = 0; face < 3 && cells[cell] !== Cell.Dead; face++) {
        if (cells[cell + Cell.Links + face] >= 0) continue;
        const limit = limitIn(limits, regions[cell >> Cell.Shift]);
        for (const k of [0, 1]) {
          const v = cells[cell + SIDE[4 * face + k]];
          caps.set(v, Math.min(limit, caps.get(v) ?? limit));
        }
      }
    }
    return caps;
  }

  private giveUp(lacking: Map<number, Float64Array>): never {
    const [[curve, [t]]] = lacking;
    this.curves.moveTo(curve, t);
    const place = placeOf(this.curves.x, this.curves.y);
    const cause = 'the boundary there is too fine for its coordinates';
    throw new MeshloomError('LIMIT_REACHED', `a periodic side cannot take its partner's vertex at ${place}: ${cause}`);
  }
}

/** Keeps the vertices of a given mesh's periodic sides as they are. */
export function holdSides(table: CurveTable, tags: number[], links: RawLink[]): void {
  const held = new Set(links.flatMap((link) => link.tags));
  const curves = new Curves(table);
  table.originals = Int32Array.from(tags, (tag, curve) => (held.has(tag) ? curve : -1));
  for (const curve of table.originals) if (curve >= 0) curves.forbidSplits(curve);
}

/** The finished mesh with its pairs. Sides that do not match never leave. */
export function linkSides<M extends Mesh>(mesh: M, links: RawLink[]): M {
  return withLinks(mesh, links.length ? links : undefined, (tags) => {
    throw new MeshloomError('INTERNAL', `the vertices of the periodic sides ${tags} do not match`);
  });
}

/** `Seams.align`, for a linked mesh that was put together outside the engine. */
export function alignSides<M extends Mesh>(mesh: M): M {
  alignPairs(mesh.points, 2, mesh.periodic ?? []);
  return mesh;
}
