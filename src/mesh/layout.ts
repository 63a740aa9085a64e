/** How cells, links and vertices are encoded. docs/internals/conventions.md has the picture. */

/** A cell is the offset of its eight words in `cells`: its vertices, then a link for the face opposite each. */
export const enum Cell {
  Links = 4,
  Words = 8,
  /** `cell >> Shift` indexes the arrays with one entry for each cell. */
  Shift = 3,
  /** The first vertex of a dead or never used cell. No vertex has this number. */
  Dead = 0,
}

/** A link is the neighbour plus its own face number, plus `Wall` on an inner boundary; or `~feature` on the outer. */
export const enum Link {
  Face = 3,
  Wall = 4,
  Cell = ~7,
  /** A link with none of these bits leads to a neighbour across no boundary. */
  Blocked = (1 << 31) | 4,
}

/** A cell's stamp changes when it dies. Its lowest bits belong to whoever holds the cell. */
export const enum Stamp {
  Mark = 1,
  /** Killed in a trial that may yet be undone. */
  Retired = 2,
  Count = ~3,
  Step = 4,
}

/** Vertex v has four doubles from `v << Shift`: x, y, z (in 2D the curve parameter) and the length scale. */
export const enum Point {
  Size = 3,
  Shift = 2,
}

/** Vertex v has its `turns` from `Turn.Words * v`. The first two name the last improvement pass that did this. */
export const enum Turn {
  /** Changed a cell at the vertex. */
  Changed = 0,
  Smoothed = 1,
  /** Not a pass, but the token of the fenced part whose refinement met its fence here. */
  Fenced = 2,
  Words = 3,
}

/** What a vertex lies on. */
export const enum Kind {
  Free = 0,
  Facet = 1,
  /** A segment, or a curve in 2D. */
  Segment = 2,
  /** An input vertex, which never moves. */
  Corner = 3,
}

export const NONE = -1;

export const labelOf = (kind: Kind, feature: number): number => (feature << 2) | kind;
export const kindOf = (label: number): Kind => label & 3;
export const featureOf = (label: number): number => label >> 2;

/** `FACE[4 * f + k]` is corner k of a tetrahedron's face f. Each face's right-hand normal points outwards. */
export const FACE = Uint8Array.of(1, 2, 3, 0, 0, 3, 2, 1, 0, 1, 3, 2, 0, 2, 1, 3);

/** `EDGE[4 * e + k]` lists the ends of a tetrahedron's edge e, then the other corners, as an even permutation. */
export const EDGE = Uint8Array.of(0, 1, 2, 3, 0, 2, 3, 1, 0, 3, 1, 2, 1, 2, 0, 3, 1, 3, 2, 0, 2, 3, 0, 1);

/** `SIDE[4 * f + k]` is end k of a triangle's face f, with the triangle on its left. */
export const SIDE = Uint8Array.of(1, 2, 0, 0, 2, 0, 1, 0, 0, 1, 2, 0);
