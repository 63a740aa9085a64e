/** The smooth surface with creases that a triangulation samples. See docs/internals/tetrahedra.md. */
import { nextFace, NONE, previousFace } from '../geometry/planar/linked-triangles.js';
import { triangleOf } from '../geometry/solid/edges.js';
import { cross, minus, norm, pointAt, unit, type Vector } from '../geometry/solid/vectors.js';
import { Creases } from './creases.js';
import { Foot } from './foot.js';
import { Normals } from './normals.js';
import { findPanels, LEVEL, type Panels } from './panels.js';
import { Jet, Patches } from './patches.js';
import { Projector } from './projector.js';
import { creasesThatMatter, SHORT_CREASE } from './pruning.js';
import { radians, Sample, type Triangulation } from './sample.js';

/** In degrees. */
export const DEFAULT_FEATURE_ANGLE = 30;
/** An edge that bends by more is sharp at any feature angle: patches that rounded it would curl through each other. */
const SHARPEST = 100;

/**
 * It passes through every point of the triangulation. Creases cut it into sheets, each of one kind: they are the sharp
 * edges, the borders between kinds, the rims, and the edges with more than two triangles.
 */
export class SmoothSurface {
  readonly sample: Sample;
  readonly creases: Creases;
  readonly patches: Patches;
  readonly panels: Panels;
  /** The sheet of each triangle. */
  readonly sheetOf: Int32Array;
  private readonly normals: Normals;
  private readonly projector: Projector;

  /**
   * @param featureAngle An edge is sharp, and a crease has a corner, where it bends by this many degrees or more.
   * @param tolerance If given, the creases are those that matter to a mesh of this accuracy. The shape is the same.
   */
  constructor(triangulation: Triangulation, featureAngle = DEFAULT_FEATURE_ANGLE, tolerance?: number) {
    const { kinds, creases = [], corners = [] } = triangulation;
    const sample = (this.sample = new Sample(triangulation));
    const { faceOf, twins, edgeOf, bends } = sample;
    // The sides of a regular polygon that turn by just the feature angle must all be judged alike.
    const angle = Math.max(radians(Math.min(featureAngle, SHARPEST)) - LEVEL, LEVEL / 100);
    const sharp = new Uint8Array(bends.length).map((_, edge) => +(bends[edge] >= angle));
    const panels = (this.panels = findPanels(sample, sharp));

    const isBorder = sharp.map((_, edge) => {
      const face = faceOf[edge];
      return +(twins[face] === NONE || kinds?.[triangleOf(face)] !== kinds?.[triangleOf(twins[face])]);
    });
    for (let i = 0; i < creases.length; i += 2) {
      const face = sample.faceBetween(creases[i], creases[i + 1]);
      if (face !== NONE) isBorder[edgeOf[face]] = 1;
    }
    this.normals = new Normals(sample, sharp, panels, angle);
    const isCorner = new Uint8Array(sample.points.length / 3);
    for (const point of [...Array.from(corners), ...this.normals.pinches]) isCorner[point] = 1;
    const chain = (edges: Uint8Array, tips = this.normals.tips): Creases => {
      const marked = isCorner.slice();
      for (const tip of tips) marked[tip] = 1;
      return new Creases(sample, edges, marked, angle);
    };
    let isCrease: Uint8Array = sharp.map((isSharp, edge) => isSharp | isBorder[edge]);
    this.creases = chain(isCrease);
    this.patches = new Patches(sample, panels, this.normals, this.creases, sharp);
    if (tolerance !== undefined) {
      const isLong = (tip: number): boolean =>
        sample.cornersAt(tip).some((corner) => sample.lengths[nextFace(corner)] > SHORT_CREASE * tolerance);
      isCrease = creasesThatMatter(this, isBorder, tolerance, (edges) => chain(edges, []));
      this.creases = chain(isCrease, this.normals.tips.filter(isLong));
    }
    this.sheetOf = sample.flood(isCrease).partOf;
    this.projector = new Projector(sample, this.patches, this.creases, this.sheetOf);
  }

  /** The nearest point that a walk from the triangle `hint` reaches within its sheet. */
  project(place: ArrayLike<number>, hint: number, foot = new Foot()): Foot {
    this.aim(place).from(hint, foot);
    return foot;
  }

  /** The triangle at which that walk ends, which is cheaper to find. */
  locate(place: ArrayLike<number>, hint: number): number {
    return this.aim(place).locate(hint);
  }

  /** The nearest point of all triangles' patches, or of those that are wanted. There must be one. */
  nearest(place: ArrayLike<number>, isWanted?: (triangle: number) => boolean, foot = new Foot()): Foot {
    this.aim(place).anywhere(foot, isWanted);
    return foot;
  }

  /** The nearest point that a walk from the link `hint` reaches along its crease. */
  projectOnCrease(place: ArrayLike<number>, hint: number, foot = new Foot()): Foot {
    this.aim(place).alongCrease(hint, foot);
    return foot;
  }

  /** The nearest point of all creases' links, or of those that are wanted. Without any, its distance is infinite. */
  nearestOnCrease(place: ArrayLike<number>, isWanted?: (link: number) => boolean, foot = new Foot()): Foot {
    this.aim(place).anyCrease(foot, isWanted);
    return foot;
  }

  /** The point midway on the curve between two points of the triangulation, if an edge joins them. */
  midpoint(a: number, b: number): Vector | undefined {
    const face = this.sample.faceBetween(a, b);
    if (face === NONE) return;
    this.patches.along(this.sample.edgeOf[face], Math.min(a, b), Math.max(a, b), 0.5);
    return pointAt(this.patches.jet, 0);
  }

  /** The unit normal at a foot, on the side of the triangle's right-hand normal. */
  normalAt({ triangle, u, v }: Pick<Foot, 'triangle' | 'u' | 'v'>): Vector {
    const { patches, sample } = this;
    if (patches.isFlat[triangle]) return pointAt(sample.normals, triangle);
    patches.evaluate(triangle, u, v);
    return unit(cross(pointAt(patches.jet, Jet.ByU / 3), pointAt(patches.jet, Jet.ByV / 3)));
  }

  /** The greatest rate at which the normal turns along a side of a triangle: one over the radius of a sphere. */
  curvature(triangle: number): number {
    if (this.patches.isFlat[triangle]) return 0;
    let most = 0;
    for (let face = 3 * triangle; face < 3 * triangle + 3; face++) {
      const [a, b] = [this.normals.at(nextFace(face)), this.normals.at(previousFace(face))];
      if (norm(a) > 0 && norm(b) > 0) most = Math.max(most, norm(minus(a, b)) / this.sample.lengths[face]);
    }
    return most;
  }

  private aim(place: ArrayLike<number>): Projector {
    for (let k = 0; k < 3; k++) this.projector.place[k] = place[k];
    return this.projector;
  }
}
