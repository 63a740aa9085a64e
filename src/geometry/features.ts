/** Finds the facets, segments and corners of a mesh's boundary from its triangles. */
import { dot, minus, normalOf, pointAt, unit, type Vector } from './solid/vectors.js';

export interface Walls {
  points: Float64Array;
  /** Three point indices each. Those of a facet are turned to run alike. */
  triangles: Int32Array;
  /** Only triangles of one kind, that is with the same tag and regions, can share a facet. */
  kinds: string[];
}

/** A straight run of edges between the same facets, from one corner to another. */
export interface Crease {
  points: number[];
  /** The triangles on its first edge. */
  triangles: number[];
}

export interface Features {
  facetOf: Int32Array;
  /** The first triangle of each facet. */
  seeds: number[];
  creases: Crease[];
  /** 1 for each point that must stay where it is. */
  corners: Uint8Array;
}

interface Edge {
  ends: [number, number];
  triangles: number[];
}

/** @param angle In degrees: how far a facet may turn from flat, and a crease from straight. */
export function findFeatures(walls: Walls, angle: number): Features {
  const { points, triangles } = walls;
  const count = points.length / 3;
  const edges = new Map<number, Edge>();
  const sides = Array.from(triangles, (_, i): Edge => {
    const [a, b] = [triangles[i], triangles[i % 3 === 2 ? i - 2 : i + 1]];
    const key = Math.min(a, b) * count + Math.max(a, b);
    if (!edges.has(key)) edges.set(key, { ends: [a, b], triangles: [] });
    edges.get(key)!.triangles.push(Math.floor(i / 3));
    return edges.get(key)!;
  });
  // The chord between unit vectors keeps its digits at small angles. Rounding alone makes no crease.
  const chord = 2 * Math.sin((angle * Math.PI) / 360) + 1e-12;
  const alike = (u: Vector, v: Vector): boolean => dot(minus(u, v), minus(u, v)) <= chord * chord;

  const { facetOf, seeds } = floodFacets(walls, sides, alike);
  const facetsAt = (edge: Edge): number[] => edge.triangles.map((t) => facetOf[t]).sort((a, b) => a - b);
  const sharp = Array.from({ length: count }, (): Edge[] | undefined => undefined);
  for (const edge of edges.values()) {
    const facets = facetsAt(edge);
    if (facets.length !== 2 || facets[0] !== facets[1]) for (const end of edge.ends) (sharp[end] ??= []).push(edge);
  }

  const corners = Uint8Array.from(
    sharp,
    (at) => +(!!at && (at.length !== 2 || `${facetsAt(at[0])}` !== `${facetsAt(at[1])}`)),
  );
  // A point where two sheets only touch lies on a facet that its edges do not account for.
  const firstFacet = new Int32Array(count).fill(-1);
  triangles.forEach((point, i) => {
    const facet = facetOf[Math.floor(i / 3)];
    if (firstFacet[point] < 0) firstFacet[point] = facet;
    if (sharp[point] ? !facetsAt(sharp[point][0]).includes(facet) : facet !== firstFacet[point]) corners[point] = 1;
  });
  return { facetOf, seeds, corners, creases: traceCreases(points, sharp, corners, alike) };
}

type Alike = (u: Vector, v: Vector) => boolean;

/** Every triangle is compared with its facet's first, so that a facet cannot creep round a curve. */
function floodFacets(
  { points, triangles, kinds }: Walls,
  sides: Edge[],
  alike: Alike,
): Pick<Features, 'facetOf' | 'seeds'> {
  const facetOf = new Int32Array(kinds.length).fill(-1);
  const seeds: number[] = [];
  const cornersOf = (t: number): Int32Array => triangles.subarray(3 * t, 3 * t + 3);
  const normal = ([a, b, c]: Int32Array): Vector => unit(normalOf(points, a, b, c));
  const runs = (t: number, [a, b]: number[]): boolean => cornersOf(t)[(cornersOf(t).indexOf(a) + 1) % 3] === b;
  for (let seed = 0; seed < kinds.length; seed++) {
    if (facetOf[seed] >= 0) continue;
    const plane = normal(cornersOf(seed));
    facetOf[seed] = seeds.push(seed) - 1;
    for (const stack = [seed]; stack.length;) {
      const t = stack.pop()!;
      for (const { ends, triangles: pair } of sides.slice(3 * t, 3 * t + 3)) {
        const next = pair[0] + pair[1] - t;
        if (pair.length !== 2 || facetOf[next] >= 0 || kinds[next] !== kinds[seed]) continue;
        if (runs(t, ends) === runs(next, ends)) cornersOf(next).reverse();
        if (!alike(normal(cornersOf(next)), plane)) continue;
        facetOf[next] = facetOf[seed];
        stack.push(next);
      }
    }
  }
  return { facetOf, seeds };
}

/** Follows the sharp edges from corner to corner, and makes a new corner wherever they turn. */
function traceCreases(
  points: Float64Array,
  sharp: (Edge[] | undefined)[],
  corners: Uint8Array,
  alike: Alike,
): Crease[] {
  const creases: Crease[] = [];
  const traced = new Set<Edge>();
  const beyond = ({ ends }: Edge, point: number): number => ends[0] + ends[1] - point;
  const heading = (edge: Edge, from: number): Vector =>
    unit(minus(pointAt(points, beyond(edge, from)), pointAt(points, from)));
  const turns = (point: number, [first, second]: Edge[]): boolean =>
    !alike(heading(first, beyond(first, point)), heading(second, point));
  sharp.forEach((at, point) => (corners[point] ||= +(!!at && turns(point, at))));

  const trace = (point: number, edge: Edge): void => {
    while (!traced.has(edge)) {
      const crease = { points: [point], triangles: edge.triangles };
      const direction = heading(edge, point);
      creases.push(crease);
      do {
        traced.add(edge);
        crease.points.push((point = beyond(edge, point)));
        if (corners[point]) return;
        edge = sharp[point]![sharp[point]![0] === edge ? 1 : 0];
      } while (alike(heading(edge, point), direction));
      corners[point] = 1;
    }
  };
  sharp.forEach((at, point) => corners[point] && at?.forEach((edge) => trace(point, edge)));
  // What is left are smooth loops.
  sharp.forEach((at, point) => {
    if (!at || traced.has(at[0])) return;
    corners[point] = 1;
    trace(point, at[0]);
  });
  return creases;
}
