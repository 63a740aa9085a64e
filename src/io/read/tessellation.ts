/** Collects the points, faces and named groups of a surface file. */
import type { SolidGeometry } from '../../geometry/geometry.js';
import { malformed } from '../wording.js';
import { triangulatePolygon } from './polygon.js';
import { pausesAt, type Reading } from './reading.js';
import type { Tokens } from './tokens.js';

/** A typed array that grows. */
class List<Items extends Float64Array | Int32Array> {
  length = 0;
  private items: Items;

  constructor(private readonly Type: new (length: number) => Items) {
    this.items = new Type(1024);
  }

  push(value: number): void {
    if (this.length === this.items.length) {
      const full = this.items;
      this.items = new this.Type(2 * this.length);
      this.items.set(full);
    }
    this.items[this.length++] = value;
  }

  view(): Items {
    return this.items.subarray(0, this.length) as Items;
  }
}

export class Tessellation {
  readonly coordinates = new List(Float64Array);
  readonly notes: string[] = [];
  private readonly corners = new List(Int32Array);
  /** For each face: where its corners end, its tag, and its line (0 in a binary file). */
  private readonly faces = new List(Int32Array);
  private readonly tags = new Map<string, number>();
  private group = '';
  private tag = 0;

  constructor(
    private readonly file: string,
    private readonly firstIndex = 0,
  ) {}

  get pointCount(): number {
    return this.coordinates.length / 3;
  }

  /** Takes three coordinates from one line. */
  readPoint(tokens: Tokens): void {
    for (let k = 0; k < 3; k++) {
      if (k > 0) tokens.needOnLine('3 coordinates');
      this.coordinates.push(tokens.number('a coordinate'));
    }
  }

  /** Groups of one name share a tag. A group gets its tag with its first face, so an empty one takes none, nor does ''. */
  startGroup(name: string): void {
    this.group = name;
    this.tag = 0;
  }

  addCorner(point: number): void {
    this.corners.push(point);
  }

  endFace(line: number): void {
    if (this.group && !this.tag) {
      this.tag = this.tags.get(this.group) ?? this.tags.size + 1;
      this.tags.set(this.group, this.tag);
    }
    this.faces.push(this.corners.length);
    this.faces.push(this.tag);
    this.faces.push(line);
  }

  /** Faces are checked and cut last, since they may come before their points. */
  *toGeometry(): Reading<SolidGeometry> {
    const { file, firstIndex, notes, pointCount } = this;
    const [points, corners, faces] = [this.coordinates.view(), this.corners.view(), this.faces.view()];
    const [triangles, tags, lines] = [new List(Int32Array), new List(Int32Array), new List(Int32Array)];
    let thin = 0;
    for (let face = 0, start = 0; 3 * face < faces.length; start = faces[3 * face++]) {
      if (pausesAt(face)) yield;
      const [end, tag, line] = [faces[3 * face], faces[3 * face + 1], faces[3 * face + 2]];
      for (let i = start; i < end; i++) {
        if (corners[i] >= 0 && corners[i] < pointCount) continue;
        const range = `${pointCount} vertices, numbered from ${firstIndex}`;
        this.refuse(face, line, `names vertex ${corners[i] + firstIndex}, but the file has ${range}`);
      }
      if (end - start < 3) thin++;
      else if (end - start === 3) for (let i = start; i < end; i++) triangles.push(corners[i]);
      else {
        const cut = triangulatePolygon(points, Array.from(corners.subarray(start, end)));
        for (const point of cut ?? this.refuse(face, line, 'crosses itself, or is too warped to cut into triangles'))
          triangles.push(point);
      }
      while (3 * tags.length < triangles.length) {
        tags.push(tag);
        lines.push(line);
      }
    }
    if (!triangles.length) throw malformed(file, 'expected faces, but the file has none');
    if (thin) notes.push(`faces with fewer than 3 vertices were left out: ${thin}`);
    const boundaries: Record<number, string> = {};
    for (const [name, tag] of this.tags) boundaries[tag] = name;
    return {
      dimension: 3,
      points,
      triangles: triangles.view(),
      triangleTags: tags.view(),
      names: { boundaries },
      source: { file, lines: faces[2] ? lines.view() : undefined, firstIndex, notes },
    };
  }

  private refuse(face: number, line: number, cause: string): never {
    const place = line ? `${this.file}:${line}` : this.file;
    throw malformed(place, `face ${face + this.firstIndex} ${cause}`);
  }
}
