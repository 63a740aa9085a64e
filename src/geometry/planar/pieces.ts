/**
 * Cuts curves into pieces whose chords can stand for them. Each piece lies in a convex hull that meets no other, so
 * the boundary stays simple however its edges are later split on the true curve.
 */
import { Curve, shellBetween, turnBetween } from './curves.js';
import { type Outline, placeOf } from './outline.js';

export interface Piece {
  /** -1 for a free point, which only keeps hulls away. */
  curve: number;
  from: number;
  to: number;
  /** The points at `from` and `to`. */
  ends: [number, number];
}

/** What cutting needs of an outline. */
export type Sketch = Pick<Outline, 'curves' | 'xy' | 'patchOf' | 'freePoints' | 'name' | 'place' | 'refuse'>;

interface Hulled extends Piece {
  length: number;
  /** x and y of the corners, counter-clockwise. */
  hull: number[];
  /** Least and greatest x, then y. */
  box: number[];
  /** The hull's width. */
  bulge: number;
  /** The directions that the hull fills at each end: the middle one, and the angle to either side. */
  sectors: { heading: number; spread: number }[];
  /** Whether it has yet to be compared with the others. */
  fresh: boolean;
  /** The parameter at which it is to be cut. */
  cut?: number;
}

const MOST_VARIATION = (Math.PI / 6) * (1 + 1e-6);
/** Hulls that overlap by less than this angle at a shared end only touch. */
const TANGENT = 1e-6;
/** The hulls at a cusp never part. Its tip is cut off once they are this narrow, and is not split again. */
const TIP_SPREAD = Math.PI / 180;
/** Curves that come closer than this share of their own extent count as touching. */
const TOUCHING = 1e-10;
/** The shortest piece that a kink inside a curve can ask for, as a share of the curve's extent. */
const KINK = 1e-6;
/** Separation may make this many pieces, and a hundred for each that there was. More means that curves coincide. */
const MOST_PIECES = 30000;

/**
 * The pieces of every curve, in order. The cuts are added to the outline's points.
 * @param size No tip of a cusp is left longer than this.
 */
export function cutIntoPieces(outline: Sketch, size: number): Piece[] {
  const { curves } = outline;
  const whole = outline.patchOf.map((_, curve): Piece => {
    const ends: Piece['ends'] = [curves.get(curve, Curve.Start), curves.get(curve, Curve.End)];
    return { curve, from: 0, to: curves.get(curve, Curve.Last), ends };
  });
  return whole.every(({ curve }) => curves.isStraight(curve)) ? whole : new Cutter(outline, whole, size).cut();
}

class Cutter {
  private readonly extents: number[];

  constructor(
    private readonly outline: Sketch,
    private readonly whole: Piece[],
    private readonly size: number,
  ) {
    this.extents = whole.map((piece) => this.extent(piece));
  }

  cut(): Piece[] {
    this.refuseCopies();
    const points = this.outline.freePoints.map((point): Piece => ({ curve: -1, from: 0, to: 0, ends: [point, point] }));
    let pieces = [...this.whole.flatMap((piece) => this.byVariation(piece)), ...points].map((p) => this.hulled(p));
    const most = MOST_PIECES + 100 * pieces.length;
    while (pieces.some((piece) => piece.fresh)) {
      this.forNearPairs(pieces, (p, q) => this.separate(p, q, pieces.length > most));
      for (const piece of pieces) piece.fresh = false;
      this.shareCuts(pieces);
      pieces = pieces.flatMap((p) => (p.cut === undefined ? p : this.halves(p, p.cut).map((h) => this.hulled(h))));
    }
    this.forNearPairs(pieces, (p, q) => this.freezeTips(p, q), true);
    return pieces.filter(({ curve }) => curve >= 0);
  }

  /** Cutting would never part them, and would compare every piece of each with every piece of the others. */
  private refuseCopies(): void {
    const { outline } = this;
    const { curves } = outline;
    const firstAt = new Map<string, number>();
    for (const { curve, to, ends } of this.whole) {
      if (curves.isStraight(curve)) continue;
      curves.moveTo(curve, to / 2);
      const key = `${Math.min(...ends)} ${Math.max(...ends)} ${curves.x} ${curves.y}`;
      const first = firstAt.get(key) ?? curve;
      firstAt.set(key, first);
      if (first === curve) continue;
      outline.refuse(
        `${outline.name(first)} crosses or touches ${outline.name(curve)} near ${placeOf(curves.x, curves.y)}`,
        ends,
      );
    }
  }

  /** A piece of a periodic side is cut where its twin is. */
  private shareCuts(pieces: Hulled[]): void {
    const { curves } = this.outline;
    const periodic = pieces.filter(({ curve }) => curves.isPeriodic(curve));
    const keyOf = ({ curve, from }: Piece): string => `${curves.originalOf(curve)} ${from}`;
    const cuts = new Map(periodic.filter(({ cut }) => cut !== undefined).map((piece) => [keyOf(piece), piece.cut]));
    for (const piece of periodic) piece.cut = cuts.get(keyOf(piece));
  }

  /** x and y of points along a piece, measured from its start. */
  private samples({ curve, from, to, ends }: Piece): number[][] {
    const { curves, xy } = this.outline;
    const count = curves.isStraight(curve) ? 2 : curves.samples(from, to);
    return Array.from({ length: count - 1 }, (_, i) => {
      curves.moveTo(curve, from + ((to - from) * (i + 1)) / count);
      return [curves.x - xy[2 * ends[0]], curves.y - xy[2 * ends[0] + 1]];
    });
  }

  private extent(piece: Piece): number {
    return this.samples(piece).reduce((most, [x, y]) => Math.max(most, Math.hypot(x, y)), 0);
  }

  private halves({ curve, from, to, ends }: Piece, t: number): Piece[] {
    const { curves, xy } = this.outline;
    curves.moveTo(curve, t);
    const point = xy.push(curves.x, curves.y) / 2 - 1;
    return [
      { curve, from, to: t, ends: [ends[0], point] },
      { curve, from: t, to, ends: [point, ends[1]] },
    ];
  }

  private byVariation(piece: Piece): Piece[] {
    const { curve, from, to, ends } = piece;
    const { outline } = this;
    const original = outline.curves.originalOf(curve);
    const variation = outline.curves.variation(original, from, to);
    const count = Math.ceil(variation / MOST_VARIATION);
    if (count <= 1) return [piece];
    if (this.extent(piece) < KINK * this.extents[curve]) {
      if (variation < Math.PI / 2) return [piece];
      outline.refuse(
        `${outline.name(curve)} turns back on itself at ${outline.place(ends[0])}; end a patch there`,
        ends,
      );
    }
    const t = outline.curves.afterTurning(original, from, to, (variation * Math.floor(count / 2)) / count);
    return this.halves(piece, t).flatMap((half) => this.byVariation(half));
  }

  private hulled(piece: Piece): Hulled {
    const { curve, from, to, ends } = piece;
    const { curves, xy } = this.outline;
    const [ax, ay, bx, by] = ends.flatMap((point) => [xy[2 * point], xy[2 * point + 1]]);
    const [dx, dy] = [bx - ax, by - ay];
    const [length, heading] = [Math.hypot(dx, dy), Math.atan2(dy, dx)];
    // The angles off the chord at which the piece is seen from each end, positive on the chord's left.
    const seen = [[0], [0]];
    if (curve >= 0 && !curves.isStraight(curve)) {
      seen[0].push(turnBetween(heading, curves.heading(curve, from, to)));
      seen[1].push(turnBetween(curves.heading(curve, to, from), heading + Math.PI));
      for (const [x, y] of this.samples(piece)) {
        const [along, across] = [x * dx + y * dy, y * dx - x * dy];
        seen[0].push(Math.atan2(across, along));
        seen[1].push(Math.atan2(across, length * length - along));
      }
    }
    const [right, left] = [-1, 1].map((side) => {
      const angles = seen.map((list) => list.reduce((most, angle) => Math.max(most, side * angle), 0));
      const [a, b] = angles.map((angle) => Math.tan(Math.min(angle, 1.5)));
      const along = a > 0 && b > 0 ? b / (a + b) : 0;
      const across = side * along * a;
      return { angles, across, corner: [ax + along * dx - across * dy, ay + along * dy + across * dx] };
    });
    const hull = [ax, ay, ...right.corner, bx, by, ...left.corner];
    const [xs, ys] = [0, 1].map((axis) => hull.filter((_, i) => i % 2 === axis));
    const sectors = [0, 1].map((end) => ({
      heading: heading + end * Math.PI + (0.5 - end) * (left.angles[end] - right.angles[end]),
      spread: (left.angles[end] + right.angles[end]) / 2,
    }));
    const box = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
    const bulge = (left.across - right.across) * length;
    return { curve, from, to, ends, length, hull, box, bulge, sectors, fresh: true, cut: undefined };
  }

  /** Sweeps along x. Two straight pieces are left to the triangulation, which tests them exactly. */
  private forNearPairs(pieces: Hulled[], visit: (p: Hulled, q: Hulled) => void, all = false): void {
    const sorted = [...pieces].sort((p, q) => p.box[0] - q.box[0]);
    sorted.forEach((p, i) => {
      for (let j = i + 1; j < sorted.length && sorted[j].box[0] <= p.box[1]; j++) {
        const q = sorted[j];
        const near = q.box[2] <= p.box[3] && p.box[2] <= q.box[3];
        if (near && (all || p.fresh || q.fresh) && p.bulge + q.bulge > 0) visit(p, q);
      }
    });
  }

  /** Asks for a cut if the hulls of two pieces meet. */
  private separate(p: Hulled, q: Hulled, exhausted: boolean): void {
    const joined = p.ends.some((point) => q.ends.includes(point));
    const cusp = joined ? overlappingEnds(p, q) : undefined;
    // Two pieces between the same points would have one chord.
    if (!cusp && p.curve >= 0 && q.curve >= 0 && p.ends.every((point) => q.ends.includes(point))) {
      const bent = p.bulge > q.bulge ? p : q;
      bent.cut ??= (bent.from + bent.to) / 2;
      return;
    }
    if (joined ? !cusp : isBeyondAnEdge(p.hull, q.hull) || isBeyondAnEdge(q.hull, p.hull)) return;
    const level = Math.abs(p.length - q.length) <= 1e-9 * p.length;
    if (cusp && level && p.length <= this.size) {
      if (Math.max(p.sectors[cusp[0]].spread, q.sectors[cusp[1]].spread) < TIP_SPREAD) return;
    }
    const piece = (cusp ? p.length > q.length : p.bulge > q.bulge) ? p : q;
    const { curve, from, to, ends } = piece;
    if (exhausted || (cusp ? piece.length : piece.bulge) < TOUCHING * this.extents[curve]) this.refuse(p, q);
    if (!cusp) {
      piece.cut ??= (from + to) / 2;
      return;
    }
    const { curves, xy } = this.outline;
    const end = cusp[piece === p ? 0 : 1];
    const [near, far] = end ? [to, from] : [from, to];
    const radius = shellBetween(0, piece.length);
    piece.cut = curves.moveToRadius(curve, near, far, xy[2 * ends[end]], xy[2 * ends[end] + 1], radius);
  }

  private freezeTips(p: Hulled, q: Hulled): void {
    overlappingEnds(p, q)?.forEach((end, i) => {
      const { curve, from, to } = i ? q : p;
      if (end === 0 && from === 0) this.outline.curves.set(curve, Curve.SplitFrom, to);
      if (end === 1 && to === this.whole[curve].to) this.outline.curves.set(curve, Curve.SplitTo, from);
    });
  }

  private refuse(p: Hulled, q: Hulled): never {
    const { outline } = this;
    const [x, y] = (p.length < q.length ? p : q).hull;
    const [first, second] = [p, q].map(({ curve }) => (curve < 0 ? 'a free point' : outline.name(curve)));
    const other = first === second ? 'itself' : second;
    return outline.refuse(`${first} crosses or touches ${other} near ${placeOf(x, y)}`, [...p.ends, ...q.ends]);
  }
}

/** Which end of each piece is a shared point at which their hulls overlap. */
function overlappingEnds(p: Hulled, q: Hulled): [number, number] | undefined {
  for (const i of [0, 1]) {
    const j = q.ends.indexOf(p.ends[i]);
    if (j < 0) continue;
    const [a, b] = [p.sectors[i], q.sectors[j]];
    if (Math.abs(turnBetween(a.heading, b.heading)) < a.spread + b.spread - TANGENT) return [i, j];
  }
  return undefined;
}

/** Whether all of `other` lies strictly outside one edge of a convex polygon. */
function isBeyondAnEdge(polygon: number[], other: number[]): boolean {
  for (let i = 0; i < 8; i += 2) {
    const [x, y] = [polygon[i], polygon[i + 1]];
    const [dx, dy] = [polygon[(i + 2) % 8] - x, polygon[(i + 3) % 8] - y];
    let beyond = true;
    for (let k = 0; k < 8 && beyond; k += 2) beyond = dx * (other[k + 1] - y) < dy * (other[k] - x);
    if (beyond) return true;
  }
  return false;
}
