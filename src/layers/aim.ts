/** Where the columns rise to in one layer. */
import { NONE } from '../geometry/planar/linked-triangles.js';
import { DEGREE, gapOf } from './chords.js';
import type { Column } from './columns.js';

/** A column stops when its cells would be higher than this share of their width. The first may be much higher. */
const SQUARE = 0.8;
const FIRST_SQUARE = 2;
/** A column that leaves the front at less than this sine would run along it. */
const GLANCING = Math.sin(2.5 * DEGREE);
/** A column in a corner that turns by more than this keeps to the bisector. */
const CORNER = 50 * DEGREE;
/** Directions are smoothed along this many times the height of the front, so they are normal near the wall. */
const SMOOTHING = 0.7;
const MOST_SWEEPS = 16;
/** The most that smoothing turns a column from the front's normal. */
const LEAN = 30 * DEGREE;
/** A strip closes if it narrows to less than this share of the layer's thickness, or of what it has just lost. */
const NARROW = 0.7;
/** The most columns that merge at once. */
const MOST_MERGED = 7;

export interface Layer {
  /** The number of layers under it, and their thickness together. */
  level: number;
  base: number;
  thickness: number;
}

/** A column with the front's unit normal there. */
interface Aim {
  column: Column;
  nx: number;
  ny: number;
  /** How far it must rise along that normal for a layer of unit thickness. */
  mitre: number;
  /** How strongly it is drawn to the direction of each neighbour. */
  before: number;
  after: number;
  /** The direction that a sweep of smoothing found. */
  dx: number;
  dy: number;
}

/** Gives each column its tip, or else leaves it for `stop`. */
export function aimColumns(columns: Column[], xy: number[], layer: Layer): void {
  const aims = columns.flatMap((column) => aimOf(column, xy, layer) ?? []);
  smooth(aims.filter(({ before, after }) => before + after > 0));
  for (const { column, nx, ny, mitre } of aims) {
    const { vertex, dx, dy, rail } = column;
    const length = (layer.thickness * mitre) / (dx * nx + dy * ny);
    const tip = rail
      ? rail.advance(layer.level, length)
      : xy.push(xy[2 * vertex] + length * dx, xy[2 * vertex + 1] + length * dy) / 2 - 1;
    if (tip !== NONE) column.tip = tip;
  }
}

function aimOf(column: Column, xy: number[], { level, base, thickness }: Layer): Aim | undefined {
  const { vertex, previous, next, rail, inFan } = column;
  if (rail) [column.dx, column.dy] = rail.heading(level);
  const { dx, dy } = column;
  const leastWidth = thickness / (level ? SQUARE : FIRST_SQUARE);
  const aim = { column, nx: dx, ny: dy, mitre: 1, before: 0, after: 0, dx, dy };
  column.turn = 0;
  if (inFan) return column.width < leastWidth ? undefined : aim;

  // At the end of a wall, the one strip stands for both.
  const [a, b] = previous ? [previous.vertex, vertex] : [vertex, next!.vertex];
  const [c, d] = next ? [vertex, next.vertex] : [a, b];
  const [before, after] = [gapOf(xy, a, b), gapOf(xy, c, d)];
  const [ux, uy] = [(xy[2 * b] - xy[2 * a]) / before, (xy[2 * b + 1] - xy[2 * a + 1]) / before];
  const [vx, vy] = [(xy[2 * d] - xy[2 * c]) / after, (xy[2 * d + 1] - xy[2 * c + 1]) / after];
  const cosine = Math.sqrt((ux + vx) ** 2 + (uy + vy) ** 2) / 2;
  aim.nx = -(uy + vy) / (2 * cosine);
  aim.ny = (ux + vx) / (2 * cosine);
  column.turn = Math.atan2(ux * vy - uy * vx, ux * vx + uy * vy);
  // The strips beside a corner narrow until they close, which says nothing of the cells around.
  const isCorner = rail !== undefined || column.turn > CORNER;
  if (Math.max(before, after, isCorner ? column.width : 0) < leastWidth) return undefined;
  if (!((rail ? dx * aim.nx + dy * aim.ny : cosine) > GLANCING)) return undefined;
  if (rail) return aim;

  [column.dx, column.dy] = [aim.nx, aim.ny];
  aim.mitre = 1 / (column.turn > 0 ? cosine : Math.max(cosine, Math.cos(CORNER / 2)));
  if (Math.abs(column.turn) > CORNER) return aim;
  aim.before = ((SMOOTHING * base) / before) ** 2;
  aim.after = ((SMOOTHING * base) / after) ** 2;
  return aim;
}

/** One implicit step of diffusion along the front, by Jacobi's method, which favours neither way round. */
function smooth(aims: Aim[]): void {
  const strongest = aims.reduce((most, { before, after }) => Math.max(most, before + after), 0);
  const [cosine, sine] = [Math.cos(LEAN), Math.sin(LEAN)];
  for (let sweep = 0; sweep < Math.min(4 * strongest, MOST_SWEEPS); sweep++) {
    for (const aim of aims) {
      const { column, nx, ny, before, after } = aim;
      const x = nx + before * column.previous!.dx + after * column.next!.dx;
      const y = ny + before * column.previous!.dy + after * column.next!.dy;
      const length = Math.sqrt(x * x + y * y);
      const isUpright = x * nx + y * ny > cosine * length;
      const lean = nx * y > ny * x ? sine : -sine;
      aim.dx = isUpright ? x / length : cosine * nx - lean * ny;
      aim.dy = isUpright ? y / length : cosine * ny + lean * nx;
    }
    for (const { column, dx, dy } of aims) {
      column.dx = dx;
      column.dy = dy;
    }
  }
}

/** The run of neighbours that have a column's tip, in order. */
export function mergedWith(column: Column): Column[] {
  const run = [column];
  for (let c = column.previous; c && c !== column && c.tip === column.tip; c = c.previous) run.unshift(c);
  for (let c = column.next; c && c !== run[0] && c.tip === column.tip; c = c.next) run.push(c);
  return run;
}

/** Gives one tip to the columns of each strip that is about to close. */
export function mergeColumns(columns: Column[], xy: number[], { thickness }: Layer): void {
  const closes = ({ vertex: a, tip: d, next, stopped }: Column): boolean => {
    if (!next || stopped || next.stopped || next.tip === d || next.vertex === a) return false;
    const { vertex: b, tip: c } = next;
    const was = gapOf(xy, a, b);
    const dot = (xy[2 * c] - xy[2 * d]) * (xy[2 * b] - xy[2 * a]);
    const left = (dot + (xy[2 * c + 1] - xy[2 * d + 1]) * (xy[2 * b + 1] - xy[2 * a + 1])) / was;
    return left < 0.9 * was && left < NARROW * Math.max(thickness, was - left);
  };
  const aimed = new Map<Column, number>();
  for (let waiting = columns.filter(closes); waiting.length;) {
    const merged: Column[] = [];
    for (const column of waiting) {
      if (column.tip === column.next!.tip) continue;
      const run = [...mergedWith(column), ...mergedWith(column.next!)];
      const [first, last] = [run[0].previous, run.at(-1)!.next];
      const onRails = run.filter(({ rail }) => rail);
      const isLoop = first !== undefined && (first.tip === last?.tip || run.includes(first));
      if (run.length > MOST_MERGED || onRails.length > 1 || isLoop) continue;
      for (const member of run) if (!aimed.has(member)) aimed.set(member, member.tip);
      const tip = onRails.length ? onRails[0].tip : commonTip(run, aimed, xy);
      for (const member of run) member.tip = tip;
      merged.push(...(first ? [first] : []), run.at(-1)!);
    }
    waiting = merged.filter(closes);
  }
}

/** The column deepest in the corner counts most, since its tip is at the right height over both sides. */
function commonTip(run: Column[], aimed: Map<Column, number>, xy: number[]): number {
  const weights = run.map(({ turn }) => Math.max(turn, DEGREE) ** 2);
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const [x, y] = [0, 1].map((axis) => {
    const places = run.map((column) => xy[2 * aimed.get(column)! + axis]);
    return places[0] + places.reduce((sum, place, i) => sum + (weights[i] / total) * (place - places[0]), 0);
  });
  return xy.push(x, y) / 2 - 1;
}
