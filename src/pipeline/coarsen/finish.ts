/** Improves a coarse level without letting it grow back, and leaves its stretched layers as they are. */
import { Neighbourhood } from '../../coarsen/neighbourhood.js';
import { layerCells, sparingLayers } from '../../coarsen/shelf.js';
import { loadTriangles } from '../../delaunay/planar/load-mesh.js';
import { Curve, Curves } from '../../geometry/planar/curves.js';
import { countForced } from '../../improve/ceilings.js';
import * as solid from '../../improve/passes.js';
import * as planar from '../../improve/planar/passes.js';
import { swapTriangles } from '../../improve/planar/swaps.js';
import type { Step } from '../../improve/script.js';
import { Database } from '../../mesh/database.js';
import type { Engine } from '../../mesh/engine.js';
import { featureOf, Kind, kindOf } from '../../mesh/layout.js';
import type { Mesh } from '../../mesh/mesh.js';
import type { Storage } from '../../mesh/storage.js';
import { survey, type Survey } from '../../quality/survey.js';
import { sizesFromEdges } from '../../sizing/planar.js';
import { sizesFromTetrahedra } from '../../sizing/solid.js';
import { areaTolerance } from '../improve/planar.js';
import type { MeshResult } from '../report.js';
import type { Ending, Run } from '../run.js';
import type { Settings } from '../options/settings.js';
import { loadWithRules } from '../improve/load.js';

export interface Coarse {
  mesh: Mesh;
  /** For each point plus one: the same number for all on one marching line, and 0 off the lines. */
  roots?: Int32Array;
  /** Whether some walls are chords of the fine ones, so that a vertex added on one would lie off the boundary. */
  curved: boolean;
  /** The most vertices that the result may have. */
  mostVertices: number;
  notes: string[];
}

/** What differs between the dimensions. */
interface Improver {
  storage: Storage;
  tags: ArrayLike<number>;
  improve: (engine: Engine, insertion: boolean) => void;
  runStep: (engine: Engine, step: Step) => void;
  forced: (engine: Engine) => ReturnType<Ending['forced']>;
  /** The relative change of a region's size that sliding vertices may make. */
  tolerance: (sizes: Map<number, number>) => number;
}

const SPARED = 'they lie beside stretched layers or the boundary, which were left as they are';
const FEW_VERTICES = 'better cells would need more vertices than a coarse level may have';

export function finishCoarse(coarse: Coarse, run: Run, insertion = true): MeshResult {
  const { mesh, roots, mostVertices, notes } = coarse;
  const { script, minAngle, keepBoundary } = run.settings;
  const settings = { ...run.settings, keepBoundary: keepBoundary || !!roots };
  const improver = run.phase('load', 0.75, () =>
    (mesh.dimension === 2 ? planarImprover : solidImprover)(coarse, settings),
  );
  const engine = run.start(improver.storage);
  const spare = <Result>(work: () => Result): Result => (roots ? sparingLayers(engine, roots, work) : work());
  const measure = (): Survey => survey(engine, { minAngle });
  const { sizes } = measure();
  if (insertion) run.evaluate('contract');
  run.phase('improve', 0.9, () => {
    if (!script) spare(() => improver.improve(engine, insertion));
    for (const step of script ?? []) {
      spare(() => improver.runStep(engine, step));
      run.evaluate(step.action);
    }
  });
  const database = new Database(engine.storage);
  if (insertion && !script && new Neighbourhood(database).live().length > mostVertices) {
    return finishCoarse(coarse, run, false);
  }

  const result = run.finish(engine, {
    input: mesh,
    tags: improver.tags,
    notes,
    expected: { sizes, tolerance: improver.tolerance(sizes) },
    forced: () => spare(() => improver.forced(engine)),
  });
  const { report } = result;
  const [missed] = report.unmet;
  if (roots) {
    const count = layerCells(database, roots).length;
    report.notes.push(`cells in stretched layers, which are not held to the least angle: ${count} of ${report.cells}`);
    const { sharp } = spare(measure);
    report.unmet = sharp.cells ? [{ ...missed, ...sharp, reason: script ? missed.reason : SPARED }] : [];
  } else if (missed && !insertion) missed.reason = FEW_VERTICES;
  return result;
}

function planarImprover({ mesh, curved }: Coarse, { minAngle, size, keepBoundary }: Settings): Improver {
  const { storage, curves, tags } = loadTriangles(mesh);
  const goals = { curves, minAngle, size, keepBoundary };
  sizesFromEdges(storage);
  if (curved) forbidSplits(storage, new Curves(curves));
  return {
    storage,
    tags,
    improve(engine, insertion) {
      engine.apply(swapTriangles, 'insphere');
      if (insertion) return void planar.improveTriangles(engine, goals);
      planar.smoothPoor(engine, goals);
      planar.runStep(engine, goals, { action: 'smooth', objective: 'sine' });
      engine.apply(swapTriangles, 'insphere');
      planar.runStep(engine, goals, { action: 'repair', insertion });
    },
    runStep: (engine, step) => planar.runStep(engine, goals, step),
    forced(engine) {
      const { forced, sharpest } = planar.tally(engine, goals);
      return { cells: forced, leastUnforced: (Math.atan(1 / sharpest) * 180) / Math.PI };
    },
    tolerance: (sizes) => areaTolerance(mesh, sizes),
  };
}

/** A curve with a vertex inside it is straight in the fine mesh too. The others may be chords. */
function forbidSplits({ labels }: Storage, curves: Curves): void {
  const straight = new Set(labels.filter((label) => kindOf(label) === Kind.Segment).map(featureOf));
  for (let curve = 0; curve * Curve.Words < curves.table.records.length; curve++) {
    if (!straight.has(curve)) curves.set(curve, Curve.SplitTo, -1);
  }
}

function solidImprover({ mesh, curved }: Coarse, settings: Settings): Improver {
  const { storage, tags, improvement } = loadWithRules(mesh, settings);
  sizesFromTetrahedra(storage);
  return {
    storage,
    tags,
    improve: (engine, insertion) =>
      solid.improveTetrahedra(engine, { ...improvement, insertion: insertion && (!curved || 'inside') }),
    runStep: (engine, step) => solid.runStep(engine, { ...improvement, insertion: !curved || 'inside' }, step),
    forced: (engine) => countForced(engine, improvement),
    tolerance: () => 1e-3 * Math.max(1, (settings.surfaceAngle ?? 0) / 0.1),
  };
}
