/**
 * node rehearsal.js GEOMETRY SIZE THREADS
 * Meshes on this one thread with the work cut as for THREADS, and prints the seconds of every piece of every job.
 */
import { readGeometry } from '../dist/src/index.js';
import { generatePlanar } from '../dist/src/pipeline/generate/planar.js';
import { generateSolid } from '../dist/src/pipeline/generate/solid.js';
import { resolveSettings } from '../dist/src/pipeline/options/settings.js';
import { Run } from '../dist/src/pipeline/run.js';
import { Member, Team } from '../dist/threads/team.js';

const file = process.argv[2];
const [size, threads] = process.argv.slice(3).map(Number);

class TimedTeam extends Team {
  jobs = [];
  #member = new Member(1);

  get size() {
    return threads;
  }

  get hired() {
    return threads;
  }

  map(task, input, pieces, meanwhile) {
    meanwhile?.();
    if (pieces === 0) return [];
    // Every thread would start the task for itself, so that time stays with the serial part.
    const work = task.start(input, this.#member);
    const times = [];
    this.jobs.push(times);
    return Array.from({ length: pieces }, (_, piece) => {
      const start = performance.now();
      const result = work(piece);
      times.push((performance.now() - start) / 1000);
      return result;
    });
  }
}

const geometry = await readGeometry(file);
const team = new TimedTeam();
const run = new Run(team, resolveSettings({ size, threads, renumber: false }, geometry.dimension));
const { cells, seconds } = (geometry.dimension === 2 ? generatePlanar : generateSolid)(geometry, run).report;
console.log(JSON.stringify({ cells, seconds, jobs: team.jobs }));
