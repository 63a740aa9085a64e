/** The entry point of the page's script. */
import type { Scene } from '../scene.js';
import { byId, grouped, singular } from './dom.js';
import { loadData } from './load.js';
import { Viewer } from './viewer.js';

function censusOf({ dimension, points, cells, refusal }: Scene): string {
  if (!cells.count) return refusal ? `In ${dimension}D, with any faults in red` : `A valid ${dimension}D geometry`;
  const kinds = [...cells.census()].map(
    ([{ name }, count]) => `${grouped(count)} ${count > 1 ? name : singular(name)}`,
  );
  return [...kinds, `${grouped(points.length / dimension)} vertices`].join(', ');
}

function describe(scene: Scene): void {
  document.title = byId('title').textContent = scene.title;
  byId('census').textContent = censusOf(scene);
  byId('message').textContent = scene.refusal ?? '';
  byId('refusal').hidden = !scene.refusal;
  byId('fault-steps').hidden = !scene.faults.points.length;
  byId('quality').hidden = !scene.cells.count;
  byId('panel').hidden = false;
}

try {
  const data = await loadData();
  describe(data.scene);
  new Viewer(data);
  byId('tools').hidden = byId('bearings').hidden = false;
  byId('status').hidden = true;
} catch (error) {
  byId('status').textContent = `This model cannot be shown. The page needs a browser with WebGL 2. (${error})`;
  throw error;
}
