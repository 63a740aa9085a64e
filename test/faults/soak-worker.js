/** The engine's worker, which also tells how often the storage grew, how many threads took part and if a bulk was laid. */
import { Run } from '../../dist/src/pipeline/run.js';
import { BULK_TASKS } from '../../dist/src/refine/bulk/lay.js';
import { Team } from '../../dist/threads/team.js';

export { default } from '../../dist/src/pipeline/worker.js';

const { map } = Team.prototype;
Team.prototype.map = function (task, ...rest) {
  this.laidBulk ||= task === BULK_TASKS.at(-1);
  return map.call(this, task, ...rest);
};

const { finish } = Run.prototype;
Run.prototype.finish = function (engine, ending) {
  const mesh = finish.call(this, engine, ending);
  Object.assign(mesh.report, {
    growths: engine.growths,
    working: engine.team.used,
    bulks: Number(engine.team.laidBulk),
  });
  return mesh;
};
