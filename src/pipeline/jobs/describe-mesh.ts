/** The worker's side of `checkMesh`. */
import { cellsOf, type Elements, facesOf } from '../../mesh/conform/elements.js';
import type { Faces, Mesh } from '../../mesh/mesh.js';
import { CellShape, greatestOf, leastOf } from '../../quality/cell-shape.js';
import { measureCurved } from '../../quality/curved.js';
import { distribution, MEASURES } from '../../quality/measures.js';
import { centreOf, cornersOf, measurePolytope, normalOf } from '../../quality/polytope.js';
import { kindsOf } from '../recast/kinds.js';
import { BIN_DEGREES } from '../../quality/angles.js';
import type { MeshCheck, TagSize } from '../report.js';

const WORST_KEPT = 10;
/** An angle of 45 degrees may come out a rounding less, and still belongs in the bin that starts there. */
const ANGLE_SLACK = 1e-7;

/** @param mesh A conformed mesh, of first-order simplices if a measure is asked for. */
export function describeMesh(mesh: Mesh, measure?: number): MeshCheck {
  const { dimension, names } = mesh;
  const cells = cellsOf(mesh);
  const sizes = new Float64Array(cells.count);
  const sharpest = new Float64Array(cells.count);
  const bluntest = new Float64Array(cells.count);
  const simplex = new CellShape(mesh);
  for (let cell = 0; cell < cells.count; cell++) {
    const other = cells.shape(cell).corners > dimension + 1 && measurePolytope(mesh, cells, cell);
    const angles = other ? other.angles : simplex.load(cells.start(cell)).angles();
    sizes[cell] = other ? other.size : simplex.size;
    // A side that has shrunk to nothing makes no angle with any other.
    sharpest[cell] = leastOf(angles) || 0;
    bluntest[cell] = greatestOf(angles) || 180;
  }
  const curvedNotes = measureCurved(mesh, sizes);

  const byFaceTag = (faces: Faces): TagSize[] => {
    const list = facesOf(mesh, faces);
    return byTag(list, names.boundaries, (face) => Math.hypot(...normalOf(cornersOf(mesh, list, face))));
  };
  const measured = measure === undefined ? undefined : MEASURES[dimension][measure];
  return {
    dimension,
    cells: cells.count,
    vertices: mesh.points.length / dimension,
    boundaryFaces: mesh.boundary.tags.length,
    kinds: kindsOf(mesh),
    regions: byTag(cells, names.regions, (cell) => sizes[cell]),
    boundaries: byFaceTag(mesh.boundary),
    interfaces: byFaceTag(mesh.interfaces),
    cellSizes: { least: leastOf(sizes), greatest: greatestOf(sizes) },
    angles: {
      least: leastOf(sharpest),
      greatest: greatestOf(bluntest),
      histogram: histogramOf(sharpest),
      greatestHistogram: histogramOf(bluntest),
    },
    worst: lowest(sharpest).map((cell) => ({
      at: centreOf(cornersOf(mesh, cells, cell)),
      value: sharpest[cell],
      region: cells.tags[cell],
    })),
    ...(measured && {
      quality: {
        name: measured.name,
        top: measured.top,
        evaluations: [{ ...distribution(mesh, measured), label: 'input' }],
      },
    }),
    fields: Object.keys(mesh.fields ?? {}),
    notes: [...(mesh.source?.notes ?? []), ...curvedNotes],
  };
}

function byTag({ tags }: Elements, names: Record<number, string>, sizeOf: (i: number) => number): TagSize[] {
  const totals = new Map<number, TagSize>();
  tags.forEach((tag, i) => {
    let total = totals.get(tag);
    if (!total) totals.set(tag, (total = { tag, ...(tag in names && { name: names[tag] }), count: 0, size: 0 }));
    total.count++;
    total.size += sizeOf(i);
  });
  return [...totals.values()].sort((a, b) => a.tag - b.tag);
}

function histogramOf(angles: Float64Array): number[] {
  const binOf = (angle: number): number => Math.floor((angle + ANGLE_SLACK) / BIN_DEGREES);
  const counts = new Array<number>(binOf(greatestOf(angles)) + 1).fill(0);
  for (const angle of angles) counts[binOf(angle)]++;
  return counts;
}

/** The positions of the lowest few values, lowest first. */
function lowest(values: Float64Array): number[] {
  let kept: number[] = [];
  for (let i = 0; i < values.length; i++) {
    if (kept.length === WORST_KEPT && values[i] >= values[kept[WORST_KEPT - 1]]) continue;
    kept = [...kept, i].sort((a, b) => values[a] - values[b]).slice(0, WORST_KEPT);
  }
  return kept;
}
