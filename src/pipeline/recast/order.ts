/** Order 2: chooses the shape that the boundary's nodes lie on, and says where they could not. See docs/cells.md. */
import type { Geometry } from '../../geometry/geometry.js';
import { rowOf } from '../../geometry/rows.js';
import { place } from '../../geometry/solid/draft.js';
import { cellsOf } from '../../mesh/conform/elements.js';
import { firstOrder } from '../../mesh/conform/first-order.js';
import { Vtk } from '../../mesh/conform/shapes.js';
import type { Mesh } from '../../mesh/mesh.js';
import { alignMiddles, bendAlike } from '../../periodic/middles.js';
import { leastOf } from '../../quality/cell-shape.js';
import { Jacobian } from '../../quality/jacobian.js';
import { centreOf, cornersOf } from '../../quality/polytope.js';
import { liftVertices } from '../../recast/curve.js';
import { elevate } from '../../recast/elevate.js';
import { targetsOnCurves } from '../../recast/on-curves.js';
import { targetsOnSurface, targetsThroughVertices } from '../../recast/on-surface.js';
import { refuseKinds, refuseMesh } from '../../recast/refuse.js';
import { overlaid, type Targets } from '../../recast/target.js';
import type { Run } from '../run.js';

export function recastToSecondOrder(mesh: Mesh, run: Run, notes: string[], geometry?: Geometry): Mesh {
  const { settings } = run;
  const hasShape = geometry !== undefined || settings.featureAngle !== undefined;
  const shapes = [...cellsOf(mesh).census().keys()];
  const enriched = shapes.filter(({ size, corners }) => size > corners).length;
  if (enriched === shapes.length && !hasShape) {
    notes.push('the mesh is of second order already');
    return mesh;
  }
  if (enriched) {
    notes.push('the second-order nodes of the input, and the values on them, are replaced');
    mesh = firstOrder(mesh);
  }
  if (hasShape && mesh.dimension === 3 && mesh.layout) refuseKinds(mesh, 'a curved boundary needs tetrahedra alone');
  requireConvex(mesh);
  if (!hasShape) {
    const edges = run.inserted ? 'every edge but those on the shapes' : 'every edge';
    notes.push(`${edges} is straight, since no geometry or feature angle gives the boundary a shape`);
  }

  return run.phase('order', 1, () => {
    const targets = overlaid(run.inserted?.(mesh), boundaryTargets(mesh, run, geometry));
    if (!targets) return alignMiddles(elevate(mesh));
    // A mesh that was given keeps its vertices. Those of a new one are on the flat triangles only by our own choice.
    const isNew = geometry !== undefined && settings.geometry === undefined;
    const lifts = isNew && mesh.dimension === 3 && !settings.keepBoundary;
    return bent(lifts ? lifted(mesh, targets, settings.minAngle, notes) : mesh, targets, notes);
  });
}

/** Undefined if the boundary is straight. */
function boundaryTargets(mesh: Mesh, { settings, shape }: Run, geometry?: Geometry): Targets | undefined {
  const { featureAngle, remesh } = settings;
  const foreign = settings.geometry !== undefined;
  if (geometry?.dimension === 3) {
    const smoothPolygons = featureAngle !== undefined || remesh === true;
    const matters = foreign || (featureAngle !== 0 && (smoothPolygons || geometry.triangles?.length));
    return matters ? targetsOnSurface(mesh, geometry, { featureAngle, smoothPolygons, foreign, shape }) : undefined;
  }
  if (geometry && (foreign || geometry.patches.some(({ kind }) => kind !== 'polyline'))) {
    return targetsOnCurves(mesh, geometry, featureAngle);
  }
  if (featureAngle === undefined) return undefined;
  return mesh.dimension === 2
    ? targetsOnCurves(mesh, undefined, featureAngle)
    : targetsThroughVertices(mesh, featureAngle);
}

function lifted(mesh: Mesh, targets: Targets, minAngle: number, notes: string[]): Mesh {
  const { points, lifted, farthest } = liftVertices(mesh, targets, minAngle);
  if (!lifted) return mesh;
  notes.push(
    `vertices that moved from the input's flat triangles to the smooth surface: ${lifted}, by up to ${farthest.toPrecision(2)}`,
  );
  return { ...mesh, points };
}

function bent(linear: Mesh, targets: Targets, notes: string[]): Mesh {
  const { mesh, curved, adrift, backed } = bendAlike(linear, targets);
  const note = (nodes: number[], reason: string): void => {
    if (!nodes.length) return;
    const first = place(rowOf(mesh.points, mesh.dimension, nodes[0]));
    notes.push(
      `mid-edge nodes that stay off the curved boundary ${reason}: ${nodes.length} of ${curved}, one at ${first}`,
    );
  };
  note(adrift, 'as the ends of their edges do');
  note(backed, 'to keep the Jacobians positive');
  return mesh;
}

/** No choice of second-order nodes on straight edges gives a positive Jacobian at a corner that is not convex. */
function requireConvex(mesh: Mesh): void {
  const cells = cellsOf(mesh);
  for (let cell = 0; cell < cells.count; cell++) {
    const shape = cells.shape(cell);
    if (shape.kind !== Vtk.Quad || leastOf(Jacobian.of(shape).load(mesh.points, cells.nodes, cells.start(cell))) > 0)
      continue;
    refuseMesh(
      mesh,
      `order 2 needs convex cells, and the one at ${place(centreOf(cornersOf(mesh, cells, cell)))} is not`,
    );
  }
}
