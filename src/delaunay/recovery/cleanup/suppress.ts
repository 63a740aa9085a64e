import { NONE } from '../../../mesh/layout.js';
import { removeEdge } from '../edits/edge-removal.js';
import { type Edit, type Editor, FLAT } from '../edits/editor.js';
import { collapse, keepsTopology, sink } from '../edits/merges.js';
import { faceOf } from '../model/tetrahedra.js';

/** The poorest new cell that is worth the loss of a point on a segment, and of any other Steiner point. */
const SEGMENT_PRICE = 0.02;
const PRICE = 0.002;

/** New cells must be better than the price, or than the worst that they replace. */
const floorOf = (worst: number, price: number): number => Math.max(0, Math.min(worst, price));

/** Takes Steiner points away again, by merging each into a neighbour on its own segment or facet. */
export class Suppressor {
  constructor(
    private readonly editor: Editor,
    private readonly keepBoundary: boolean,
  ) {}

  /** Removes the points that can go without making the cells around them poor. */
  merge(): void {
    this.sweep((v, star) => this.tryCollapse(v, star, PRICE));
  }

  /** Goes on once the flat cells are mended. A boundary that is to be kept is cleared at almost any price. */
  finish(): void {
    if (!this.keepBoundary) return this.merge();
    for (const price of [PRICE, FLAT, FLAT ** 2]) {
      this.sweep((v, star) => {
        if (this.editor.isFree(v)) return this.tryCollapse(v, star, PRICE);
        if (this.tryCollapse(v, star, price) || this.trySink(v, star, price)) return true;
        if (price === PRICE || !this.loosen(v, price)) return false;
        const left = this.editor.mesh.star(v);
        return this.tryCollapse(v, left, price) || this.trySink(v, left, price);
      });
    }
  }

  /** Flips away what edges at v it can, in the walls too. Returns whether there was one. */
  private loosen(v: number, price: number): boolean {
    const { editor } = this;
    const { mesh, boundary } = editor;
    let loosened = false;
    for (const w of mesh.neighboursOf(mesh.star(v), v)) {
      const cell = boundary.isPiece(v, w) ? undefined : mesh.star(v).find((around) => mesh.has(around, w));
      const edit = cell === undefined ? undefined : removeEdge(editor, cell, v, w);
      if (!edit || edit.quality <= floorOf(editor.worstOf(edit.old), price)) continue;
      editor.apply(edit);
      loosened = true;
    }
    return loosened;
  }

  /** Tries each Steiner point, the latest first, and again whenever a neighbour has gone. */
  private sweep(remove: (v: number, star: number[]) => boolean): void {
    const { vertices, mesh, boundary } = this.editor;
    const waiting = new Set<number>();
    for (let v = vertices.count - 1; v >= vertices.firstSteiner; v--) waiting.add(v);
    for (const v of waiting) {
      waiting.delete(v);
      const star = mesh.star(v);
      if (star.length === 0) continue;
      const neighbours = mesh.neighboursOf(star, v);
      const line = boundary.lineAt.get(v);
      const chain = neighbours.filter((w) => boundary.isPiece(v, w));
      if (!remove(v, star)) continue;
      for (const w of chain) boundary.pieces.setEdge(v, w, NONE);
      if (line !== undefined && chain.length === 2) boundary.pieces.setEdge(chain[0], chain[1], line);
      boundary.lineAt.delete(v);
      boundary.facetAt.delete(v);
      for (const w of neighbours) if (w >= vertices.firstSteiner) waiting.add(w);
    }
  }

  /** The neighbours that v can be merged into without changing what it lies on. */
  private targets(v: number, star: number[]): number[] {
    const { mesh, boundary } = this.editor;
    if (!boundary.lineAt.has(v) && !boundary.facetAt.has(v)) return mesh.neighboursOf(star, v);
    const walls = mesh.wallsAt(star, v);
    const chain = mesh.neighboursOf(star, v).filter((w) => boundary.isPiece(v, w));
    if (chain.length > 0) return chain.length === 2 ? chain : [];
    return [...new Set(walls.flatMap((face) => faceOf(mesh.corners, face)))].filter((w) => w !== v);
  }

  private tryCollapse(v: number, star: number[], price: number): boolean {
    const { editor } = this;
    const onSegment = editor.boundary.isSegment(editor.boundary.lineAt.get(v) ?? NONE);
    const worst = editor.worstOf(star);
    let floor = floorOf(worst, !onSegment || this.keepBoundary ? price : SEGMENT_PRICE);
    let best: Edit | undefined;
    for (const w of this.targets(v, star)) {
      const edit = collapse(editor, star, v, w, floor);
      if (edit && (worst >= FLAT || keepsTopology(editor, star, v, w))) [best, floor] = [edit, edit.quality];
    }
    if (best) editor.apply(best);
    return best !== undefined;
  }

  private trySink(v: number, star: number[], price: number): boolean {
    const { editor } = this;
    const { count } = editor.vertices;
    const worst = editor.worstOf(star);
    if (worst <= 0) return false;
    return this.targets(v, star).some((w) => {
      const edit = sink(editor, star, v, w, floorOf(worst, price));
      if (edit) editor.apply(edit);
      else editor.vertices.dropFrom(count);
      return edit !== undefined;
    });
  }
}
