import { MeshloomError } from '../../errors.js';
import type { SolidGeometry, Source } from '../geometry.js';
import { BoxTree } from './box-tree.js';
import { type Edge, Edges, Skins } from './edges.js';
import { type Corners, Triangles } from './triangles.js';
import { areasOf, boundsOf, faceLengths, normalOf, normalsOf, pointAt, type Vector } from './vectors.js';

/** Of the largest coordinate. Products of smaller ones could underflow in the exact predicates. */
const NEGLIGIBLE = 2 ** -100;

/** Of the points that facets and triangles use, if any do: a scanner may mark a lost point by a huge coordinate. */
function largestCoordinate({ points, facets = [], triangles = [] }: SolidGeometry): number {
  let largest = 0;
  const take = (point: number): void => {
    for (let i = 3 * point; i < 3 * point + 3; i++) largest = Math.max(largest, Math.abs(points[i]));
  };
  for (const { loops } of facets) for (const loop of loops) loop.forEach(take);
  for (let i = 0; i < triangles.length; i++) take(triangles[i]);
  if (facets.length + triangles.length === 0) for (let point = 0; 3 * point < points.length; point++) take(point);
  return largest;
}

/** Triangles, with whatever has been worked out from them so far. */
interface Shape {
  triangles: Triangles;
  edges?: Edges;
  skins?: Skins;
  tree?: BoxTree;
  normals?: Float64Array;
  areas?: Float64Array;
  spans?: Float64Array;
}

/** A solid on its way to a `Surface`. Points keep their input numbers until the end, so that messages can use them. */
export class Draft {
  points: Float64Array;
  /** Edges that the input asks for, on a facet or through a region. */
  segments: Edge[] = [];
  /** Points that the input asks for, whether or not a triangle uses them. */
  freePoints: number[] = [];
  notes: string[] = [];
  private shape: Shape = { triangles: new Triangles(0) };
  private box?: [Vector, Vector];
  private readonly polygonCount: number;

  constructor(readonly geometry: SolidGeometry) {
    const points = (this.points = new Float64Array(geometry.points));
    this.polygonCount = geometry.facets?.length ?? 0;
    const negligible = NEGLIGIBLE * largestCoordinate(geometry);
    for (let i = 0; i < points.length; i++) if (Math.abs(points[i]) <= negligible) points[i] = 0;
  }

  /** To change any corner, assign a new table. */
  get triangles(): Triangles {
    return this.shape.triangles;
  }

  set triangles(triangles: Triangles) {
    if (triangles !== this.shape.triangles) this.shape = { triangles };
  }

  get edges(): Edges {
    return (this.shape.edges ??= new Edges(this.triangles.corners, this.pointCount));
  }

  get skins(): Skins {
    return (this.shape.skins ??= new Skins(this.edges));
  }

  get tree(): BoxTree {
    return (this.shape.tree ??= new BoxTree(this.points, this.triangles.corners, 3));
  }

  /** Three numbers for each triangle: its right-hand normal, twice as long as its area. */
  get normals(): Float64Array {
    return (this.shape.normals ??= normalsOf(this.points, this.triangles.corners));
  }

  get areas(): Float64Array {
    return (this.shape.areas ??= areasOf(this.normals));
  }

  /** The length of each face. */
  get spans(): Float64Array {
    return (this.shape.spans ??= faceLengths(this.points, this.triangles.corners));
  }

  /** The lowest and the highest corner of the box round the triangles. Stray points have no part in it. */
  get bounds(): [Vector, Vector] {
    return (this.box ??= boundsOf(this.points, this.triangles.corners));
  }

  /** The largest size of each coordinate. */
  get extent(): Vector {
    const [low, high] = this.bounds;
    return high.map((value, axis) => Math.max(value, -low[axis])) as Vector;
  }

  /** Returns a function that brings the draft back to its present state. */
  checkpoint(): () => void {
    const { points, shape, segments, freePoints } = this;
    const notes = [...this.notes];
    return () => {
      Object.assign(this, { points, shape, segments, freePoints, notes: [...notes] });
    };
  }

  get pointCount(): number {
    return this.points.length / 3;
  }

  at(point: number): Vector {
    return pointAt(this.points, point);
  }

  hasArea([a, b, c]: Corners): boolean {
    return normalOf(this.points, a, b, c).some((component) => component !== 0);
  }

  /** Whether a triangle is no wider than a length. */
  isSliver(t: number, width: number): boolean {
    const { spans } = this;
    return 2 * this.areas[t] <= width * Math.max(spans[3 * t], spans[3 * t + 1], spans[3 * t + 2]);
  }

  /** Whether it was given among the `triangles`, which approximate a shape, while polygons are the shape. */
  isTessellated(t: number): boolean {
    return this.triangles.origin[t] >= this.polygonCount;
  }

  /** Turns some triangles over in place. That changes nothing that they mean, so no checkpoint takes it back. */
  turnOver(list: number[]): void {
    if (list.length === 0) return;
    const { triangles, edges, normals } = this;
    for (const t of list) {
      triangles.turnOver(t);
      for (let k = 3 * t; k < 3 * t + 3; k++) normals[k] = -normals[k];
    }
    edges.turnOver(list);
    this.shape.skins = this.shape.spans = undefined;
  }

  /** The same number for both directions of an edge. */
  edgeKey(a: number, b: number): number {
    return Math.min(a, b) * this.pointCount + Math.max(a, b);
  }

  /** Tells the user what was done to `count` things, if to any. A repair that is done twice is told once. */
  note(verb: string, count: number, noun: string, rest = ''): void {
    if (count === 0) return;
    const sentence = (total: number): string => `${verb} ${counted(total, noun)} ${rest}`.trimEnd() + '.';
    const countIn = (note: string): number => Number.parseInt(note.slice(verb.length));
    const earlier = this.notes.findIndex((note) => note === sentence(countIn(note)));
    if (earlier < 0) this.notes.push(sentence(count));
    else this.notes[earlier] = sentence(countIn(this.notes[earlier]) + count);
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

  nameTriangle(t: number): string {
    return this.nameOrigin(this.triangles.origin[t]);
  }

  refuse(message: string, triangles: number[] = [], edges: Edge[] = []): never {
    const used = [...triangles.flatMap((t) => this.triangles.cornersOf(t)), ...edges.flat()];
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
  triangles: number[];
  edges: Edge[];
}

/** Names every fault that was found, so that the user need not mend one to hear of the next. */
export function refuseFaults(draft: Draft, checks: (Fault | undefined)[]): never {
  const faults = checks.filter((fault) => fault !== undefined);
  return draft.refuse(
    faults.map(({ message }) => message).join('; and '),
    faults.flatMap(({ triangles }) => triangles),
    faults.flatMap(({ edges }) => edges),
  );
}

export function inSource(source: Source | undefined, message: string): string {
  const located = source?.file ? `${source.file}: ${message}` : message;
  return source?.notes?.length ? `${located}. Also: ${source.notes.join('; ')}` : located;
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
