/** From a planar mesh to a solid one that is one cell deep. */
import { cellsOf, ElementList, type Elements, facesOf } from '../mesh/conform/elements.js';
import { MOST_NODES, type Shape, SHAPES, Vtk } from '../mesh/conform/shapes.js';
import type { Field, Mesh } from '../mesh/mesh.js';

const enum Level {
  Back,
  Front,
  Middle,
}

type Sweeps = Partial<Record<Vtk, Vtk>>;

const COMPLETE: Sweeps = {
  [Vtk.Line]: Vtk.Quad,
  [Vtk.Triangle]: Vtk.Prism,
  [Vtk.Quad]: Vtk.Hexa,
  [Vtk.Line3]: Vtk.Quad9,
  [Vtk.Triangle6]: Vtk.Prism18,
  [Vtk.Quad9]: Vtk.Hexa27,
};
/** The neighbours of a 20-node hexahedron must have no node amid a face either. */
const SERENDIPITY: Sweeps = { [Vtk.Line3]: Vtk.Quad8, [Vtk.Triangle6]: Vtk.Prism15, [Vtk.Quad8]: Vtk.Hexa20 };

const sweepsFor = (shapes: Shape[]): Sweeps => (shapes.includes(SHAPES[Vtk.Quad8]) ? SERENDIPITY : COMPLETE);

/** Whether cells of these shapes still match along their sides once extruded. */
export const extrudeAlike = (shapes: Shape[]): boolean =>
  shapes.every(({ kind }) => sweepsFor(shapes)[kind]) && new Set(shapes.map(({ sides }) => sides[0].shape)).size === 1;

/** For each node of the `swept` shape, the node of the `flat` one that it lies over, and at which level. */
function sourcesOf(flat: Shape, swept: Shape): { node: number; level: Level }[] {
  const below = (corner: number): number => (flat.corners === 2 ? [0, 1, 1, 0][corner] : corner % flat.corners);
  return swept.spans.map((span) => {
    const corners = [...span].map(Number);
    const raised = corners.filter((corner) => corner >= flat.corners).length;
    return {
      node: flat.spans.indexOf([...new Set(corners.map(below))].sort().join('')),
      level: raised === 0 ? Level.Back : raised === corners.length ? Level.Front : Level.Middle,
    };
  });
}

/**
 * Vertex v keeps its number at z = 0, and has a copy at z = `thickness` numbered v plus the count of vertices. The two
 * planes get the tags `back` and `front`, which no boundary or region has.
 */
export function extrude(mesh: Mesh, thickness: number): { solid: Mesh; back: number; front: number } {
  const count = mesh.points.length / 2;
  const cells = cellsOf(mesh);
  const sweeps = sweepsFor([...cells.census().keys()]);
  /** The vertex under each node of the middle level, and the other way round. */
  const underMiddle: number[] = [];
  const middleOver = new Int32Array(count);
  const nodeOver = (v: number, level: Level): number =>
    level === Level.Middle ? (middleOver[v] ||= 2 * count + underMiddle.push(v) - 1) : level * count + v;

  const nodes = new Int32Array(MOST_NODES);
  const sweep = (flat: Elements): ElementList => {
    const list = new ElementList(flat.dimension + 1);
    const sweptOf = ({ kind }: Shape): Shape => SHAPES[sweeps[kind]!];
    const sources = new Map([...flat.census().keys()].map((shape) => [shape, sourcesOf(shape, sweptOf(shape))]));
    for (let i = 0; i < flat.count; i++) {
      const from = sources.get(flat.shape(i))!;
      const at = flat.start(i);
      for (let k = 0; k < from.length; k++) nodes[k] = nodeOver(flat.nodes[at + from[k].node], from[k].level);
      list.add(sweptOf(flat.shape(i)), flat.tags[i], nodes);
    }
    return list;
  };
  const solids = sweep(cells).finish();
  const [outer, inner] = [mesh.boundary, mesh.interfaces].map((faces) => sweep(facesOf(mesh, faces)));
  const [back, front] = spareTags(mesh);
  for (const [side, tag] of [back, front].entries()) {
    for (let cell = 0; cell < solids.count; cell++) {
      const cap = solids.shape(cell).sides[side];
      outer.add(cap.shape, tag, solids.nodes, solids.start(cell), cap.nodes);
    }
  }

  const total = 2 * count + underMiddle.length;
  const copied = ({ components, values }: Field, width = components): Field => {
    const copies = new Float64Array(width * total);
    for (let node = 0; node < total; node++) {
      const v = node < 2 * count ? node % count : underMiddle[node - 2 * count];
      for (let k = 0; k < components; k++) copies[width * node + k] = values[components * v + k];
    }
    return { components: width, values: copies };
  };
  const points = copied({ components: 2, values: mesh.points }, 3).values;
  for (let node = count; node < total; node++) points[3 * node + 2] = node < 2 * count ? thickness : thickness / 2;
  const { names, fields, source } = mesh;
  const solid: Mesh = {
    dimension: 3,
    points,
    cells: solids.nodes,
    layout: solids.layout,
    regions: solids.tags,
    boundary: outer.finish().toFaces(),
    interfaces: inner.finish().toFaces(),
    names: {
      regions: names.regions,
      boundaries: { ...names.boundaries, [back]: spareName('back', mesh), [front]: spareName('front', mesh) },
    },
    ...(fields && { fields: Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, copied(field)])) }),
    ...(source && { source }),
  };
  return { solid, back, front };
}

/** The two least numbers that are free. Regions count too, since some readers look a name up by its number alone. */
function spareTags({ boundary, interfaces, regions, names }: Mesh): number[] {
  const used = new Set(Object.keys(names.boundaries).map(Number));
  for (const tags of [boundary.tags, interfaces.tags, regions]) for (const tag of tags) used.add(tag);
  const spare: number[] = [];
  for (let tag = 1; spare.length < 2; tag++) if (!used.has(tag)) spare.push(tag);
  return spare;
}

/** A writer would otherwise tell two groups of one name apart by renaming either. */
function spareName(name: string, { names }: Mesh): string {
  const taken = [names.boundaries, names.regions].flatMap(Object.values).map((given) => given.toLowerCase());
  while (taken.includes(name)) name += '_plane';
  return name;
}
