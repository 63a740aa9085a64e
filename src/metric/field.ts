/** The metric at the vertices of the changing mesh: looked up anew in each round, limited, and graded. */
import { sharedDoubles } from '../../threads/shared.js';
import { Boundary } from '../delaunay/planar/boundary.js';
import { refuseOption } from '../errors.js';
import type { CurveTable } from '../geometry/planar/curves.js';
import { placeOf } from '../geometry/planar/outline.js';
import { Database } from '../mesh/database.js';
import type { Engine } from '../mesh/engine.js';
import { Cell, NONE, Point, SIDE, Turn } from '../mesh/layout.js';
import { cellSlots, vertexSlots } from '../mesh/storage.js';
import { FINEST } from '../sizing/demands.js';
import { Axes, Ellipse } from './ellipse.js';
import { Root, SHORTEST, type Tensors } from './gauge.js';
import { Gradation, isLowered } from './gradation.js';
import { Note } from './operation.js';
import { probeEdges } from './probes.js';
import type { MetricSource } from './sources.js';
import { fitTrends } from './trends.js';

/** The limits on both sizes of every ellipse. */
export interface Bounds {
  minSize: number;
  size: number;
  regionSizes?: Map<number, number>;
  /** The limit on each curve, or Infinity. */
  wallSizes?: ArrayLike<number>;
  /** The most that a size grows over a unit of distance. */
  slope: number;
}

export interface Domain {
  curves: CurveTable;
  keepBoundary: boolean;
}

/** What the last round found at the vertices. */
export interface Findings {
  vertices: number;
  /** The greatest ratio of an ellipse's two sizes. */
  stretching: number;
  /** The vertices at which the gradation or a short edge of the boundary more than halved the ellipse's area. */
  lowered: number[];
}

/** The vertices that each thread may have taken ahead, twice over. */
const SLACK = 128;
/** A vertex is touched if its metric changes a length by this share. */
const NOTABLE = 0.08;

export class MetricField {
  readonly tensors: Tensors = { roots: new Float64Array(), trends: new Float64Array() };
  findings: Findings = { vertices: 0, stretching: 1, lowered: [] };
  private readonly ellipse = new Ellipse();
  private round = 0;

  /** @param engine Holds the input, just loaded. */
  constructor(
    private readonly engine: Engine,
    private readonly source: MetricSource,
    private readonly bounds: Bounds,
    private readonly domain: Domain,
  ) {
    const { cells } = engine.storage;
    this.reserve();
    for (let slot = 0, count = cellSlots(engine.storage); slot < count; slot++) {
      for (let k = 0; k < 3; k++)
        this.tensors.roots[(cells[(slot << Cell.Shift) + k] << Point.Shift) + Root.Home] = slot;
    }
  }

  /** Makes room for a new vertex on every edge. */
  reserve(): void {
    const { storage, team } = this.engine;
    const needed = (4 * vertexSlots(storage) + SLACK * team.size) * 2 ** Point.Shift;
    if (needed <= this.tensors.roots.length) return;
    for (const name of ['roots', 'trends'] as const) {
      const used = this.tensors[name].subarray(0, vertexSlots(storage) << Point.Shift);
      (this.tensors[name] = sharedDoubles(2 * needed)).set(used);
    }
  }

  /**
   * @param mostStretching Short sizes are raised to keep to this.
   * @param probing Whether to look between the vertices too.
   * @param pass The vertices whose metric changes count as touched in this one.
   */
  update(mostStretching: number, probing: boolean, pass: number): void {
    const { source, ellipse, tensors } = this;
    const database = new Database(this.engine.storage);
    const { points } = database;
    const { edges, vertices } = graphOf(database);
    const ellipses = this.lookUp(points, vertices);
    this.forWalls(database, (a, b, curve) => {
      this.limit(ellipses, a, this.bounds.wallSizes?.[curve]);
      this.limit(ellipses, b, this.bounds.wallSizes?.[curve]);
    });
    this.limitRegions(database, ellipses);
    const asked = ellipses.slice();
    this.heedFixedWalls(database, asked, ellipses);
    const gradation = new Gradation(ellipses, this.bounds.slope);
    if (probing && source.hidesLayers) {
      const ellipsesAt = (places: Float64Array): Float64Array =>
        this.bounded(places, new Int32Array(places.length / 3));
      probeEdges({ database, edges, ellipses, ellipsesAt, round: this.round++ }, gradation);
      gradation.apply();
    }
    gradation.spread({ points, stride: 1 << Point.Shift, edges });

    const findings: Findings = (this.findings = { vertices: vertices.length, stretching: 1, lowered: [] });
    for (const v of vertices) {
      const { short, long } = ellipse.read(ellipses, v);
      findings.stretching = Math.max(findings.stretching, long / short);
      if (isLowered(ellipses, asked, v)) findings.lowered.push(v);
      ellipses[Axes.Words * v + Axes.Short] = ellipse.short = Math.max(short, long / mostStretching);
      if (this.differs(v)) database.turns[Turn.Words * v + Note.Touched] = pass;
      ellipse.writeMatrix(tensors.roots, v << Point.Shift, 1 / ellipse.short, 1 / long);
    }
    fitTrends(points, edges, ellipses, tensors);
  }

  /** Whether the root of a vertex is far from that of `ellipse`. */
  private differs(v: number): boolean {
    const { short, long, cos, sin } = this.ellipse;
    const { roots } = this.tensors;
    // prettier-ignore
    const at = v << Point.Shift, xx = roots[at + Root.XX], xy = roots[at + Root.XY], yy = roots[at + Root.YY],
      across = (xx * cos * cos + 2 * xy * cos * sin + yy * sin * sin) * short,
      along = (xx * sin * sin - 2 * xy * cos * sin + yy * cos * cos) * long,
      turn = ((yy - xx) * cos * sin + xy * (cos * cos - sin * sin)) * long;
    return Math.abs(across - 1) + Math.abs(along - 1) + Math.abs(turn) / 2 > NOTABLE;
  }

  /** The ellipses of the live vertices, by their numbers. */
  private lookUp(points: Float64Array, vertices: Int32Array): Float64Array {
    const { ellipse } = this;
    const { roots } = this.tensors;
    const places = new Float64Array(3 * vertices.length);
    const homes = new Int32Array(vertices.length);
    for (let i = 0; i < vertices.length; i++) {
      const at = vertices[i] << Point.Shift;
      places[3 * i] = points[at];
      places[3 * i + 1] = points[at + 1];
      homes[i] = roots[at + Root.Home];
    }
    const found = this.bounded(places, homes);
    const ellipses = new Float64Array(Axes.Words * vertexSlots(this.engine.storage));
    for (let i = 0; i < vertices.length; i++) {
      ellipse.read(found, i).write(ellipses, vertices[i]);
      roots[(vertices[i] << Point.Shift) + Root.Home] = homes[i];
    }
    return ellipses;
  }

  private bounded(places: Float64Array, homes: Int32Array): Float64Array {
    const { ellipse } = this;
    const { minSize, size } = this.bounds;
    const ellipses = this.source.ellipsesAt(places, homes);
    for (let i = 0; i < homes.length; i++) {
      ellipse.read(ellipses, i).clamp(minSize, size).write(ellipses, i);
      if (ellipse.short >= FINEST * Math.max(Math.abs(places[3 * i]), Math.abs(places[3 * i + 1]), 1e-6 * ellipse.long))
        continue;
      const asked = `edges of ${ellipse.short.toPrecision(2)} at ${placeOf(places[3 * i], places[3 * i + 1])}`;
      refuseOption(`the metric asks for ${asked}, which is too fine for the coordinates to hold`);
    }
    return ellipses;
  }

  private limit(ellipses: Float64Array, v: number, most = Infinity): void {
    if (most < Infinity)
      this.ellipse.read(ellipses, v).clamp(0, Math.max(most, this.bounds.minSize)).write(ellipses, v);
  }

  private limitRegions({ cells, regions, storage }: Database, ellipses: Float64Array): void {
    const { regionSizes } = this.bounds;
    for (let slot = 0, count = cellSlots(storage); regionSizes && slot < count; slot++) {
      const cell = slot << Cell.Shift;
      if (cells[cell] === Cell.Dead) continue;
      for (let k = 0; k < 3; k++) this.limit(ellipses, cells[cell + k], regionSizes.get(regions[slot]));
    }
  }

  /** A short wall between two vertices that must stay sets the size there, so that the cells can grow away from it. */
  private heedFixedWalls(database: Database, asked: Float64Array, ellipses: Float64Array): void {
    const { ellipse } = this;
    const { points } = database;
    const boundary = new Boundary(database, this.domain.curves);
    const heed = (v: number, other: number): void => {
      const dx = points[other << Point.Shift] - points[v << Point.Shift];
      const dy = points[(other << Point.Shift) + 1] - points[(v << Point.Shift) + 1];
      const share = ellipse.read(asked, v).lengthOf(dx, dy) / SHORTEST;
      if (share >= 1) return;
      const at = Axes.Words * v;
      const long = (ellipses[at + Axes.Long] = Math.min(ellipses[at + Axes.Long], ellipse.long * share * 0.9));
      ellipses[at + Axes.Short] = Math.min(ellipses[at + Axes.Short], Math.hypot(dx, dy) / SHORTEST, long);
    };
    this.forWalls(database, (a, b) => {
      if (!this.domain.keepBoundary && (boundary.slides(a) || boundary.slides(b))) return;
      heed(a, b);
      heed(b, a);
    });
  }

  private forWalls(database: Database, visit: (a: number, b: number, curve: number) => void): void {
    const { cells, storage } = database;
    for (let cell = 0, end = cellSlots(storage) << Cell.Shift; cell < end; cell += Cell.Words) {
      for (let face = 0; face < 3 && cells[cell] !== Cell.Dead; face++) {
        const curve = database.wallOf(cell, face);
        if (curve !== NONE) visit(cells[cell + SIDE[4 * face]], cells[cell + SIDE[4 * face + 1]], curve);
      }
    }
  }
}

/** The ends of each edge, and the live vertices. */
function graphOf({ cells, storage }: Database): { edges: Int32Array; vertices: Int32Array } {
  const vertices = new Int32Array(vertexSlots(storage));
  const edges = new Int32Array(6 * vertices.length);
  let length = 0;
  for (let cell = 0, end = cellSlots(storage) << Cell.Shift; cell < end; cell += Cell.Words) {
    for (let face = 0; face < 3 && cells[cell] !== Cell.Dead; face++) {
      vertices[cells[cell + face]] = cells[cell + face];
      if (cells[cell + Cell.Links + face] > cell) continue;
      edges[length++] = cells[cell + SIDE[4 * face]];
      edges[length++] = cells[cell + SIDE[4 * face + 1]];
    }
  }
  let count = 0;
  for (let v = 1; v < vertices.length; v++) if (vertices[v]) vertices[count++] = v;
  return { edges: edges.subarray(0, length), vertices: vertices.subarray(0, count) };
}
