/** The second-order nodes on the edges of periodic sides. */
import { gapBetween, imageOf } from '../geometry/transform.js';
import type { Mesh } from '../mesh/mesh.js';
import { alignPairs, nodeAt } from '../mesh/periodic.js';
import { bendEdges, type Curved, eachWallEdge } from '../recast/curve.js';
import type { Targets } from '../recast/target.js';

/** A node that is off its partner's image by less than this share of its edge is simply put there. */
const NEAR = 1e-3;

const keyOf = (a: number, b: number): string => `${Math.min(a, b)} ${Math.max(a, b)}`;

interface Edge {
  key: string;
  middle: number;
  length: number;
}

/** For each link, each edge of the first side and its image. The links are still those of the vertices alone. */
function twinEdges(mesh: Mesh): [Edge, Edge][][] {
  const edgesOf = (tag: number, renamed: (v: number) => number): Map<string, Edge> => {
    const edges = new Map<string, Edge>();
    eachWallEdge(mesh, (a, b, middle, outerTag) => {
      if (outerTag !== tag) return;
      const length = gapBetween(nodeAt(mesh, a), nodeAt(mesh, b));
      edges.set(keyOf(renamed(a), renamed(b)), { key: keyOf(a, b), middle, length });
    });
    return edges;
  };
  return mesh.periodic!.map(({ tags, pairs }) => {
    const partners = new Map<number, number>();
    for (let i = 0; i < pairs.length; i += 2) partners.set(pairs[i], pairs[i + 1]);
    const images = edgesOf(tags[1], (v) => v);
    return [...edgesOf(tags[0], (v) => partners.get(v)!)].map(([key, edge]) => [edge, images.get(key)!]);
  });
}

/** Moves each middle node of a mesh that was just raised to second order onto its partner's image. */
export function alignMiddles(mesh: Mesh): Mesh {
  if (!mesh.periodic) return mesh;
  const links = twinEdges(mesh).map((twins, i) => ({
    transform: mesh.periodic![i].transform,
    pairs: twins.flat().map(({ middle }) => middle),
  }));
  alignPairs(mesh.points, mesh.dimension, links, mesh.dimension);
  return mesh;
}

/** `bendEdges`, except that twin edges which the cells beside them would bend differently both stay straight. */
export function bendAlike(linear: Mesh, targets: Targets): Curved {
  if (!linear.periodic) return bendEdges(linear, targets);
  const straight = new Map<string, number>();
  const middle: Targets['middle'] = (a, b, points) =>
    straight.has(keyOf(a, b)) ? undefined : targets.middle(a, b, points);
  for (;;) {
    const bent = bendEdges(linear, { vertices: targets.vertices, middle });
    const { mesh, curved, backed } = bent;
    const before = straight.size;
    twinEdges(mesh).forEach((twins, i) => {
      for (const pair of twins) {
        const [place, image] = pair.map((edge) => nodeAt(mesh, edge.middle));
        if (gapBetween(imageOf(mesh.periodic![i].transform, place), image) <= NEAR * pair[0].length) continue;
        for (const edge of pair) straight.set(edge.key, edge.middle);
      }
    });
    if (straight.size > before) continue;
    return { ...bent, mesh: alignMiddles(mesh), curved: curved + before, backed: [...backed, ...straight.values()] };
  }
}
