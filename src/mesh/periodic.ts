/** The periodic links of a finished mesh. Their pairs are found by place, so they follow any renumbering. */
import { gapBetween, imageOf, originalOf, roundingAt, toleranceOver, type Transform } from '../geometry/transform.js';
import { facesOf } from './conform/elements.js';
import type { Mesh, PeriodicLink, RawLink } from './mesh.js';

/** A node must also be within this share of its shortest face's size of its partner's image. */
const OF_FACE = 1e-3;
/** Nodes are sorted along this unit vector, to which no usual side is normal. */
const SLANT = [0.7337, 0.5651, 0.3773];

export const nodeAt = ({ points, dimension }: Pick<Mesh, 'points' | 'dimension'>, v: number): number[] => [
  ...points.subarray(dimension * v, dimension * (v + 1)),
];

/** The nodes of each outer face that has a tag. */
function facesTagged(mesh: Mesh, tag: number): number[][] {
  const faces = facesOf(mesh, mesh.boundary);
  const found: number[][] = [];
  for (let face = 0; face < faces.count; face++) if (faces.tags[face] === tag) found.push([...faces.nodesOf(face)]);
  return found;
}

/** The pairs of a link, in the order of their first nodes. Undefined unless the sides match face for face. */
function pairNodes(mesh: Mesh, { tags, transform }: RawLink): Int32Array | undefined {
  const [faces, images] = tags.map((tag) => facesTagged(mesh, tag));
  if (!faces.length || faces.length !== images.length) return undefined;
  const heightOf = (place: number[]): number => place.reduce((sum, x, k) => sum + x * SLANT[k], 0);
  const candidates = [...new Set(images.flat())]
    .map((v) => ({ v, place: nodeAt(mesh, v), height: heightOf(nodeAt(mesh, v)) }))
    .sort((p, q) => p.height - q.height);
  const rooms = roomsOf(mesh, faces);
  const wanted = [...rooms.keys()]
    .map((v) => ({ v, place: imageOf(transform, nodeAt(mesh, v)) }))
    .sort((p, q) => heightOf(p.place) - heightOf(q.place));
  const places = [...wanted.map(({ v }) => nodeAt(mesh, v)), ...candidates.map(({ place }) => place)];
  const [tolerance, rounding] = [toleranceOver(places), roundingAt(places)];

  const partners = new Map<number, number>();
  let first = 0;
  for (const { v, place } of wanted) {
    const height = heightOf(place);
    while (first < candidates.length && candidates[first].height < height - 2 * tolerance) first++;
    let least = Math.min(tolerance, OF_FACE * rooms.get(v)! + rounding);
    for (let i = first; i < candidates.length && candidates[i].height <= height + 2 * tolerance; i++) {
      const gap = gapBetween(place, candidates[i].place);
      if (!(gap <= least)) continue;
      least = gap;
      partners.set(v, candidates[i].v);
    }
    if (!partners.has(v)) return undefined;
  }
  const keyOf = (nodes: number[]): string => nodes.sort((a, b) => a - b).join();
  const unmatched = new Set(images.map(keyOf));
  if (!faces.every((face) => unmatched.delete(keyOf(face.map((v) => partners.get(v)!))))) return undefined;
  return Int32Array.from([...partners].sort(([a], [b]) => a - b).flat());
}

/** For each node of some faces, the least distance between successive nodes of one that has it. */
function roomsOf(mesh: Mesh, faces: number[][]): Map<number, number> {
  const rooms = new Map<number, number>();
  for (const face of faces) {
    const room = Math.min(...face.slice(1).map((v, i) => gapBetween(nodeAt(mesh, v), nodeAt(mesh, face[i]))));
    for (const v of face) rooms.set(v, Math.min(room, rooms.get(v) ?? room));
  }
  return rooms;
}

/** The mesh with those of the links that hold on it, and no others. `onLoss` is told the tags of each that does not. */
export function withLinks<M extends Mesh>(mesh: M, links: RawLink[] | undefined, onLoss: (tags: string) => void): M {
  if (!links) return mesh;
  const periodic = links.flatMap((link): PeriodicLink[] => {
    const pairs = pairNodes(mesh, link);
    if (!pairs) onLoss(link.tags.join(':'));
    return pairs ? [{ tags: [...link.tags], transform: [...link.transform], pairs }] : [];
  });
  const linked: M = { ...mesh, periodic };
  if (!periodic.length) delete linked.periodic;
  return linked;
}

/**
 * Puts the second point of each pair on the image of the first. A corner that several links tie together is placed
 * once, starting from one that is no image if there is such.
 * @param stride Point v has its coordinates from `stride * v`.
 */
export function alignPairs(
  points: Float64Array | number[],
  stride: number,
  links: { transform: Transform; pairs: ArrayLike<number> }[],
  dimension = 2,
): void {
  const ties = new Map<number, { to: number; transform: Transform; forward: boolean }[]>();
  for (const { transform, pairs } of links) {
    for (let i = 0; i < pairs.length; i++) {
      if (!ties.has(pairs[i])) ties.set(pairs[i], []);
      ties.get(pairs[i])!.push({ to: pairs[i ^ 1], transform, forward: i % 2 === 0 });
    }
  }
  const originals = [...ties.keys()].filter((v) => ties.get(v)!.every(({ forward }) => forward));
  const placed = new Set<number>();
  for (const root of [...originals, ...ties.keys()]) {
    const queue = placed.has(root) ? [] : [root];
    placed.add(root);
    for (const v of queue) {
      for (const { to, transform, forward } of ties.get(v)!) {
        if (placed.has(to)) continue;
        const place = [...points.slice(stride * v, stride * v + dimension)];
        (forward ? imageOf : originalOf)(transform, place).forEach((x, k) => (points[stride * to + k] = x));
        placed.add(to);
        queue.push(to);
      }
    }
  }
}
