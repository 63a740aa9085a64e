/** Which cells of a layer are not convex, overlap something, or leave too little room before them. */
import { orient2d } from '../geometry/predicates.js';
import { BoxTree } from '../geometry/solid/box-tree.js';
import { countingUpTo } from '../geometry/spatial-order.js';
import type { Layer } from './aim.js';
import { gapOf, type Tracing, type Track } from './chords.js';
import { cellOf, type Column } from './columns.js';

/** The room that a layer leaves before it, in its own thicknesses. */
const ROOM = 2;
/** For good triangles it also leaves this share of a strip's width, unless that is more than the layers' height. */
const ROOM_FOR_TRIANGLES = 0.6;
/** What lies in a direction with more than this cosine to a strip's normal is before it. */
const AHEAD = 0.5;
/** Within so many strips along the front, this share of a thickness is room enough. Less would leave a crevice. */
const ADJOINING = 5;
const ROOM_IN_CORNERS = 0.5;

/** A strip of the front with its new cell, a chord of a curve without layers, or a free point. */
interface Obstacle {
  corners: number[];
  /** The ends of the edge that faces the domain. */
  from: number;
  to: number;
  column?: Column;
  track?: Track;
}

const side = (xy: number[], a: number, b: number, c: number): number =>
  orient2d(xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1], xy[2 * c], xy[2 * c + 1]);

export function isConvex(xy: number[], corners: number[]): boolean {
  const count = corners.length;
  return count < 3 || corners.every((v, i) => side(xy, v, corners[(i + 1) % count], corners[(i + 2) % count]) > 0);
}

/** The columns whose strips may not rise. The cells must be convex. */
export function findBlocked(
  { xy, tracks, freePoints }: Tracing,
  columns: Column[],
  { base, thickness }: Layer,
): Column[] {
  const obstacles = freePoints.map((point): Obstacle => ({ corners: [point], from: point, to: point }));
  for (const track of tracks) {
    for (let i = 1; i < track.marks.length && !track.isWall; i++) {
      const [from, to] = [track.marks[i - 1].vertex, track.marks[i].vertex];
      obstacles.push({ corners: [from, to], from, to, track });
    }
  }
  for (const column of columns) {
    if (column.next) obstacles.push({ corners: cellOf(column), from: column.tip, to: column.next.tip, column });
  }
  const boxes = boxesOf(xy, obstacles);
  const tree = new BoxTree(boxes, countingUpTo(2 * obstacles.length), 2);

  const blocked: Column[] = [];
  obstacles.forEach((own, i) => {
    const { corners, column } = own;
    if (!column || corners.length < 3) return;
    const room = Math.max(ROOM * thickness, Math.min(ROOM_FOR_TRIANGLES * gapOf(xy, own.from, own.to), base));
    let isBlocked = false;
    const [left, bottom, right, top] = [boxes[6 * i], boxes[6 * i + 1], boxes[6 * i + 3], boxes[6 * i + 4]];
    tree.search([left - room, bottom - room, 0, right + room, top + room, 0], (j) => {
      const other = obstacles[j];
      if (isBlocked || j === i) return;
      const needed = adjoins(column, other) ? ROOM_IN_CORNERS * thickness : room;
      isBlocked = meets(xy, corners, other.corners) || isBefore(xy, own, other, needed);
    });
    if (isBlocked) blocked.push(column);
  });
  return blocked;
}

/** The lowest and the highest corner of each obstacle's box, as points in space. */
function boxesOf(xy: number[], obstacles: Obstacle[]): Float64Array {
  const boxes = new Float64Array(6 * obstacles.length);
  obstacles.forEach(({ corners }, i) => {
    for (let axis = 0, at = 6 * i; axis < 2; axis++, at++) {
      boxes[at] = boxes[at + 3] = xy[2 * corners[0] + axis];
      for (const v of corners) {
        boxes[at] = Math.min(boxes[at], xy[2 * v + axis]);
        boxes[at + 3] = Math.max(boxes[at + 3], xy[2 * v + axis]);
      }
    }
  });
  return boxes;
}

/** Whether an outline meets a convex cell, other than in the vertices and edges that they share. Exact. */
function meets(xy: number[], cell: number[], outline: number[]): boolean {
  if (isOutside(xy, cell, outline)) return false;
  // Cells that touch at a vertex may lie crosswise, with no edge of either between them.
  return outline.some((p, i) => {
    const q = outline[(i + 1) % outline.length];
    return !isOutside(xy, cell, [p, q]) && !isOutside(xy, [p, q], cell);
  });
}

/** Whether the points are all beyond one edge of a convex polygon, or are its ends. */
function isOutside(xy: number[], polygon: number[], points: number[]): boolean {
  for (let i = 0, a = polygon[polygon.length - 1]; i < polygon.length; a = polygon[i++]) {
    const b = polygon[i];
    let k = 0;
    while (k < points.length && (points[k] === a || points[k] === b || side(xy, a, b, points[k]) < 0)) k++;
    if (k === points.length) return true;
  }
  return false;
}

/** Whether an obstacle goes on from a strip within a few steps. In a corner it is near by nature, and merges. */
function adjoins(column: Column, { column: other, track }: Obstacle): boolean {
  const leadsThere = (near?: Column): boolean =>
    near !== undefined && (other ? near === other : near.rail !== undefined && near.rail.track === track);
  let [back, on]: (Column | undefined)[] = [column, column];
  for (let step = 0; step <= ADJOINING; step++, back = back?.previous, on = on?.next) {
    if (leadsThere(back) || leadsThere(on)) return true;
  }
  return false;
}

/** Whether the gap from a strip's top to an obstacle is less than `room`, at an end of either. */
function isBefore(xy: number[], own: Obstacle, other: Obstacle, room: number): boolean {
  const [nx, ny] = [xy[2 * own.from + 1] - xy[2 * own.to + 1], xy[2 * own.to] - xy[2 * own.from]];
  const isNear = (point: number, { from, to }: Obstacle, sign: number): boolean => {
    const [ax, ay] = [xy[2 * from] - xy[2 * point], xy[2 * from + 1] - xy[2 * point + 1]];
    const [dx, dy] = [xy[2 * to] - xy[2 * from], xy[2 * to + 1] - xy[2 * from + 1]];
    const t = from === to ? 0 : Math.max(0, Math.min(1, -(ax * dx + ay * dy) / (dx * dx + dy * dy)));
    const [x, y] = [ax + t * dx, ay + t * dy];
    const gap = Math.sqrt(x * x + y * y);
    return gap < room && sign * (x * nx + y * ny) > AHEAD * gap * Math.sqrt(nx * nx + ny * ny);
  };
  return (
    isNear(own.from, other, 1) || isNear(own.to, other, 1) || isNear(other.from, own, -1) || isNear(other.to, own, -1)
  );
}
