import { MeshloomError } from '../../errors.js';
import type { SolidGeometry, Source } from '../geometry.js';
import { Edges } from './edges.js';
import { normalOf, pointAt, type Vector } from './vectors.js';

/** A triangle of an input facet, or one of the input's own triangles. */
export interface Triangle {
  corners: [number, number, number];
  /** The input facet or triangle that it comes from. */
  origin: number;
  /** Whether the origin is a polygon that is flat enough to stay one facet. */
  flatOrigin: boolean;
  tag: number;
  front: number;
  back: number;
}

export type Edge = [number, number];

/** A solid on its way to a `Surface`. Points keep their input numbers until the end, so that messages can use them. */
export class Draft {
  points: Float64Array;
  triangles: Triangle[] = [];
  /** Edges that the input asks for, on a facet or through a region. */
  segments: Edge[] = [];
  /** Points that the input asks for, whether or not a triangle uses them. */
  freePoints: number[] = [];
  readonly notes: string[] = [];
  private linked?: { triangles: Triangle[]; edges: Edges };

  constructor(readonly geometry: SolidGeometry) {
    this.points = Float64Array.from(geometry.points);
  }

  get pointCount(): number {
    return this.points.length / 3;
  }

  at(point: number): Vector {
    return pointAt(this.points, point);
  }

  normal({ corners }: Triangle): Vector {
    return normalOf(this.points, corners[0], corners[1], corners[2]);
  }

  hasArea(triangle: Triangle): boolean {
    return this.normal(triangle).some((component) => component !== 0);
  }

  /** Whether it was given among the `triangles`, which approximate a shape, while polygons are the shape. */
  isTessellated({ origin }: Triangle): boolean {
    return origin >= (this.geometry.facets?.length ?? 0);
  }

  /** Three points for each triangle. */
  corners(): Int32Array {
    const flat = new Int32Array(3 * this.triangles.length);
    this.triangles.forEach(({ corners }, t) => {
      for (let i = 0; i < 3; i++) flat[3 * t + i] = corners[i];
    });
    return flat;
  }

  /** Kept until `triangles` is replaced or a triangle is turned over. */
  edges(): Edges {
    if (this.linked?.triangles !== this.triangles) {
      this.linked = { triangles: this.triangles, edges: new Edges(this.corners(), this.pointCount) };
    }
    return this.linked.edges;
  }

  /** Winds each triangle so that the higher region is in front. */
  orient(): void {
    for (const triangle of this.triangles) {
      if (triangle.front >= triangle.back) continue;
      triangle.corners.reverse();
      [triangle.front, triangle.back] = [triangle.back, triangle.front];
      this.linked = undefined;
    }
  }

  /** The same number for both directions of an edge. */
  edgeKey(a: number, b: number): number {
    return Math.min(a, b) * this.pointCount + Math.max(a, b);
  }

  /** Tells the user what was done to `count` things, if to any. */
  note(verb: string, count: number, noun: string, rest = ''): void {
    if (count > 0) this.notes.push(`${verb} ${counted(count, noun)} ${rest}`.trimEnd() + '.');
  }

  namePoint(point: number): string {
    return `point ${point + (this.geometry.source?.firstIndex ?? 0)} ${place(this.at(point))}`;
  }

  nameEdge([a, b]: Edge): string {
    return `from ${this.namePoint(a)} to ${this.namePoint(b)}`;
  }

  nameOrigin(origin: number): string {
    return nameOrigin(this.geometry, origin);
  }

  refuse(message: string, triangles: Triangle[] = [], edges: Edge[] = []): never {
    const used = [...triangles.flatMap(({ corners }) => corners), ...edges.flat()];
    const numbers = Int32Array.from(used.keys());
    throw new MeshloomError('INVALID_GEOMETRY', inSource(this.geometry.source, message), {
      points: Float64Array.from(used.flatMap((point) => this.at(point))),
      triangles: numbers.slice(0, 3 * triangles.length),
      edges: numbers.slice(3 * triangles.length),
    });
  }
}

/** Something wrong with a surface, and the pieces that show it. */
export interface Fault {
  message: string;
  triangles: Triangle[];
  edges: Edge[];
}

/** Names every fault that was found, so that the user need not mend one to hear of the next. */
export function refuseFaults(draft: Draft, checks: (Fault | undefined)[]): void {
  const faults = checks.filter((fault) => fault !== undefined);
  if (faults.length === 0) return;
  draft.refuse(
    faults.map(({ message }) => message).join('; and '),
    faults.flatMap(({ triangles }) => triangles),
    faults.flatMap(({ edges }) => edges),
  );
}

export function inSource(source: Source | undefined, message: string): string {
  const located = source?.file ? `${source.file}: ${message}` : message;
  return source?.warnings?.length ? `${located}. Also: ${source.warnings.join('; ')}` : located;
}

export function nameOrigin({ facets = [], source }: SolidGeometry, origin: number): string {
  const kind = origin < facets.length ? 'facet' : 'triangle';
  const line = source?.lines?.[origin];
  return line ? `the ${kind} on line ${line}` : `${kind} ${origin < facets.length ? origin : origin - facets.length}`;
}

export const place = (point: number[]): string => `(${point.map((value) => +value.toPrecision(9)).join(', ')})`;

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** The first few of many faults. */
export function examples<Item>(faults: Item[], name: (fault: Item) => string): string {
  const shown = [...new Set(faults.slice(0, 3).map(name))];
  return shown.join('; ') + (faults.length > 3 ? '; ...' : '');
}

/** The least positive integers that are not taken, in order. */
export function* unusedTags(taken: Iterable<number>): Generator<number, never> {
  const used = new Set(taken);
  for (let tag = 1; ; tag++) if (!used.has(tag)) yield tag;
}
