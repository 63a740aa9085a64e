/** Finds the marching lines of stretched layers: runs of short edges, side by side, across the cells' thickness. */
import { distanceBetween, dot, minus, norm, pointAt, scaled, unit, type Vector } from '../geometry/solid/vectors.js';
import { Kind, kindOf, NONE } from '../mesh/layout.js';
import type { Neighbourhood } from './neighbourhood.js';
import { precedes } from './places.js';
import { unitNormal, wallsAround } from './walls.js';

/** A vertex on a line, and how far the lines beside it are: the nearest, and on average. */
export interface Station {
  vertex: number;
  narrowest: number;
  width: number;
  /** Whether the line meets a wall here, and ends. */
  hasLanded?: boolean;
}

/** From the root outwards. A root inside the domain, as in a wake, may have two. A line may end on another wall. */
export type Line = Station[];

/** A line starts where its width is this many times its step, and ends where it is under that many. */
const STRETCHED = 3;
const EVEN = 1.5;
const FEWEST_STEPS = 3;
/** An edge within the angle of this cosine runs along a line, and any other across it. */
const ALONG = 0.8;
/** A coarse layer is at most this many times as thick as its cells are wide. */
const THICKEST = 1.2;
/** A last layer under this share of the one beneath joins that. */
const THIN_LAST = 0.7;

export class LineFinder {
  private readonly claimed: Uint8Array;

  /** @param among Confines the search to some vertices, which then lie on a surface. */
  constructor(
    private readonly around: Neighbourhood,
    private readonly places: Float64Array,
    private readonly among?: Set<number>,
  ) {
    this.claimed = new Uint8Array(around.vertexCount);
  }

  /** @param candidates The vertices that may be roots, in an order that breaks ties. */
  find(candidates: Iterable<number>): Line[] {
    const starts = Array.from(candidates).flatMap((v) => this.startAt(v) ?? []);
    // Lines that leave walls go first, wall by wall from the finest, since they may reach another.
    const finest = new Map<number, number>();
    for (const { wall, spacing } of starts) finest.set(wall, Math.min(spacing, finest.get(wall) ?? Infinity));
    finest.set(NONE, Number.MAX_VALUE);
    starts.sort((a, b) => finest.get(a.wall)! - finest.get(b.wall)! || a.wall - b.wall || a.spacing - b.spacing);
    const lines: Line[] = [];
    for (const { root, edges } of starts) {
      if (this.claimed[root.vertex]) continue;
      this.claimed[root.vertex] = 1;
      for (const edge of edges) lines.push(this.march(root, edge));
    }
    return this.inLayers(lines.filter((line) => line.length > FEWEST_STEPS));
  }

  private startAt(v: number): Start | undefined {
    const { around } = this;
    const edges = this.edgesAt(v);
    const first = this.shortest(edges);
    if (!first) return undefined;
    const root = stationOf(v, edges, first.heading);
    if (!(root.width >= STRETCHED * first.length)) return undefined;
    const back = this.onwards(edges, scaled(first.heading, -1));
    return {
      root,
      edges: back ? [first, back] : [first],
      wall: around.isTarget(first.end) ? NONE : this.wallFacing(first.heading),
      // Rounded, so that rounding errors do not choose among evenly spaced vertices.
      spacing: Math.fround(first.length + (back ?? first).length),
    };
  }

  /** Of the gathered vertex's walls, the feature of the one that is most square to a heading. */
  private wallFacing(heading: Vector): number {
    const walls = wallsAround(this.around);
    const squareness = walls.map((wall) => Math.abs(dot(unitNormal(this.places, wall), heading)));
    return walls[squareness.indexOf(Math.max(...squareness))]?.feature ?? NONE;
  }

  private march(root: Station, first: Edge): Line {
    const line = [root];
    for (let next: Edge | undefined = first; next && !this.claimed[next.end];) {
      const edges = this.edgesAt(next.end);
      const station = stationOf(next.end, edges, next.heading);
      if (!(station.width >= EVEN * next.length)) break;
      const hasLanded = !this.around.isTarget(line.at(-1)!.vertex);
      this.claimed[next.end] = 1;
      line.push({ ...station, hasLanded });
      next = hasLanded ? undefined : this.onwards(edges, next.heading);
    }
    return line;
  }

  /** A row of close vertices among far ones is no layer. Other lines must run beside it, and not only on walls. */
  private inLayers(lines: Line[]): Line[] {
    const { labels } = this.around.database;
    const numbers = new Int32Array(this.claimed.length).fill(NONE);
    lines.forEach((line, i) => line.forEach(({ vertex }) => (numbers[vertex] = i)));
    const fellows = new Map<Line, Line[]>();
    for (const line of lines) {
      const beside = [1, 2]
        .flatMap((i) => this.edgesAt(line[i].vertex).map(({ end }): Line | undefined => lines[numbers[end]]))
        .filter((other) => other?.[0].vertex !== line[0].vertex);
      const found = beside.filter((other) => !!other);
      fellows.set(line, 2 * found.length >= beside.length ? found : []);
    }
    const isFree = (line: Line): boolean => !!this.among || kindOf(labels[line[1].vertex]) === Kind.Free;
    return lines.filter((line) =>
      fellows.get(line)!.some((other) => isFree(other) || fellows.get(other)!.some(isFree)),
    );
  }

  /** Also leaves the vertex gathered. */
  private edgesAt(v: number): Edge[] {
    const { around, places, among } = this;
    const edges: Edge[] = [];
    around.gather(v);
    for (let i = 0; i < around.neighbours.length; i++) {
      const end = around.neighbours.items[i];
      if (among && !among.has(end)) continue;
      const step = minus(pointAt(places, end), pointAt(places, v));
      edges.push({ end, length: norm(step), heading: unit(step) });
    }
    return edges;
  }

  private onwards(edges: Edge[], heading: Vector): Edge | undefined {
    return this.shortest(edges.filter((edge) => dot(edge.heading, heading) > ALONG));
  }

  private shortest(edges: Edge[]): Edge | undefined {
    const isBefore = (a: Edge, b: Edge): boolean =>
      a.length === b.length ? precedes(this.around.database, a.end, b.end) : a.length < b.length;
    return edges.length ? edges.reduce((best, edge) => (isBefore(edge, best) ? edge : best)) : undefined;
  }
}

interface Edge {
  end: number;
  length: number;
  heading: Vector;
}

interface Start {
  root: Station;
  /** The first edge of each of its lines. */
  edges: Edge[];
  /** The feature that they leave, or `NONE` if they stay in the root's own. */
  wall: number;
  spacing: number;
}

function stationOf(vertex: number, edges: Edge[], heading: Vector): Station {
  let [narrowest, sum, count] = [Infinity, 0, 0];
  for (const edge of edges) {
    const cosine = dot(edge.heading, heading);
    if (Math.abs(cosine) > ALONG) continue;
    const distance = edge.length * Math.sqrt(1 - cosine * cosine);
    narrowest = Math.min(narrowest, distance);
    sum += distance;
    count++;
  }
  return { vertex, narrowest, width: sum / count };
}

/**
 * Which stations of a line stay: its ends, and every `stride`th, or every second once the cells would grow too thick.
 * Counting from the root keeps the same layers on all lines.
 * @param widening How many times wider the coarse cells will be.
 */
export function keptStations(line: Line, places: Float64Array, stride: 2 | 4, widening: number): boolean[] {
  const top = line.length - 1;
  const span = (from: number, to: number): number =>
    distanceBetween(places, line[from].vertex, line[Math.min(to, top)].vertex);
  const fits = (from: number, to: number, at: number): boolean =>
    span(from, to) <= THICKEST * widening * line[at].width;
  const kept = line.map((_, i) => i === top || i % stride === 0 || (i % 2 === 0 && !fits(i - 2, i + 2, i)));
  const last = kept.lastIndexOf(true, top - 1);
  const before = kept.lastIndexOf(true, last - 1);
  if (last > 0 && span(last, top) < THIN_LAST * span(before, last) && fits(before, top, last)) kept[last] = false;
  return kept;
}
