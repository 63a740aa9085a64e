import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { thin } from '../../dist/src/coarsen/thin.js';
import { conformMesh } from '../../dist/src/mesh/conform/conform.js';
import { Engine } from '../../dist/src/mesh/engine.js';
import { extract } from '../../dist/src/mesh/extract.js';
import { checkInvariants } from '../../dist/src/mesh/invariants.js';
import { loadSolid } from '../../dist/src/pipeline/coarsen/finish.js';
import { resolveSettings } from '../../dist/src/pipeline/options/settings.js';
import { Team } from '../../dist/threads/team.js';
import { vertexCount } from '../support/coarsening.js';
import { itemsOf } from '../support/grids.js';
import { assertSameDomain, DOMAINS, roughSolid } from '../support/rough-solids.js';

function thinned(mesh, size, thinning) {
  const { storage, tags, improvement } = loadSolid(conformMesh(mesh), resolveSettings({}, 3, 'coarsen'));
  const engine = new Engine(new Team(), storage, { maxCells: Infinity });
  engine.expect(1e4);
  for (let at = 3; at < engine.storage.points.length; at += 4) engine.storage.points[at] = size;
  thin(engine, improvement, thinning);
  assert.equal(checkInvariants(engine.storage), []);
  return extract(engine, tags, mesh.names);
}

test('a length scale beyond the model leaves little but its corners, and the same domain', () => {
  const given = roughSolid(DOMAINS.baffle, 2, 6);
  const mesh = thinned(given, 10);
  assertSameDomain(mesh, given);
  assert.ok(vertexCount(mesh) < 30);
});

test('only the vertices that may go do, and without settling no other moves', () => {
  const given = roughSolid(DOMAINS.cube, 0, 6);
  const places = itemsOf(given.points, 3);
  const mesh = thinned(given, 0.5, { mayGo: (v) => places[v - 1][0] > 0.4, settling: false });
  const left = new Set(itemsOf(mesh.points, 3).map(String));
  assert.ok(places.every((place) => place[0] > 0.4 || left.has(`${place}`)));
  assert.is(places.filter((place) => left.has(`${place}`)).length, left.size);
  assert.ok(left.size < 0.6 * places.length);
});

test.run();
