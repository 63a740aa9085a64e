/** Turns a drawing of straight segments that names no regions into patches that do. */
import type { Patch, PlanarGeometry } from '../geometry.js';
import { unusedTags } from '../tags.js';
import type { Segment } from './cuts.js';
import { type Drawing, isDrawing, mendDrawing, type Note, refuse } from './drawing.js';
import { floodRegions } from './seeds.js';
import { endsOf } from './triangulation.js';

export interface SidedGeometry {
  geometry: PlanarGeometry;
  /** Upper limits on the cell area, by region. */
  maxCellSizes: Map<number, number>;
  notes: string[];
}

/** A geometry whose patches name their sides; the given one if it already does, or if it is not of straight lines. */
export function settleSides(geometry: PlanarGeometry): SidedGeometry {
  const notes: string[] = [];
  if (!isDrawing(geometry)) return { geometry, maxCellSizes: new Map(), notes };
  const note: Note = (count, what) => void (count > 0 && notes.push(`${what}: ${count}`));
  const drawing = mendDrawing(geometry, note);
  const { xy, mesh } = drawing;

  const { regions, maxCellSizes, strays, ambiguous } = floodRegions(geometry, xy, mesh);
  note(strays, 'hole and region points outside the domain were ignored');
  note(ambiguous, 'hole and region points lie on a segment, and were taken to mean an arbitrary side of it');

  const { patches, lines } = sidedPatches(geometry, drawing, regions);
  if (!patches.length) {
    refuse(geometry, 'the segments enclose nothing: the outline is open, or every closed part holds a hole point');
  }
  const freePoints = [...new Set(mesh.triangles.filter((_, face) => regions[Math.floor(face / 3)] > 0))];
  note(xy.length / 2 - freePoints.length, 'points outside the domain were left out');
  const source = geometry.source && { ...geometry.source, lines };
  return { geometry: { dimension: 2, points: xy, patches, freePoints, source }, maxCellSizes, notes };
}

/** A patch for each edge that bounds the domain or is drawn inside it, and the line of the file that it comes from. */
function sidedPatches(
  { patches: given, source }: PlanarGeometry,
  { mesh, segments }: Drawing,
  regions: Int32Array,
): { patches: Patch[]; lines: number[] } {
  const untagged = unusedTags(given.map((patch) => patch.tag)).next().value;
  const patches: Patch[] = [];
  const lines: number[] = [];
  mesh.neighbours.forEach((twin, face) => {
    const [left, right] = [face, twin].map((side) => (side < 0 ? 0 : regions[Math.floor(side / 3)]));
    const segment = segments[mesh.segmentOf[face]] as Segment | undefined;
    if (!left || (right && (!segment || twin < face))) return;
    const tag = (segment && given[segment.patch].tag) || (right ? 0 : untagged);
    patches.push({ kind: 'polyline', points: endsOf(mesh, face), left, right, tag });
    lines.push(source?.lines?.[segment?.patch ?? 0] ?? 1);
  });
  return { patches, lines };
}
