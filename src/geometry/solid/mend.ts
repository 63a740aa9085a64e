/** Drops what is given twice or has no extent, which leaves the shape as it is. */
import { NONE } from '../planar/linked-triangles.js';
import type { Draft } from './draft.js';
import { triangleOf } from './edges.js';
import { grouped } from './groups.js';
import { Mark, type Triangle } from './triangles.js';

/** Maps each point to the first that has its coordinates. The draft has no negative zeros, so bits can be hashed. */
export function weldPoints(draft: Draft): Int32Array {
  const { points, pointCount } = draft;
  const words = new Int32Array(points.buffer);
  const mask = 2 ** Math.ceil(Math.log2(2 * pointCount + 1)) - 1;
  const table = new Int32Array(mask + 1).fill(NONE);
  const welded = new Int32Array(pointCount);
  const areEqual = (a: number, b: number): boolean =>
    points[3 * a] === points[3 * b] &&
    points[3 * a + 1] === points[3 * b + 1] &&
    points[3 * a + 2] === points[3 * b + 2];
  let repeats = 0;
  for (let point = 0; point < pointCount; point++) {
    let hash = 0;
    for (let i = 6 * point; i < 6 * point + 6; i++) {
      hash = Math.imul(hash ^ words[i] ^ (words[i] >>> 16), 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    let slot = hash & mask;
    while (table[slot] !== NONE && !areEqual(table[slot], point)) slot = (slot + 1) & mask;
    if (table[slot] === NONE) table[slot] = point;
    else repeats++;
    welded[point] = table[slot];
  }
  draft.note('Welded', repeats, 'repeated point');
  return welded;
}

/** Drops the triangles that have no area at all, and returns their number. */
export function dropCollapsed(draft: Draft): number {
  const { triangles, normals } = draft;
  const collapsed = triangles.where(
    (t) => normals[3 * t] === 0 && normals[3 * t + 1] === 0 && normals[3 * t + 2] === 0,
  );
  draft.triangles = triangles.without(collapsed);
  return collapsed.length;
}

/** Keeps one of each set of equal triangles. Two bodies that each bring a common wall then share an interface. */
export function dropRepeatedTriangles(draft: Draft): void {
  const { triangles, edges } = draft;
  const { corners, twins } = edges;
  const lonePairs = triangles
    .where((t) => twins[3 * t] > 3 * t && corners[twins[3 * t]] === corners[3 * t])
    .map((t) => [3 * t, twins[3 * t]]);
  const changes = new Map<number, Triangle[]>();
  let repeats = 0;
  for (const faces of [...lonePairs, ...edges.crowded]) {
    for (const [first, ...others] of grouped(faces, (face) => corners[face])) {
      if (others.length === 0 || changes.has(triangleOf(first))) continue;
      const kept = triangles.get(triangleOf(first));
      kept.marks |= Mark.Doubled;
      changes.set(triangleOf(first), [kept]);
      for (const face of others) {
        const repeat = triangles.get(triangleOf(face));
        const [front, back] = edges.areParallel(first, face)
          ? [repeat.front, repeat.back]
          : [repeat.back, repeat.front];
        kept.front ||= front;
        kept.back ||= back;
        kept.tag ||= repeat.tag;
        if ((front && front !== kept.front) || (back && back !== kept.back)) {
          const names = `${draft.nameOrigin(kept.origin)} and ${draft.nameOrigin(repeat.origin)}`;
          draft.refuse(`${names} overlap, and name different regions on the same side`, [triangleOf(first)]);
        }
        changes.set(triangleOf(face), []);
        repeats++;
      }
    }
  }
  draft.triangles = triangles.replace(changes);
  draft.note('Dropped', repeats, 'repeated triangle');
}
