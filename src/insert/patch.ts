/** Takes the cells near the shapes out of a mesh, and puts them back. The faces that it cuts along never change. */
import { findFeatures } from '../geometry/features.js';
import { straightRuns } from '../geometry/planar/runs.js';
import { rowOf, rowsOf } from '../geometry/rows.js';
import { BoxTree } from '../geometry/solid/box-tree.js';
import { dot, minus, unit } from '../geometry/solid/vectors.js';
import { countingUpTo } from '../geometry/spatial-order.js';
import { NO_SIDE } from '../mesh/conform/adjacency.js';
import { joined } from '../mesh/conform/elements.js';
import { simplexOf } from '../mesh/conform/shapes.js';
import { NONE } from '../mesh/layout.js';
import type { Faces, Mesh } from '../mesh/mesh.js';
import type { Background } from './background.js';
import { Complex } from './complex.js';
import { distance, faceNormal, squareTo } from './flats.js';
import type { Facet, Sample } from './shape.js';

/** The tag of the faces between the patch and the rest. */
const SKIN = -1;
/** The patch is the cells that a sample touches, and this many rings round them. */
const RINGS = 2;

/** The cells that a vertex is in. */
const enum Use {
  Rest = 1,
  Patch = 2,
  Both = Rest | Patch,
}

interface Leeway {
  /** 3D: walls within this many degrees of a plane are one facet. */
  surfaceAngle: number;
  keepBoundary: boolean;
}

export class Patch {
  readonly complex: Complex;
  /** The vertices from this number on are new. */
  readonly givenCount: number;
  /** 1 for each cell of the given mesh that is taken. */
  private readonly taken: Uint8Array;
  /** The number that each vertex of the given mesh has here, or `NONE`. */
  private readonly numbers: Int32Array;
  /** The given numbers of the vertices that the rest shares. They come first here. */
  private readonly shared: Int32Array;

  constructor(
    private readonly background: Background,
    samples: Sample[],
    leeway: Leeway,
  ) {
    const { dimension, cells, regions, points } = background.mesh;
    const complex = (this.complex = new Complex(dimension));
    const taken = (this.taken = cellsNear(background, samples));
    const uses = new Uint8Array(points.length / dimension);
    for (let i = 0; i < cells.length; i++)
      uses[cells[i]] |= taken[Math.floor(i / (dimension + 1))] ? Use.Patch : Use.Rest;
    const [shared, own] = [Use.Both, Use.Patch].map((use) => countingUpTo(uses.length).filter((v) => uses[v] === use));
    this.shared = shared;
    this.numbers = new Int32Array(uses.length).fill(NONE);
    for (const v of joined([shared, own])) {
      this.numbers[v] = complex.draft(background.at(v), background.scaleOf(v));
      Object.assign(complex.keep(), { pinned: uses[v] === Use.Both, fresh: false });
    }
    taken.forEach((is, cell) => is && complex.cells.add(this.renumbered(background.cornersOf(cell)), regions[cell]));
    this.givenCount = complex.vertices.length;
    this.addSkin();
    this.addWalls(leeway);
  }

  /** A vertex of a cell of the given mesh, or some other if that cell is not taken. */
  vertexIn(cell: number): number {
    return Math.max(0, ...this.renumbered(this.background.cornersOf(cell)));
  }

  private renumbered(vertices: number[]): number[] {
    return vertices.map((v) => this.numbers[v]);
  }

  private isTaken(side: number): boolean {
    return this.taken[Math.floor(side / this.background.links.stride)] === 1;
  }

  private holdsWall(wall: number): boolean {
    const { owners, across } = this.background.links;
    return this.isTaken(owners[wall]) && (across[owners[wall]] === NO_SIDE || this.isTaken(across[owners[wall]]));
  }

  private addSkin(): void {
    const { across, stride } = this.background.links;
    const label = { facet: { tag: SKIN, rigid: true }, hint: 0 };
    this.taken.forEach((isTaken, cell) => {
      for (let i = 0; isTaken && i < stride; i++) {
        const twin = across[stride * cell + i];
        if (twin === NO_SIDE || this.isTaken(twin)) continue;
        this.complex.walls.add(this.renumbered(this.background.cornersOf(cell).toSpliced(i, 1)), label);
      }
    });
  }

  /** Groups the walls into flat facets, and pins the corners of those. */
  private addWalls({ surfaceAngle, keepBoundary }: Leeway): void {
    const { complex, background } = this;
    const { dimension } = complex;
    const { owners, across, stride, tags } = background.links;
    const held = [...tags.keys()].filter((wall) => this.holdsWall(wall));
    const corners = held.map((wall) => this.renumbered(background.wall(wall)));
    const points = this.coordinates([...complex.vertices.keys()]);
    const regionAt = (side: number): number =>
      side === NO_SIDE ? 0 : background.mesh.regions[Math.floor(side / stride)];
    const kinds = held.map((wall) => `${tags[wall]} ${[owners[wall], across[owners[wall]]].map(regionAt).sort()}`);
    const pin = (v: number): unknown => (complex.vertices[v].pinned = true);
    let facetOf: Int32Array = new Int32Array(held.length);
    if (dimension === 2) {
      const heldTags = Int32Array.from(held, (wall) => tags[wall]);
      straightRuns(points, corners.flat(), heldTags).forEach(({ vertices, edges }, run) => {
        for (const edge of edges) facetOf[edge] = run;
        [vertices[0], vertices.at(-1)!].forEach(pin);
      });
    } else {
      const features = findFeatures({ points, triangles: Int32Array.from(corners.flat()), kinds }, surfaceAngle);
      facetOf = features.facetOf;
      features.corners.forEach((isCorner, v) => isCorner && pin(v));
    }
    const facets: Facet[] = [];
    held.forEach((wall, i) => {
      facets[facetOf[i]] ??= {
        tag: tags[wall],
        basis: squareTo(unit(faceNormal(corners[i].map(complex.at))), dimension),
        outer: background.isOuter(wall),
        rigid: keepBoundary,
      };
      complex.walls.add(corners[i], { facet: facets[facetOf[i]], hint: 0 });
      if (keepBoundary) corners[i].forEach(pin);
    });
  }

  private coordinates(vertices: number[]): Float64Array {
    const { at, dimension } = this.complex;
    return Float64Array.from(vertices.flatMap((v) => at(v).slice(0, dimension)));
  }

  /** The patch as a mesh of its own, with the shared vertices first. */
  toMesh(): Mesh {
    const { complex } = this;
    const { dimension } = complex;
    const live = [...complex.vertices.keys()].filter((v) => complex.isLive(v));
    const numbers = new Int32Array(complex.vertices.length);
    live.forEach((v, i) => (numbers[v] = i));
    const listed = (rows: number[][]): Int32Array => Int32Array.from(rows.flat(), (v) => numbers[v]);
    const [outer, inner] = [0, 1].map(() => ({ faces: [] as number[][], tags: [] as number[] }));
    for (const { corners, label } of complex.walls.all()) {
      const [cell, other] = complex.cells.at(corners);
      const { nodes } = simplexOf(dimension).sides[cell.corners.findIndex((v) => !corners.includes(v))];
      const list = other ? inner : outer;
      list.faces.push(Array.from(nodes, (k) => cell.corners[k]));
      list.tags.push(label.facet.tag);
    }
    const [boundary, interfaces] = [outer, inner].map(({ faces, tags }) => ({
      faces: listed(faces),
      tags: Int32Array.from(tags),
    }));
    const cells = complex.cells.all();
    return {
      dimension,
      points: this.coordinates(live),
      cells: listed(cells.map(({ corners }) => corners)),
      regions: Int32Array.from(cells, ({ label }) => label),
      boundary,
      interfaces,
      names: { regions: {}, boundaries: {} },
    };
  }

  /** The given mesh with this in the place of the patch. It must have the skin and first vertices of `toMesh`. */
  stitch(inner: Mesh): Mesh {
    const { shared } = this;
    const { mesh, links } = this.background;
    const { dimension } = mesh;
    const kept = countingUpTo(this.numbers.length).filter((v) => this.numbers[v] < shared.length);
    const numbers = new Int32Array(this.numbers.length);
    kept.forEach((v, i) => (numbers[v] = i));
    const ofRest = (v: number): number => numbers[v];
    const ofInner = (v: number): number => (v < shared.length ? numbers[shared[v]] : kept.length + v - shared.length);
    const rest = countingUpTo(this.taken.length).filter((cell) => !this.taken[cell]);
    const facesOf = (isOuter: boolean, own: Faces): Faces => {
      const old = countingUpTo(links.tags.length).filter(
        (w) => this.background.isOuter(w) === isOuter && !this.holdsWall(w),
      );
      const made = countingUpTo(own.tags.length).filter((wall) => own.tags[wall] !== SKIN);
      return {
        faces: joined([
          rowsOf(links.walls, dimension, old).map(ofRest),
          rowsOf(own.faces, dimension, made).map(ofInner),
        ]),
        tags: joined([rowsOf(links.tags, 1, old), rowsOf(own.tags, 1, made)]),
      };
    };
    const points = new Float64Array(inner.points.length + dimension * (kept.length - shared.length));
    points.set(rowsOf(mesh.points, dimension, kept));
    points.set(inner.points.subarray(dimension * shared.length), dimension * kept.length);
    return {
      dimension,
      points,
      cells: joined([rowsOf(mesh.cells, dimension + 1, rest).map(ofRest), inner.cells.map(ofInner)]),
      regions: joined([rowsOf(mesh.regions, 1, rest), inner.regions]),
      boundary: facesOf(true, inner.boundary),
      interfaces: facesOf(false, inner.interfaces),
      names: mesh.names,
    };
  }
}

function cellsNear(background: Background, samples: Sample[]): Uint8Array {
  const { dimension, points, cells, regions } = background.mesh;
  const faces = samples.flatMap((sample) => sample.faces.map(({ corners }) => corners.map((p) => sample.points[p])));
  const normals = faces.map((face) => unit(faceNormal(face)));
  const tree = new BoxTree(Float64Array.from(faces.flat(2)), countingUpTo(dimension * faces.length), dimension);
  const taken = new Uint8Array(regions.length);
  const box = [0, 0, 0, 0, 0, 0];
  let cell = 0;
  const visit = (face: number): void => {
    if (taken[cell]) return;
    const corners = rowOf(cells, dimension + 1, cell).map(background.at);
    const heights = corners.map((corner) => dot(normals[face], minus(corner, faces[face][0])));
    const margin = 0.02 * (Math.max(...heights) - Math.min(...heights)) + 1e-9 * distance(corners[0], corners[1]);
    taken[cell] = +(Math.min(...heights) <= margin && Math.max(...heights) >= -margin);
  };
  for (; cell < taken.length; cell++) {
    for (let axis = 0; axis < dimension; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let k = 0; k <= dimension; k++) {
        const value = points[dimension * cells[(dimension + 1) * cell + k] + axis];
        if (value < low) low = value;
        if (value > high) high = value;
      }
      box[axis] = low - 0.02 * (high - low);
      box[3 + axis] = high + 0.02 * (high - low);
    }
    tree.search(box, visit);
  }
  const reached = new Uint8Array(points.length / dimension);
  for (let ring = 0; ring < RINGS; ring++) {
    for (let i = 0; i < cells.length; i++) reached[cells[i]] |= taken[Math.floor(i / (dimension + 1))];
    for (let i = 0; i < cells.length; i++) taken[Math.floor(i / (dimension + 1))] |= reached[cells[i]];
  }
  return taken;
}
