/**
 * Joins parts that touch without sharing vertices: a block on a plate, a wall that ends on a floor, a corner on a face.
 * Each flat patch that is touched is triangulated afresh round what touches it. Where two patches overlap they get the
 * same triangles, which then become one interface.
 */
import { constrainedTriangulation } from '../planar/triangulation.js';
import { orient2d } from '../predicates.js';
import { boxAround, BoxTree } from './box-tree.js';
import { DisjointSets, grouped } from './disjoint-sets.js';
import type { Draft, Edge, Triangle } from './draft.js';
import { triangleOf } from './edges.js';
import { segmentsCross, side } from './intersections.js';
import { cutSegment, cutTriangle, liesOnEdge } from './mend.js';
import { centroid, cross, dominantAxis, dot, minus, roundingAt, turnAbout } from './vectors.js';

export type Pair = [number, number];

/** Triangles in one plane, with the edges and points that their new triangulation must hold. */
interface Patch {
  members: number[];
  edges: Edge[];
  points: number[];
}

const edgesOf = ({ corners }: Triangle): Edge[] => corners.map((a, i) => [a, corners[(i + 1) % 3]]);

/** The corners of `other` that lie exactly in the triangle's plane. */
function cornersInPlane({ points, triangles }: Draft, t: number, other: number): number[] {
  return triangles[other].corners.filter((point) => side(points, ...triangles[t].corners, point) === 0);
}

/** Triangles that meet in general position pass through each other. */
export function mayOnlyTouch(draft: Draft, [s, t]: Pair): boolean {
  const [first, second] = [s, t].map((index) => edgesOf(draft.triangles[index]));
  return (
    cornersInPlane(draft, s, t).length + cornersInPlane(draft, t, s).length > 0 ||
    first.some((edge) => second.some((other) => segmentsCross(draft.points, edge, other)))
  );
}

function findPatches(draft: Draft, pairs: Pair[]): Patch[] {
  const { triangles } = draft;
  const edges = draft.edges();
  const planes = new DisjointSets(triangles.length);
  const drawn = new Set(draft.segments.map((segment) => draft.edgeKey(...segment)));
  const diagonals = new Set<number>();
  edges.forEach((faces) => {
    const [s, t] = faces.map(triangleOf);
    const key = draft.edgeKey(...edges.ends(faces[0]));
    if (faces.length !== 2 || drawn.has(key) || cornersInPlane(draft, s, t).length < 3) return;
    const [a, b] = [triangles[s], triangles[t]];
    if (a.origin !== b.origin && !(draft.isTessellated(a) && draft.isTessellated(b) && a.tag === b.tag)) return;
    planes.join(s, t);
    diagonals.add(key);
  });
  const touches = pairs
    .flatMap(([s, t]) => [
      [s, t],
      [t, s],
    ]) // prettier-ignore
    .map(([t, other]) => ({ t, other, corners: cornersInPlane(draft, t, other) }))
    .filter(({ corners }) => corners.length > 0);
  for (const { t, other, corners } of touches) if (corners.length === 3) planes.join(t, other);

  const patches = new Map<number, Patch>();
  for (const { t, corners } of touches) {
    const plane = planes.find(t);
    if (!patches.has(plane)) patches.set(plane, { members: [], edges: [], points: [] });
    patches.get(plane)!.points.push(...corners);
    if (corners.length === 2) patches.get(plane)!.edges.push([corners[0], corners[1]]);
  }
  triangles.forEach((triangle, t) => {
    const patch = patches.get(planes.find(t));
    patch?.members.push(t);
    patch?.points.push(...triangle.corners);
    patch?.edges.push(...edgesOf(triangle).filter((edge) => !diagonals.has(draft.edgeKey(...edge))));
  });
  return [...patches.values()];
}

/** Appends a point wherever two edges cross, unless one is there. */
function addCrossings(draft: Draft, edges: Edge[], known: number[]): number[] {
  const taken = new Set(known.map((point) => String(draft.at(point))));
  const added: number[] = [];
  const distinct = grouped(edges, (edge) => draft.edgeKey(...edge)).map(([edge]) => edge);
  new BoxTree(draft.points, distinct.flat(), 2).somePair((i, j) => {
    if (!segmentsCross(draft.points, distinct[i], distinct[j])) return false;
    const [a, b, p, q] = [...distinct[i], ...distinct[j]].map((point) => draft.at(point));
    const normal = cross(minus(b, a), minus(q, p));
    const share = dot(cross(minus(p, a), minus(q, p)), normal) / dot(normal, normal);
    // A coordinate that either edge keeps is taken exactly, so that upright faces stay flat.
    const crossing = a.map((from, axis) => (p[axis] === q[axis] ? p[axis] : from + share * (b[axis] - from)));
    if (!taken.has(String(crossing))) added.push(...crossing);
    taken.add(String(crossing));
    return false;
  });
  const first = draft.pointCount;
  draft.points = Float64Array.from([...draft.points, ...added]);
  return Array.from({ length: added.length / 3 }, (_, i) => first + i);
}

/** Each new triangle takes the labels and the winding of every old one that holds its middle. */
function retriangulate(draft: Draft, { members, edges, points }: Patch): Triangle[] | undefined {
  const old = members.map((t) => draft.triangles[t]);
  const axis = dominantAxis(draft.normal(old[0]));
  const project = (point: number[]): [number, number] => [point[(axis + 1) % 3], point[(axis + 2) % 3]];
  const vertices = [...new Set([...points, ...edges.flat()])];
  const local = new Map(vertices.map((point, i) => [point, i]));
  const hull = constrainedTriangulation(
    Float64Array.from(vertices.flatMap((point) => project(draft.at(point)))),
    edges.flat().map((point) => local.get(point)!),
  );
  if ('conflict' in hull) return;

  const tree = new BoxTree(draft.points, old.flatMap(({ corners }) => corners), 3); // prettier-ignore
  const result: Triangle[] = [];
  for (let corner = 0; corner < hull.triangles.length; corner += 3) {
    const [a, b, c] = [0, 1, 2].map((i) => vertices[hull.triangles[corner + i]]);
    const middle = centroid([a, b, c].map((point) => draft.at(point)));
    tree.search(boxAround([middle], roundingAt(middle)), (item) => {
      const winding = Math.sign(turnAbout(draft.points, axis, ...old[item].corners));
      // A middle that lies on a diagonal goes to the triangle on one side only.
      const holds = edgesOf(old[item]).every(([from, to]) => {
        const turn = orient2d(...project(draft.at(from)), ...project(draft.at(to)), ...project(middle));
        return winding * (turn || to - from) > 0;
      });
      if (holds) result.push({ ...old[item], corners: winding > 0 ? [a, b, c] : [a, c, b] });
    });
  }
  return result;
}

/** Does what it can. The caller checks that nothing intersects afterwards. */
export function imprintContacts(draft: Draft, pairs: Pair[]): void {
  const patches = findPatches(draft, pairs);
  const known = [...new Set(patches.flatMap(({ points }) => points))];
  const crossings = addCrossings(draft, patches.flatMap(({ edges }) => edges), known); // prettier-ignore
  const stops = [...known, ...crossings];
  const tree = new BoxTree(draft.points, stops, 1);
  const stopsOn = (edge: Edge): number[] => {
    const ends = edge.map((end) => draft.at(end));
    const found: number[] = [];
    tree.search(boxAround(ends, roundingAt(ends[0]) + roundingAt(ends[1])), (item) => {
      if (liesOnEdge(draft, stops[item], edge)) found.push(stops[item]);
    });
    return found;
  };
  const cut = (edge: Edge): Edge[] => cutSegment(draft, edge, stopsOn(edge));

  const renewed = patches.map((patch) => retriangulate(draft, { ...patch, edges: patch.edges.flatMap(cut) }));
  const replaced = new Set(patches.flatMap(({ members }, i) => (renewed[i] ? members : [])));
  draft.triangles = draft.triangles
    .flatMap((triangle, t) => (replaced.has(t) ? [] : cutTriangle(draft, triangle, edgesOf(triangle).flatMap(stopsOn))))
    .concat(renewed.flatMap((triangles) => triangles ?? []))
    .sort((s, t) => s.origin - t.origin);
  draft.segments = draft.segments.flatMap(cut);
  draft.note('Split', patches.length, 'flat face', 'where parts of the surface touch');
}
