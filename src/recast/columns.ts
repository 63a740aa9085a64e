/**
 * Finds the quadrilaterals of wall layers. Angles alone cannot: in a thin column, the upper half of one cell and the
 * lower half of the next make as good a rectangle as the two halves of either. So columns are followed from the wall.
 *
 *   d ------ c     The triangle on the base a, b has a diagonal for one of its other sides.
 *   |    _/  |     Its mate lies across that, and the top d, c is the next base.
 *   a ------ b
 */
import { nextFace, NONE, previousFace } from '../geometry/planar/linked-triangles.js';
import { bluntnessOf, type Pairs } from './pairs.js';

/** A cell is thin if both its flanks are shorter than this share of its base. It then need only be convex. */
const THIN = 0.5;
const CONVEX = bluntnessOf(178);
/** The flanks of any other cell must go on from those below with at most this cosine between them. */
const STRAIGHT_ON = Math.cos((20 * Math.PI) / 180);
/** A column that starts with no thin cell may be chance, unless it starts with so many whose flanks are this straight. */
const [FEWEST, RULED] = [3, Math.cos((5 * Math.PI) / 180)];

/** The unit directions of a column's left and right flank. */
type Headings = number[][];

interface Cell {
  diagonal: number;
  top: number;
  flanks: Headings;
  thin: boolean;
  /** The cosine of the greater turn from the flanks below. */
  straightness: number;
}

/** @param bluntest The limit for cells that are not thin. */
export function pairColumns(pairs: Pairs, bluntest: number): void {
  const { points, apexes, across } = pairs;
  const heading = (a: number, b: number): number[] =>
    [0, 1].map((k) => (points[2 * b + k] - points[2 * a + k]) / pairs.length(a, b));

  /** The cell on `base` that has `diagonal`, if it suits a column. */
  const cellOn = (base: number, diagonal: number, below: Headings): Cell[] => {
    const twin = across[diagonal];
    if (!pairs.isFree(twin)) return [];
    const [a, b] = [pairs.start(base), pairs.end(base)];
    const rising = diagonal === nextFace(base);
    const [d, c] = rising ? [apexes[base], apexes[twin]] : [apexes[twin], apexes[base]];
    const flanks = [heading(a, d), heading(b, c)];
    const straightness = Math.min(...flanks.map(([x, y], k) => x * below[k][0] + y * below[k][1]));
    const thin = Math.max(pairs.length(a, d), pairs.length(b, c)) < THIN * pairs.length(a, b);
    const suits = pairs.bluntness(diagonal) <= (thin ? CONVEX : bluntest) && (thin || straightness >= STRAIGHT_ON);
    const top = rising ? previousFace(twin) : nextFace(twin);
    return suits ? [{ diagonal, top, flanks, thin, straightness }] : [];
  };

  /** Returns whether a column stands on the base. */
  const climb = (base: number, below: Headings): boolean => {
    const column: Cell[] = [];
    while (pairs.isFree(base)) {
      const choices = [...cellOn(base, nextFace(base), below), ...cellOn(base, previousFace(base), below)];
      const [cell] = choices.sort((one, other) => +other.thin - +one.thin || other.straightness - one.straightness);
      if (!cell) break;
      pairs.join(cell.diagonal);
      column.push(cell);
      [base, below] = [across[cell.top], cell.flanks];
    }
    const isRuled = column.length >= FEWEST && column.slice(0, FEWEST).every((cell) => cell.straightness >= RULED);
    if (isRuled || column[0]?.thin) return true;
    for (const { diagonal } of column) pairs.part(diagonal);
    return false;
  };

  // The thinnest go first, or a column from a side wall could run along the layers and pair them wrongly.
  const feet: { side: number; height: number }[] = [];
  across.forEach((twin, side) => {
    if (twin !== NONE) return;
    const [a, b, c] = [pairs.start(side), pairs.end(side), apexes[side]];
    feet.push({ side, height: Math.min(pairs.length(a, c), pairs.length(b, c)) / pairs.length(a, b) });
  });
  feet.sort((one, other) => one.height - other.height);
  const layered = new Uint8Array(points.length / 2);
  const climbFrom = ({ side }: { side: number }): void => {
    const [a, b] = [pairs.start(side), pairs.end(side)];
    const [x, y] = heading(a, b);
    const normal = [-y, x];
    if (climb(side, [normal, normal])) layered[a] = layered[b] = 1;
  };
  feet.filter(({ height }) => height < THIN).forEach(climbFrom);
  // A fan round a corner of a layered wall starts with triangles, and its columns stand on those.
  apexes.forEach((apex, side) => {
    if (!layered[apex] || !pairs.isFree(side)) return;
    climb(across[side], [heading(apex, pairs.end(side)), heading(apex, pairs.start(side))]);
  });
  feet.filter(({ height }) => height >= THIN).forEach(climbFrom);
}
