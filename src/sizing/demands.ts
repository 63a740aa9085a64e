/**
 * Sizes that are asked for by place: by a function, at points, on walls and round regions. Interpolation between
 * vertices cannot stand for them in a coarse mesh, so the mesh is refined in rounds, and they are looked up anew in each.
 */
import { setRegular } from '../delaunay/planar/regular.js';
import { MeshloomError } from '../errors.js';
import { Database } from '../mesh/database.js';
import type { Engine } from '../mesh/engine.js';
import { Cell, FACE, Link, Point, SIDE } from '../mesh/layout.js';
import { triangleArea } from '../mesh/shapes.js';
import { cellSlots, type Storage, vertexSlots } from '../mesh/storage.js';
import type { Cloud } from './cloud.js';
import { lengthSquared, longestEdges, placeOfVertex, setSizes, sizeAt, sizesOf } from './edges.js';
import { estimateCells, UNIT_CELL } from './estimate.js';
import { gradeSizes, isGraded } from './grading.js';
import { Prober, type Sampler } from './probes.js';
import type { Limits } from './regions.js';

export interface Demand {
  sample?: Sampler;
  cloud?: Cloud;
  /** The limit on each feature's walls, or Infinity. */
  wallSizes?: Float64Array;
  /** Limits that spread from a region to its neighbours. Inside it, refinement heeds `Limits`. */
  regionSizes?: Map<number, number>;
  size: number;
  minSize: number;
  /** The most that a size grows over a unit of distance. */
  slope: number;
}

/** In one round a vertex's size falls no lower than its longest edge over this. */
const STEP = 3;
/** The rounds end when no size falls under this share of the one that is met: at first, and after each last touch. */
const SETTLED = [0.9, 0.75, 0.6];
/** Enough to come down to the rounding of the coordinates, and then to follow a thin line of fine sizes. */
const MOST_ROUNDS = 100;
/** Cells under this share of their coordinates could not be given a shape. */
export const FINEST = 2 ** -38;
/** The sizes behind a wall are greater, so an edge twice as long as asked could pass unless its ends had less. */
const ON_WALL = { 2: 0.8, 3: 1 };
/** Each wall comes to at least this many cells, as they grow away from it. */
const CELLS_PER_WALL = { 2: 2, 3: 4 };

/**
 * How fast a size that was asked for may grow. A cell is judged by the mean of its corners' sizes, so at a slope near 1
 * cells of any size would pass beside a fine point.
 */
export const slopeFor = (grading: number): number => Math.min(1 / grading, 0.5);

export class Demands {
  private readonly prober?: Prober;

  constructor(private readonly demand: Demand) {
    const { sample, slope, size, minSize } = demand;
    if (sample) this.prober = new Prober((places) => sample(places).map((h) => Math.max(h, minSize)), slope, size);
  }

  /** Whether the demands alone give a vertex its size, be that greater or less than it was. */
  rule(storage: Storage, v: number): boolean {
    const { sample, cloud } = this.demand;
    return !!sample || !!cloud?.covers(placesOf(storage, [v]), 0);
  }

  /** The sizes as the demands would make them, within those that the vertices hold. Refuses them if they need far too many cells. */
  preview(engine: Engine): Float64Array {
    const { storage } = engine;
    const before = sizesOf(storage);
    const asked = this.ask(engine, longestEdges(storage), new Float64Array());
    setSizes(storage, before);
    return asked.map((h, v) => Math.min(h, before[v]));
  }

  /**
   * Refines a mesh that meets its vertices' sizes until it meets the demands too. The vertices then hold both.
   * @param refine Refines to the vertices' sizes, and returns the number of changes.
   */
  meet(engine: Engine, limits: Limits, refine: () => number): void {
    const { size } = this.demand;
    const base = sizesOf(engine.storage);
    const isOld = longestEdges(engine.storage);
    let asked: Float64Array = new Float64Array();
    for (let round = 0, touches = 0, stuck = false; ; round++) {
      const { storage } = engine;
      const longest = longestEdges(storage);
      const met = sizesOf(storage);
      asked = this.ask(engine, longest, asked);
      // A new vertex has only interpolated its size, which may be from fine walls on both sides of it.
      const wanted = asked.map((h, v) => (isOld[v] > 0 ? Math.min(h, base[v]) : h < Infinity ? h : met[v]));
      setSizes(storage, wanted);
      const settled = SETTLED[Math.min(touches, SETTLED.length - 1)];
      const falls = (h: number, v: number): boolean => h > 0 && h < settled * Math.min(met[v], size);
      if (round === MOST_ROUNDS || !wanted.some(falls)) return;

      let held = false;
      for (let v = 1; v < met.length && !stuck; v++) {
        const least = Math.min(met[v], longest[v] / STEP);
        if (least <= wanted[v]) continue;
        storage.points[sizeAt(v)] = least;
        held = true;
      }
      if (!held) touches++;
      if (storage.dimension === 2) unseal(storage, met);
      const cells = estimateCells(storage, limits);
      engine.admit(cells, true);
      engine.expect(cells);
      // Edges that may not be split would hold their vertices' sizes up for ever.
      stuck = refine() === 0;
    }
  }

  /**
   * The graded size that the demands ask of each vertex, or 0 for one that no cell has. The vertices are left with it.
   * @param known What they asked in the round before.
   */
  private ask(engine: Engine, longest: Float64Array, known: Float64Array): Float64Array {
    const { storage } = engine;
    const fresh = new Uint8Array(longest.length);
    for (let v = 1; v < fresh.length; v++) {
      fresh[v] = +(longest[v] > 0 && !known[v]);
      storage.points[sizeAt(v)] = known[v] || Infinity;
    }
    this.lower(engine, fresh);
    if (!isGraded(storage, this.demand.slope)) gradeSizes(storage, this.demand.slope);
    return sizesOf(storage).map((h, v) => (longest[v] > 0 ? h : 0));
  }

  /** Lowers the sizes of the fresh vertices, and of others near a spot that a probe finds. */
  private lower(engine: Engine, fresh: Uint8Array): void {
    const { storage } = engine;
    const { points } = storage;
    const { sample, cloud, minSize } = this.demand;
    const vertices = new Int32Array(fresh.length).map((_, v) => v).filter((v) => fresh[v]);
    const places = placesOf(storage, vertices);
    const values = sample?.(places);
    const near = cloud ?? this.prober?.spots;
    vertices.forEach((v, i) => {
      const asked = Math.min(values?.[i] ?? Infinity, near?.sizeAt(places, 3 * i) ?? Infinity);
      points[sizeAt(v)] = Math.min(points[sizeAt(v)], Math.max(asked, minSize));
    });
    engine.admit(Math.max(this.lowerAtWalls(storage), this.prober?.probe(storage, fresh) ?? 0), true);
    refuseTiny(storage);
  }

  /** @returns A low estimate of the cells that the walls' limits call for. */
  private lowerAtWalls(storage: Storage): number {
    const { wallSizes, regionSizes, minSize } = this.demand;
    if (!wallSizes && !regionSizes) return 0;
    const { cells, points, regions, dimension } = storage;
    const database = new Database(storage);
    const corners = dimension === 2 ? SIDE : FACE;
    let walls = 0;
    for (let cell = 0, end = cellSlots(storage) << Cell.Shift; cell < end; cell += Cell.Words) {
      for (let face = 0; face <= dimension && cells[cell] !== Cell.Dead; face++) {
        const link = cells[cell + Cell.Links + face];
        if (!(link & Link.Blocked)) continue;
        const beside = link >= 0 ? regionSizes?.get(regions[cell >> Cell.Shift]) : undefined;
        const own = ON_WALL[dimension] * (wallSizes?.[database.wallOf(cell, face)] ?? Infinity);
        const size = Math.min(own, Math.max(beside ?? Infinity, minSize));
        if (size === Infinity) continue;
        const vertices = Array.from(corners.subarray(4 * face, 4 * face + dimension), (k) => cells[cell + k]);
        for (const v of vertices) points[sizeAt(v)] = Math.min(points[sizeAt(v)], size);
        walls += wallMeasure(storage, vertices) / (UNIT_CELL[dimension === 2 ? 1 : 2] * size ** (dimension - 1));
      }
    }
    return CELLS_PER_WALL[dimension] * walls;
  }
}

function wallMeasure(storage: Storage, [a, b, c]: number[]): number {
  return storage.dimension === 2 ? Math.sqrt(lengthSquared(storage, a, b)) : triangleArea(storage.points, a, b, c);
}

/** x, y and z of each vertex, with z = 0 in 2D. */
function placesOf({ points, dimension }: Storage, vertices: ArrayLike<number>): Float64Array {
  const places = new Float64Array(3 * vertices.length);
  for (let i = 0; i < vertices.length; i++) {
    for (let k = 0; k < dimension; k++) places[3 * i + k] = points[(vertices[i] << Point.Shift) + k];
  }
  return places;
}

/** Refinement steps over the triangles of the lattice, so those whose sizes have fallen must leave it. */
export function unseal(storage: Storage, before: Float64Array): void {
  const { cells, points } = storage;
  const database = new Database(storage);
  for (let cell = 0, end = cellSlots(storage) << Cell.Shift; cell < end; cell += Cell.Words) {
    for (let k = 0; k < 3 && cells[cell] !== Cell.Dead; k++) {
      if (points[sizeAt(cells[cell + k])] < before[cells[cell + k]]) setRegular(database, cell, false);
    }
  }
}

export function refuseTiny(storage: Storage): void {
  const { points, dimension } = storage;
  for (let v = 1, count = vertexSlots(storage); v < count; v++) {
    const size = points[sizeAt(v)];
    for (let k = 0; k < dimension && size > 0; k++) {
      if (size >= FINEST * Math.abs(points[(v << Point.Shift) + k])) continue;
      const place = placeOfVertex(storage, v).join(', ');
      throw new MeshloomError('LIMIT_REACHED', `the size ${size} at (${place}) is too small for such coordinates`);
    }
  }
}
