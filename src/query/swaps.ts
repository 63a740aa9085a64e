/** Plans for swapping a face or an edge. Each gives a valid change, or the reason why there is none. */
import { simplexOf } from '../mesh/conform/shapes.js';
import { isSmooth, qualityOf } from './shape.js';
import { renamed, type Simplex, without } from './simplices.js';
import type { Change, NewCell, Store } from './store.js';

export type Plan = Change | string;

export const NOT_POSITIVE = 'a cell would be flat or inverted';

/** The search for the best cells is cubic in this. */
const MOST_CELLS_AT_EDGE = 200;

export const worstOf = (store: Store, cells: NewCell[]): number =>
  cells.reduce((worst, { corners }) => worst && Math.min(worst, qualityOf(store, corners)), Infinity);

/** The two cells at a face become two triangles, or three tetrahedra, round the edge between their far vertices. */
function planFaceSwap(store: Store, face: Simplex): Plan {
  if (store.tagOf(face) !== undefined) return 'it lies on a boundary';
  const removed = store.cellsAt(face);
  const [near, far] = removed.map((cell) => store.cornersOf(cell));
  const region = store.regionOf(removed[0]);
  const added = face.map((v) => ({ corners: renamed(near, v, without(far, face)[0]), region }));
  return worstOf(store, added) > 0 ? { removed, added } : NOT_POSITIVE;
}

/** Takes an edge out of a tetrahedral mesh. The two walls that it may lie between get their other diagonal. */
function planEdgeSwap(store: Store, [a, b]: Simplex): Plan {
  const removed = store.cellsAt([a, b]);
  const walls = store.wallsAt([a, b]);
  if (removed.length > MOST_CELLS_AT_EDGE) return `it has more than ${MOST_CELLS_AT_EDGE} cells`;
  if (walls.length && !isSmooth(store, [a, b])) return 'a boundary bends, ends or changes its tag there';
  const ends = walls.map((wall) => without(wall, [a, b])[0]);
  if (ends.length && store.cellsAt(ends).length) return 'the other diagonal is an edge already';

  // Round the edge, each cell a, b, c, d is a step from c to d.
  const steps = new Map<number, { to: number; region: number }>();
  for (const cell of removed) {
    const corners = store.cornersOf(cell);
    const face = Array.from(simplexOf(3).sides[corners.indexOf(a)].nodes, (k) => corners[k]);
    const [c, d] = [1, 2].map((k) => face[(face.indexOf(b) + k) % 3]);
    steps.set(c, { to: d, region: store.regionOf(cell) });
  }
  const added: NewCell[] = [];
  for (const start of ends.length ? ends.filter((v) => steps.has(v)) : [...steps.keys()].slice(0, 1)) {
    const chain = [start];
    for (let v = steps.get(start)!.to; v !== start; v = steps.get(v)!.to) {
      chain.push(v);
      if (ends.includes(v)) break;
    }
    const cells = bestCells(store, chain, a, b);
    if (!cells) return NOT_POSITIVE;
    added.push(...cells.map((corners) => ({ corners, region: steps.get(start)!.region })));
  }
  return { removed, added, walls: walls.map((wall, i) => [wall, [[...ends, i ? a : b]]]) };
}

/** Klincsek's method: the triangles over a polygon whose cells with a and with b have the best worst quality. */
function bestCells(store: Store, polygon: number[], a: number, b: number): Simplex[] | undefined {
  const n = polygon.length;
  const cellsOn = (i: number, j: number, k: number): Simplex[] => [
    [polygon[i], polygon[j], polygon[k], b],
    [polygon[k], polygon[j], polygon[i], a],
  ];
  // For the part of the polygon from i to k: that quality, and the third corner of the triangle on i and k.
  const best = polygon.map((_, i) => polygon.map((_, k) => ({ quality: k === i + 1 ? Infinity : 0, j: 0 })));
  for (let i = n - 3; i >= 0; i--) {
    for (let k = i + 2; k < n; k++) {
      for (let j = i + 1; j < k; j++) {
        const sides = Math.min(best[i][j].quality, best[j][k].quality);
        if (sides <= best[i][k].quality) continue;
        const quality = Math.min(sides, ...cellsOn(i, j, k).map((corners) => qualityOf(store, corners)));
        if (quality > best[i][k].quality) best[i][k] = { quality, j };
      }
    }
  }
  const collect = (i: number, k: number): Simplex[] => {
    const { j } = best[i][k];
    return k === i + 1 ? [] : [...cellsOn(i, j, k), ...collect(i, j), ...collect(j, k)];
  };
  return best[0][n - 1].quality > 0 ? collect(0, n - 1) : undefined;
}

/** In 2D an edge is a face. */
export const planSwap = (store: Store, simplex: Simplex): Plan =>
  simplex.length === store.dimension ? planFaceSwap(store, simplex) : planEdgeSwap(store, simplex);
