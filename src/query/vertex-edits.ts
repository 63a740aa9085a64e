/** Inserting, moving and removing a vertex. Each returns the reason if it fails, and its caller then takes it back. */
import { Weigher } from '../interpolate/weigher.js';
import { constraintsOf, liesIn, qualityOf, slackAt } from './shape.js';
import { holds, keyOf, partsOf, renamed, type Simplex, without } from './simplices.js';
import type { Change, Store } from './store.js';
import { NOT_POSITIVE, planSwap, worstOf } from './swaps.js';

const RESHAPES = 'a boundary or one of its tags would change shape';

/** Splits the cell that holds the point, or all cells at the edge or face of it that the point lies on. */
export function insertVertex(store: Store, point: number[], cell: number): string | undefined {
  const corners = store.cornersOf(cell);
  const weigher = new Weigher(store);
  weigher.aimAt(point);
  const slack = slackAt(store, corners);
  const isOn = (part: Simplex): boolean => {
    if (part.length < corners.length) weigher.weighOn(part, 0, part.length);
    else weigher.weigh(cell);
    return weigher.gap <= slack;
  };
  const host = corners.flatMap((_, i) => partsOf(corners, i + 1)).find(isOn);
  if (!host) return 'it lies outside the mesh';
  if (host.length === 1) return `vertex ${host[0]} is there`;

  const v = store.addVertex();
  store.place(v, point, host, weigher.weights);
  const split = (simplex: Simplex): Simplex[] => host.map((old) => renamed(simplex, old, v));
  const removed = store.cellsAt(host);
  const added = removed.flatMap((old) =>
    split(store.cornersOf(old)).map((corners) => ({ corners, region: store.regionOf(old) })),
  );
  if (!(worstOf(store, added) > 0)) return NOT_POSITIVE;
  store.apply({ removed, added, walls: store.wallsAt(host).map((wall) => [wall, split(wall)]) });
  return undefined;
}

export function moveVertex(store: Store, v: number, point: number[]): string | undefined {
  const { walls, creases } = constraintsOf(store, v);
  if (![...walls, ...creases].every((simplex) => liesIn(store, simplex, point))) return RESHAPES;
  // A point that leaves all the cells positive lies in one of them.
  const star = store.starOf(v);
  const weigher = new Weigher(store);
  weigher.aimAt(point);
  const gaps = star.map((cell) => (weigher.weigh(cell), weigher.gap));
  const home = star[gaps.reduce((best, gap, i) => (gap < gaps[best] ? i : best), 0)];
  weigher.weigh(home);
  store.place(v, point, store.cornersOf(home), weigher.weights);
  return star.every((cell) => qualityOf(store, store.cornersOf(cell)) > 0) ? undefined : NOT_POSITIVE;
}

/** Contracts the best edge at v. While none will do, swaps take edges away from v. */
export function removeVertex(store: Store, v: number): string | undefined {
  for (;;) {
    const { walls, creases } = constraintsOf(store, v);
    const neighbours = store.around([v], 2).map((edge) => without(edge, [v])[0]);
    const guides = creases.length ? creases : walls;
    const ends = neighbours.filter(
      (u) =>
        (!guides.length || guides.some((guide) => guide.includes(u))) &&
        [...walls, ...creases].every((simplex) => liesIn(store, simplex, store.positionOf(u))),
    );
    const choices = ends
      .map((u) => ({ u, quality: qualityAfter(store, v, u) }))
      .filter(({ quality }) => quality > 0)
      .sort((a, b) => b.quality - a.quality);
    const best = choices.find(({ u }) => keepsTopology(store, v, u, walls));
    if (best) return void store.apply(contraction(store, v, best.u, walls));
    if (!ends.length && creases.length) return RESHAPES;

    let swapped = false;
    for (const u of neighbours) {
      const plan = planSwap(store, [v, u]);
      if (typeof plan === 'string') continue;
      store.apply(plan);
      swapped = true;
    }
    if (!swapped) return 'no edge at it can be contracted or swapped';
  }
}

/** The worst quality of the cells at v once u has taken its place; 0 if none would be left. */
function qualityAfter(store: Store, v: number, u: number): number {
  let worst = Infinity;
  for (const cell of store.starOf(v)) {
    const corners = store.cornersOf(cell);
    if (!corners.includes(u)) worst = Math.min(worst, qualityOf(store, renamed(corners, v, u)));
    if (worst === 0) break;
  }
  return worst < Infinity ? worst : 0;
}

function contraction(store: Store, v: number, u: number, walls: Simplex[]): Change {
  const removed = [...store.starOf(v)];
  const moved = (simplex: Simplex): Simplex[] => (simplex.includes(u) ? [] : [renamed(simplex, v, u)]);
  const added = removed.flatMap((cell) =>
    moved(store.cornersOf(cell)).map((corners) => ({ corners, region: store.regionOf(cell) })),
  );
  return { removed, added, walls: walls.map((wall) => [wall, moved(wall)]) };
}

/**
 * The link condition, among the cells and among the walls: an edge or a face at v may fall onto one at u only where
 * the simplex between them collapses. Positive cells do not ensure it where the two sides of a slit touch.
 */
function keepsTopology(store: Store, v: number, u: number, walls: Simplex[]): boolean {
  const cellsAt = (w: number): Simplex[] => store.starOf(w).map((cell) => store.cornersOf(cell));
  return [
    [cellsAt(v), cellsAt(u)],
    [walls, store.wallsAt([u])],
  ].every(([atV, atU]) => {
    const shared = atV.filter((simplex) => holds(simplex, [u]));
    const [ofV, ofU, ofEdge] = [atV, atU, shared].map((simplices) => linkOf(simplices, [u, v]));
    return [...ofV].every((key) => !ofU.has(key) || ofEdge.has(key));
  });
}

/** The keys of all parts of some simplices that have none of the given vertices. */
function linkOf(simplices: Simplex[], vertices: Simplex): Set<string> {
  const rests = simplices.map((simplex) => without(simplex, vertices));
  return new Set(rests.flatMap((rest) => rest.flatMap((_, i) => partsOf(rest, i + 1).map(keyOf))));
}
