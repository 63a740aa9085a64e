/** Runs improvement on the calling thread, where a test can also look into the database. */
import { loadTetrahedra } from '../../dist/src/delaunay/load-tetrahedra.js';
import { facetPlanes } from '../../dist/src/improve/planes.js';
import { conformMesh } from '../../dist/src/mesh/conform/conform.js';
import { Database } from '../../dist/src/mesh/database.js';
import { grown } from '../../dist/src/mesh/storage.js';
import { improveSolid } from '../../dist/src/pipeline/improve/solid.js';
import { runMeshJob } from '../../dist/src/pipeline/verbs/meshes.js';
import { resolveSettings } from '../../dist/src/pipeline/options/settings.js';
import { Run } from '../../dist/src/pipeline/run.js';
import { sizesFromTetrahedra } from '../../dist/src/sizing/solid.js';
import { Team } from '../../dist/threads/team.js';

export function improvedHere(mesh, options) {
  const settings = resolveSettings({ threads: 1, ...options }, 3, 'improve');
  return improveSolid(conformMesh(mesh), new Run(new Team(), settings, undefined, { check: true, tight: true }));
}

/** A mesh in a database with room to spare and no locks, and the rules for changing it. */
export function opened(mesh, rules) {
  const { storage, segments, facets } = loadTetrahedra(conformMesh(mesh), 0.1);
  sizesFromTetrahedra(storage);
  const database = new Database(grown(storage, 5000, 1000));
  database.locks.enabled = false;
  const planes = facetPlanes(facets);
  return { database, rules: { segments, planes, size: Infinity, edgeRemoval: true, keepBoundary: false, ...rules } };
}

/** `improve` with the switches that only tests use. */
export const improveWith = (mesh, options, testing) => runMeshJob('improve', mesh, options, { testing });
