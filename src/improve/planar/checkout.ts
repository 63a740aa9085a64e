/** Copies the triangles around one out of the database into a patch, and writes a changed patch back in their place. */
import { PARAMETER } from '../../delaunay/planar/boundary.js';
import { Ring } from '../../delaunay/planar/ring.js';
import type { Database } from '../../mesh/database.js';
import { Cell, featureOf, Kind, kindOf, labelOf, Link, NONE, Point } from '../../mesh/layout.js';
import type { Inspector } from './inspector.js';
import { Freedom, MOST_TRIANGLES, MOST_VERTICES, type Patch } from './patch.js';

/** Room that is left for insertions. */
const SPARE_VERTICES = 32;

export class Checkout {
  /** For each side of the patch: the curve that it lies on or `NONE`, and the link across it. */
  readonly curveOf = new Int32Array(3 * MOST_TRIANGLES);
  private readonly linkOf = new Int32Array(3 * MOST_TRIANGLES);
  /** The database's cell for each triangle of the patch, and its vertex for each vertex. */
  readonly cellOf = new Int32Array(MOST_TRIANGLES);
  private readonly vertexOf = new Int32Array(MOST_VERTICES);
  private cellCount = 0;
  private vertexCount = 0;
  private readonly ring: Ring;

  constructor(
    private readonly database: Database,
    private readonly inspector: Inspector,
    private readonly keepBoundary: boolean,
  ) {
    this.ring = new Ring(database);
  }

  /** Locks and copies all triangles at the vertices up to `depth` edges from a held one. False on a conflict. */
  read(cell: number, depth: number, patch: Patch): boolean {
    const { ring, vertexOf, cellOf } = this;
    this.cellCount = this.vertexCount = 0;
    this.addCell(cell, patch);
    for (let v = 0, level = 0; level <= depth; level++) {
      for (const end = this.vertexCount; v < end; v++) {
        if (!ring.gather(cellOf[Math.floor(patch.cornerAt[v] / 3)], vertexOf[v])) return false;
        const full =
          this.cellCount + ring.count > MOST_TRIANGLES - 2 * SPARE_VERTICES ||
          this.vertexCount + ring.count >= MOST_VERTICES - SPARE_VERTICES;
        if (full || !ring.count || this.touchesNeedle()) continue;
        for (let i = 0; i < ring.count; i++) this.addCell(ring.faces[i] & Link.Cell, patch);
        patch.freedoms[v] = this.freedomOf(vertexOf[v]);
      }
    }
    patch.faceCount = 3 * this.cellCount;
    patch.vertexCount = this.vertexCount;
    for (let face = 0; face < patch.faceCount; face++) this.readFace(face, patch);
    patch.index();
    return true;
  }

  /** Replaces the cells that were read. Afterwards `cellOf` has the new ones. False if the storage is full. */
  write(patch: Patch): boolean {
    const { database, vertexOf, cellOf } = this;
    const { cells, points, regions } = database;
    if (!database.reserveCells(2 * (patch.vertexCount - this.vertexCount))) return false;
    for (let v = this.vertexCount; v < patch.vertexCount; v++) {
      if (patch.cornerAt[v] === NONE) continue;
      if (!database.reserveVertex()) return false;
      const curve = patch.freedoms[v];
      vertexOf[v] = database.newVertex(curve < 0 ? labelOf(Kind.Free, 0) : labelOf(Kind.Segment, curve));
    }
    for (let v = 0; v < patch.vertexCount; v++) {
      if (patch.freedoms[v] < Freedom.Free) continue;
      for (let k = 0; k <= Point.Size; k++)
        points[(vertexOf[v] << Point.Shift) + k] = patch.points[(v << Point.Shift) + k];
    }
    for (let i = 0; i < this.cellCount; i++) database.kill(cellOf[i]);
    for (let face = 0; face < patch.faceCount; face++) {
      if (patch.corners[face] === NONE) continue;
      const triangle = Math.floor(face / 3);
      if (face % 3 === 0) cellOf[triangle] = database.newCell();
      const cell = cellOf[triangle];
      const twin = patch.neighbours[face];
      const side = patch.segmentOf[face];
      cells[cell + (face % 3)] = vertexOf[patch.corners[face]];
      regions[cell >> Cell.Shift] = patch.regions[triangle];
      if (twin > face) continue;
      const wall = side === NONE ? 0 : Link.Wall;
      const link = twin === NONE ? this.linkOf[side] : cellOf[Math.floor(twin / 3)] + (twin % 3) + wall;
      database.attach(cell, face % 3, link, side === NONE ? NONE : this.curveOf[side]);
    }
    return true;
  }

  /** The curve that a face of a patch lies on, or `NONE`. */
  curveAt(patch: Patch, face: number): number {
    return patch.segmentOf[face] === NONE ? NONE : this.curveOf[patch.segmentOf[face]];
  }

  /** The parameter of one end of a wall of a patch. */
  parameter(patch: Patch, curve: number, vertex: number, other: number): number {
    const given = this.vertexOf[vertex];
    const isEnd = vertex < this.vertexCount && kindOf(this.database.labels[given]) === Kind.Corner;
    const t = patch.points[((isEnd ? other : vertex) << Point.Shift) + PARAMETER];
    return isEnd ? this.inspector.boundary.endParameter(curve, given, t) : t;
  }

  /** Whether a face may be split, as far as the patch and the user's wish go. */
  maySplit(patch: Patch, face: number): boolean {
    const side = patch.segmentOf[face];
    return side === NONE || (!this.keepBoundary && (patch.neighbours[face] !== NONE || this.linkOf[side] < 0));
  }

  /** A needle's triangles are kept out, since any gain in them would outweigh all harm to the others. */
  private touchesNeedle(): boolean {
    const { ring } = this;
    for (let i = 0; i < ring.count; i++) if (this.inspector.isInNeedle(ring.faces[i] & Link.Cell)) return true;
    return false;
  }

  private freedomOf(vertex: number): number {
    const label = this.database.labels[vertex];
    if (kindOf(label) === Kind.Free) return Freedom.Free;
    return !this.keepBoundary && this.inspector.boundary.slides(vertex) ? featureOf(label) : Freedom.Fixed;
  }

  private triangleOf(cell: number): number {
    for (let i = this.cellCount - 1; i >= 0; i--) if (this.cellOf[i] === cell) return i;
    return NONE;
  }

  private addCell(cell: number, patch: Patch): void {
    if (this.triangleOf(cell) !== NONE) return;
    const { cells, points, regions, slots } = this.database;
    for (let k = 0; k < 3; k++) {
      const vertex = cells[cell + k];
      if (slots[vertex] >>> 0 >= this.vertexCount || this.vertexOf[slots[vertex]] !== vertex) {
        const v = (slots[vertex] = this.vertexCount++);
        this.vertexOf[v] = vertex;
        patch.freedoms[v] = Freedom.Rim;
        for (let i = 0; i <= Point.Size; i++)
          patch.points[(v << Point.Shift) + i] = points[(vertex << Point.Shift) + i];
      }
      patch.place(3 * this.cellCount + k, slots[vertex]);
    }
    patch.regions[this.cellCount] = regions[cell >> Cell.Shift];
    this.cellOf[this.cellCount++] = cell;
  }

  private readFace(face: number, patch: Patch): void {
    const cell = this.cellOf[Math.floor(face / 3)];
    const link = this.database.cells[cell + Cell.Links + (face % 3)];
    const other = link < 0 ? NONE : this.triangleOf(link & Link.Cell);
    this.linkOf[face] = link;
    this.curveOf[face] = this.database.wallOf(cell, face % 3);
    if (other === NONE) patch.link(face, NONE, face);
    else patch.link(face, 3 * other + (link & Link.Face), link & Link.Wall ? face : NONE);
  }
}
