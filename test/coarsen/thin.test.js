import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { thin } from '../../dist/src/coarsen/thin.js';
import { conformMesh } from '../../dist/src/mesh/conform/conform.js';
import { Engine } from '../../dist/src/mesh/engine.js';
import { extract } from '../../dist/src/mesh/extract.js';
import { checkInvariants } from '../../dist/src/mesh/invariants.js';
import { loadWithRules } from '../../dist/src/pipeline/improve/load.js';
import { resolveSettings } from '../../dist/src/pipeline/options/settings.js';
import { Team } from '../../dist/threads/team.js';
import { vertexCount } from '../support/coarsening.js';
import { itemsOf } from '../support/grids.js';
import { assertSameDomain, DOMAINS, roughSolid } from '../support/rough-solids.js';

function thinned(mesh, size, mayGo = () => true) {
  const { storage, tags, improvement } = loadWithRules(conformMesh(mesh), resolveSettings({}, 3, 'coarsen'));
  const engine = new Engine(new Team(), storage, { maxCells: Infinity });
  engine.expect(1e4);
  for (let at = 3; at < engine.storage.points.length; at += 4) engine.storage.points[at] = size;
  thin(engine, improvement, { spacing: 0.68, mayGo });
  assert.equal(checkInvariants(engine.storage), []);
  return extract(engine, tags, mesh.names);
}

test('a length scale beyond the model leaves little but its corners, and the same domain', () => {
  const given = roughSolid(DOMAINS.baffle, 2, 6);
  const mesh = thinned(given, 10);
  assertSameDomain(mesh, given);
  assert.ok(vertexCount(mesh) < 30);
});

test('only the vertices that may go do', () => {
  const given = roughSolid(DOMAINS.cube, 0, 6);
  const places = itemsOf(given.points, 3);
  const beyond = (list) => list.filter(([x]) => x > 0.7).length;
  const stays = places.filter(([x]) => x <= 0.4).length;
  const left = itemsOf(thinned(given, 0.5, (v) => places[v - 1][0] > 0.4).points, 3);
  assert.ok(left.length > stays && left.length < 0.6 * places.length);
  assert.ok(beyond(left) < 0.3 * beyond(places));
  assert.is(vertexCount(thinned(given, 0.5, () => false)), places.length);
});

test.run();
