/** Advances the front from the walls, a layer at a time, until every column has stopped. */
import { MeshloomError } from '../errors.js';
import { aimColumns, type Layer, mergeColumns, mergedWith } from './aim.js';
import { type Chord, gapOf, type Tracing } from './chords.js';
import { findBlocked, isConvex } from './clearance.js';
import { cellOf, type Column, link } from './columns.js';
import { layersUnder, type Plan } from './plan.js';

/** The first height counts as met within this share of it. */
export const TOLERANCE = 0.05;
/** The front's lists of more triangles than this would outgrow the heap. */
const MOST_CELLS = 2e7;
/** Fewer triangles are soon laid, and then counted exactly. */
const WORTH_ESTIMATING = 1e6;

/** A set of edges, each with a direction. */
class EdgeSet {
  private readonly keys = new Set<string>();

  add(a: number, b: number): void {
    this.keys.add(`${a} ${b}`);
  }

  has(a: number, b: number): boolean {
    return this.keys.has(`${a} ${b}`);
  }
}

export class Front {
  /** Four corners for each cell. A triangle repeats its last. */
  readonly cells: number[] = [];
  readonly regions: number[] = [];
  /** The chords of curves that have a cell on their left. */
  readonly covered = new EdgeSet();
  /** The number of cells, with two for a quadrilateral. */
  triangles = 0;
  /** The wall edges, and the middle of each whose first cell is missing or not of the first height. */
  wallEdges = 0;
  readonly misses: number[][] = [];

  constructor(
    private readonly tracing: Tracing,
    public columns: Column[],
    private readonly plan: Plan,
  ) {}

  march(): void {
    const { xy } = this.tracing;
    const { firstHeight, growth, layerCount } = this.plan;
    // A low estimate: few columns stop before they are half as high as they are wide, and most steps add two triangles.
    const steps = this.columns.reduce((sum, { width }) => sum + layersUnder(width / 2, this.plan), 0);
    if (steps > WORTH_ESTIMATING) this.admit(steps, true);
    const layer = { level: 0, base: 0, thickness: firstHeight };
    for (; layer.level < layerCount; layer.level++) {
      // A column may be one layer ahead of its neighbour, and no more.
      const isLevel = (column?: Column): boolean => !column || column.level === layer.level;
      const rising = this.columns.filter(({ stopped }) => !stopped);
      if (!rising.length && layer.level) return;
      const free = rising.filter(({ previous, next }) => isLevel(previous) && isLevel(next));
      aimColumns(free, xy, layer);
      for (const column of rising) column.stopped = column.tip === column.vertex;
      mergeColumns(free, xy, layer);
      this.stop(rising.filter((column) => !this.fits(column)));
      this.keepClear(rising, layer);
      if (!layer.level) this.measure();
      this.lay(rising);
      this.admit(this.triangles, false);
      layer.base += layer.thickness;
      layer.thickness *= growth;
    }
  }

  /** The fewest and the most layers under a column. */
  levels(): { fewest: number; most: number } {
    return {
      fewest: this.columns.reduce((least, { level }) => Math.min(least, level), Infinity),
      most: this.columns.reduce((greatest, { level }) => Math.max(greatest, level), 0),
    };
  }

  /** The vertices that the layers may share with the rest of the domain. */
  rim(): number[] {
    const marks = this.tracing.tracks.flatMap((track) => track.marks);
    return [...this.columns, ...marks].map(({ vertex }) => vertex);
  }

  /** The edges between the layers and the rest of the domain. */
  chords(): Chord[] {
    return this.columns.flatMap(({ vertex, next, level, region }) =>
      next && level + next.level > 0 ? [{ a: vertex, b: next.vertex, left: region, right: 0 }] : [],
    );
  }

  private admit(cells: number, estimated: boolean): void {
    this.plan.admit(cells, estimated);
    if (cells <= MOST_CELLS) return;
    const advice = 'raise the first height or the growth, or lower the layer count';
    throw new MeshloomError(
      'LIMIT_REACHED',
      `the layers need more than the ${MOST_CELLS} cells that can be laid; ${advice}`,
    );
  }

  /** Whether a column may rise, as far as its own two strips tell. */
  private fits(column: Column): boolean {
    const { xy } = this.tracing;
    const { previous, next, tip, region } = column;
    if (column.stopped) return true;
    // Alone, it would be a spike.
    if ((previous?.stopped ?? true) && (next?.stopped ?? true)) return false;
    if ((previous && !isConvex(xy, cellOf(previous))) || (next && !isConvex(xy, cellOf(column)))) return false;
    const width = gapOf(xy, tip, (next ?? previous)!.tip);
    return !column.level || !this.plan.isTooWide(region, xy[2 * tip], xy[2 * tip + 1], width);
  }

  /** Stops columns, with those that they were to merge with, and then the neighbours that no longer fit. */
  private stop(waiting: Column[]): void {
    for (let column = waiting.pop(); column; column = waiting.pop()) {
      if (column.stopped) continue;
      const run = mergedWith(column);
      for (const member of run) [member.stopped, member.tip] = [true, member.vertex];
      for (const other of [run[0].previous, run.at(-1)!.next]) if (other && !this.fits(other)) waiting.push(other);
    }
  }

  /** Stopping only shrinks the cells, so they are looked at again only if that changed a rail's curve. */
  private keepClear(rising: Column[], layer: Layer): void {
    for (let changed = true; changed;) {
      this.stop(findBlocked(this.tracing, this.columns, layer).flatMap((column) => [column, column.next!]));
      const inUse = new Set(rising.flatMap(({ rail, stopped }) => (stopped ? [] : [rail, rail?.twin])));
      changed = rising.filter(({ rail }) => rail && !inUse.has(rail) && rail.withdraw(layer.level)).length > 0;
    }
  }

  private measure(): void {
    const { xy } = this.tracing;
    for (const { vertex: a, tip, next } of this.columns) {
      if (!next || next.vertex === a) continue;
      const b = next.vertex;
      const [dx, dy] = [xy[2 * b] - xy[2 * a], xy[2 * b + 1] - xy[2 * a + 1]];
      const area = this.plan.firstHeight * gapOf(xy, a, b);
      const isMet = (v: number): boolean =>
        Math.abs(dx * (xy[2 * v + 1] - xy[2 * a + 1]) - dy * (xy[2 * v] - xy[2 * a]) - area) <= TOLERANCE * area;
      this.wallEdges++;
      if (!isMet(tip) || !isMet(next.tip)) this.misses.push([xy[2 * a] + dx / 2, xy[2 * a + 1] + dy / 2]);
    }
  }

  /** Keeps the cells, and moves the columns to their tips. */
  private lay(rising: Column[]): void {
    for (const column of this.columns) {
      const { vertex, tip, next, level, rail } = column;
      if (rail && tip !== vertex) this.covered.add(next ? tip : vertex, next ? vertex : tip);
      const corners = next ? cellOf(column) : [];
      if (corners.length < 3) continue;
      this.cells.push(corners[0], corners[1], corners[2], corners.at(-1)!);
      this.regions.push(column.region);
      this.triangles += corners.length - 2;
      if (!level && !next!.level) this.covered.add(vertex, next!.vertex);
    }
    const gone = new Set<Column>();
    for (const column of rising) {
      if (column.stopped || gone.has(column)) continue;
      column.vertex = column.tip;
      column.level++;
      if (column.previous?.tip !== column.tip && column.next?.tip !== column.tip) continue;
      const run = mergedWith(column);
      const [first, last] = [run[0].previous, run.at(-1)!.next];
      for (const member of run) if (member !== column) gone.add(member);
      column.rail = run.find(({ rail }) => rail)?.rail;
      [column.previous, column.next, column.inFan] = [first, last, false];
      if (first) link(first, column);
      if (last) link(column, last);
    }
    if (gone.size) this.columns = this.columns.filter((column) => !gone.has(column));
  }
}
