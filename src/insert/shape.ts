/** What the steps of insertion know of a shape. Points have three coordinates; z is 0 in 2D. */
import type { Vector } from '../geometry/solid/vectors.js';
import type { Background } from './background.js';
import type { Tags } from './tags.js';

/** The nearest point of a smooth shape, and the unit normals there: one for a sheet or a curve, two for a crease. */
export interface Contact {
  point: Vector;
  normals: Vector[];
}

/** Projects onto a smooth shape, starting from the part of it that `hint` names. */
export type Guide = (place: Vector, hint: number) => Contact;

/** A set of walls, or of lines, within which vertices may slide. With neither basis nor guide, it never changes. */
export interface Facet {
  tag: number;
  /** For a flat facet of the given mesh: orthonormal directions in it. */
  basis?: Vector[];
  /** For a part of a shape. */
  guide?: Guide;
  /** The mesh has cells on one side only. */
  outer?: boolean;
  /** Improvement may not split its walls. */
  rigid?: boolean;
}

/** What a wall or a line lies on. */
export interface Mark {
  facet: Facet;
  hint: number;
}

export interface Marked {
  corners: number[];
  label: Mark;
}

/** A shape as flat faces of about the mesh's size. */
export interface Sample {
  points: Vector[];
  /** The points that must stay vertices. */
  corners: number[];
  faces: Marked[];
  /** 3D: the edges along creases and rims. */
  creases: Marked[];
  /** The mesh is to have exactly these vertices and faces. */
  rigid?: boolean;
}

/** What figures are made with. */
export interface Context {
  background: Background;
  tags: Tags;
  /** In degrees. */
  featureAngle: number;
  quasiStructured: boolean;
  /** Told about how many faces a sample will have, before they are made. It may throw. */
  expect: (faces: number) => void;
  notes: string[];
}

/** Finds the corners of all figures in the box round some places. They become vertices of a curve that they are on. */
export type Landmarks = (places: Vector[], margin: number) => Vector[];

/** One connected curve, or one surface. */
export interface Figure {
  /** For messages, with its file. */
  name: string;
  corners: Vector[];
  sample(landmarks: Landmarks): Sample;
  /** The part that is nearest to a place. */
  nearest(place: Vector): Mark;
  /** The same among its creases, if it has any. */
  nearestCrease(place: Vector): Mark | undefined;
}

/** Whether a facet is one face of a sample whose faces are prescribed. */
export const isLayer = ({ rigid, guide }: Facet): boolean => rigid === true && guide !== undefined;

export const contactOf = ({ facet, hint }: Mark, place: Vector): Contact => facet.guide!(place, hint);
