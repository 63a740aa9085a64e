/** 2D: where the vertices of a path go. */
import { MeshloomError } from '../errors.js';
import { placeOf } from '../geometry/planar/outline.js';
import { cross, dot, minus, norm, unit, type Vector } from '../geometry/solid/vectors.js';
import { partsOf } from '../query/simplices.js';
import type { Background } from './background.js';
import { between, distance, distanceTo, edgeKey, leastBy } from './flats.js';
import type { Path } from './path.js';
import { lengthIn } from './scale.js';
import type { Landmarks } from './shape.js';
import { LEAST_SAG, MOST_SAG } from './track.js';

/** In sizes: the longest piece of the table of lengths. */
const FINE = 0.3;
/** The fewest edges of a closed curve. */
const LEAST_IN_LOOP = 16;
const MOST_HALVINGS = 6;
/** In sizes: the least and the greatest distance between vertices on the lines of a quasi-structured mesh. */
const ON_LINES = { least: 0.5, most: 2.2 };

/** A parameter that must be a vertex. */
interface Stop {
  s: number;
  /** The vertex of the mesh's walls that is there. */
  vertex?: number;
}

export class Spacing {
  /** Parameters, their points, and the length in sizes up to each. */
  private readonly table: { s: number; point: Vector; length: number }[];

  /** @param name What to call the path's figure if it is refused. */
  constructor(
    private readonly path: Path,
    private readonly background: Background,
    name: string,
  ) {
    const table = (this.table = [{ s: 0, point: path.at(0), length: 0 }]);
    const extend = (s: number): void => {
      const [last, point] = [table.at(-1)!, path.at(s)];
      const length = lengthIn(background.scaleAt(between(last.point, point, 0.5)), minus(point, last.point));
      const middle = (last.s + s) / 2;
      if (!(length > FINE)) table.push({ s, point, length: last.length + length });
      else if (middle > last.s && middle < s) [middle, s].forEach(extend);
      else
        throw new MeshloomError(
          'INVALID_GEOMETRY',
          `${name} is too long to be sampled at the size of the cells near ${placeOf(point[0], point[1])}`,
        );
    };
    for (let s = 1; s <= path.last; s++) extend(s);
  }

  /**
   * Rising parameters from the first to the last.
   * @param followsLines Whether to prefer the places where the mesh's lines cross it.
   */
  parameters(landmarks: Landmarks, followsLines: boolean): number[] {
    const { path } = this;
    let stops = this.distinct([{ s: 0 }, { s: path.last }, ...this.meetings(landmarks)]);
    if (followsLines) stops = this.withLines(stops);
    const isClosed =
      distance(path.knots[0], path.knots[path.last]) < 1e-9 * distance(path.knots[0], path.at(path.last / 2));
    const density = isClosed ? Math.max(1, LEAST_IN_LOOP / this.lengthAt(path.last)) : 1;
    const parameters = [0];
    for (let i = 1; i < stops.length; i++) {
      const [from, to] = [stops[i - 1], stops[i]];
      if (this.isWall(from, to)) {
        parameters.push(to.s);
        continue;
      }
      const [start, end] = [this.lengthAt(from.s), this.lengthAt(to.s)];
      const length = density * (end - start);
      const count = followsLines && length < ON_LINES.most ? 1 : Math.max(1, Math.round(length));
      for (let k = 1; k <= count; k++) {
        this.reach(parameters, k === count ? to.s : this.lookUp('length', 's', start + ((end - start) * k) / count), 0);
      }
    }
    // A loop that runs along walls starts at one of their vertices.
    const [second, lastButOne] = [stops[1], stops.at(-2)!];
    if (!path.isLoop || stops[0].vertex !== undefined || stops.length < 5) return parameters;
    if (!this.isWall(lastButOne, { ...second, s: second.s + path.last })) return parameters;
    return [...parameters.filter((s) => s >= second.s && s <= lastButOne.s), second.s + path.last];
  }

  /** Adds a parameter, after those that keep the edges near the curve and clear of the walls. */
  private reach(parameters: number[], s: number, depth: number): void {
    const { path, background } = this;
    const from = parameters.at(-1)!;
    const chord = [path.at(from), path.at(s)];
    const sag = this.sagOf(from, s);
    const isBent = sag > MOST_SAG * distance(chord[0], chord[1]) && sag > LEAST_SAG * background.scaleAt(chord[0]).size;
    const cutsWall = (): boolean =>
      background.wallsNear(chord, 0).some((wall) => {
        const ends = background.wall(wall).map(background.at);
        return isAstride(ends, chord, -1e-3) && isAstride(chord, ends, 0) && sag > background.toleranceAt(chord[0]);
      });
    if (depth === MOST_HALVINGS || !(isBent || cutsWall())) return void parameters.push(s);
    this.reach(parameters, this.middle(from, s), depth + 1);
    this.reach(parameters, s, depth + 1);
  }

  middle(from: number, to: number): number {
    return this.lookUp('length', 's', (this.lengthAt(from) + this.lengthAt(to)) / 2);
  }

  private sagOf(from: number, to: number): number {
    const chord = [this.path.at(from), this.path.at(to)];
    let sag = distanceTo(chord, this.path.at((from + to) / 2));
    for (let knot = Math.ceil(from); knot < to; knot++) sag = Math.max(sag, distanceTo(chord, this.path.at(knot)));
    return sag;
  }

  private lengthAt(s: number): number {
    return this.lookUp('s', 'length', s);
  }

  private lookUp(known: 's' | 'length', wanted: 's' | 'length', value: number): number {
    const { table } = this;
    let [low, high] = [0, table.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (table[middle][known] <= value) low = middle;
      else high = middle;
    }
    const share = (value - table[low][known]) / (table[high][known] - table[low][known]) || 0;
    return table[low][wanted] + share * (table[high][wanted] - table[low][wanted]);
  }

  /** Whether a wall of the mesh already stands for the path between two stops. */
  private isWall(from: Stop, to: Stop): boolean {
    const { background } = this;
    if (from.vertex === undefined || to.vertex === undefined) return false;
    const ends = [from.vertex, to.vertex];
    const isJoined = background
      .wallsNear(ends.map(background.at), 0)
      .some((w) => ends.every((v) => background.wall(w).includes(v)));
    return isJoined && this.sagOf(from.s, to.s) < 0.15 * distance(background.at(ends[0]), background.at(ends[1]));
  }

  /** In order. Of stops that are within the tolerance of each other, the earliest in the list stays. */
  private distinct(stops: Stop[]): Stop[] {
    const { path, background } = this;
    const kept: Stop[] = [];
    for (const stop of stops.toSorted((a, b) => a.s - b.s)) {
      const last = kept.at(-1);
      const isSame = (): boolean =>
        [stop.s, (stop.s + last!.s) / 2].every(
          (s) => distance(path.at(s), path.at(last!.s)) <= background.toleranceAt(path.at(s)),
        );
      if (!last || (last.s === 0 && stop.s === path.last) || !isSame()) kept.push({ ...stop });
      else {
        if (last.s > 0 && last.s < path.last && (stop.s === path.last || stop.vertex !== undefined)) last.s = stop.s;
        last.vertex ??= stop.vertex;
      }
    }
    return kept;
  }

  private stopsAt(places: Vector[], hint: number): Stop[] {
    return places.flatMap((place) => {
      const s = this.path.nearest(place, hint);
      const gap = distance(this.path.at(s), place);
      return gap <= this.background.toleranceAt(place) ? { s } : [];
    });
  }

  /** Where the path meets walls and landmarks. */
  private meetings(landmarks: Landmarks): Stop[] {
    const { table, background } = this;
    const stops: Stop[] = [];
    for (let i = 1; i < table.length; i++) {
      const piece = [table[i - 1].point, table[i].point];
      const margin = 0.05 * distance(piece[0], piece[1]);
      stops.push(...this.stopsAt(landmarks(piece, margin), table[i].s));
      for (const wall of background.wallsNear(piece, margin)) {
        const ends = background.wall(wall);
        const onPath = ends.flatMap((vertex) =>
          this.stopsAt([background.at(vertex)], table[i].s).map(({ s }) => ({ s, vertex })),
        );
        stops.push(...onPath);
        if (onPath.length < 2) stops.push(...this.crossing(i, ends.map(background.at)));
      }
    }
    return stops;
  }

  /** Where piece i of the table crosses an edge, by bisection. */
  private crossing(i: number, edge: Vector[]): Stop[] {
    const { path, table } = this;
    const along = minus(edge[1], edge[0]);
    const sideOf = (s: number): number => cross(along, minus(path.at(s), edge[0]))[2];
    let [low, high] = [table[i - 1].s, table[i].s];
    const [first, last] = [sideOf(low), sideOf(high)];
    if (first * last > 0 || Math.abs(first - last) <= 1e-9 * norm(along) * distance(table[i - 1].point, table[i].point))
      return [];
    for (let round = 0; round < 52; round++) {
      const middle = (low + high) / 2;
      if (sideOf(middle) * (last - first) < 0) low = middle;
      else high = middle;
    }
    const share = dot(minus(path.at(low), edge[0]), along) / dot(along, along);
    return Math.abs(share - 0.5) <= 0.5 + 1e-6 ? [{ s: low }] : [];
  }

  /** Adds the crossings with the edges that are not diagonals. Where they crowd, the squarest go first. */
  private withLines(stops: Stop[]): Stop[] {
    const { table, background } = this;
    const found: (Stop & { sine: number })[] = [];
    for (let i = 1; i < table.length; i++) {
      const [a, b] = [table[i - 1].point, table[i].point];
      const edges = new Map<number, Vector[]>();
      // The piece is short, but near a vertex it may still clip the corners of several cells.
      let cells = [a, b].map((end) => background.locate(end).cell);
      for (let ring = 0; ring < 2; ring++)
        cells = [...new Set(cells.flatMap((cell) => [cell, ...background.neighboursOf(cell)]))];
      for (const cell of cells) {
        const sides = partsOf(background.cornersOf(cell), 2);
        const diagonal = leastBy(sides, ([u, v]) => -distance(background.at(u), background.at(v)));
        for (const side of sides) if (side !== diagonal) edges.set(edgeKey(side[0], side[1]), side.map(background.at));
      }
      for (const edge of edges.values()) {
        const sine = norm(cross(unit(minus(b, a)), unit(minus(edge[1], edge[0]))));
        for (const { s } of this.crossing(i, edge)) found.push({ s, sine });
      }
    }
    const slots = new Map<number, number[]>();
    const slotOf = (length: number): number => Math.floor(length / ON_LINES.least);
    const take = (length: number): unknown => slots.set(slotOf(length), [...(slots.get(slotOf(length)) ?? []), length]);
    const isFree = (length: number): boolean =>
      [-1, 0, 1].every(
        (k) => !slots.get(slotOf(length) + k)?.some((other) => Math.abs(other - length) < ON_LINES.least),
      );
    for (const { s } of stops) take(this.lengthAt(s));
    const kept = found
      .sort((p, q) => q.sine - p.sine)
      .filter(({ s }) => isFree(this.lengthAt(s)) && take(this.lengthAt(s)));
    return [...stops, ...kept].sort((p, q) => p.s - q.s);
  }
}

/** Whether the ends of an edge are on both sides of a line. A negative slack asks each to be clear of it by that share. */
function isAstride(line: Vector[], edge: Vector[], slack: number): boolean {
  const [a, b] = edge.map((end) => cross(minus(line[1], line[0]), minus(end, line[0]))[2]);
  return a * b < slack * (a - b) ** 2;
}
