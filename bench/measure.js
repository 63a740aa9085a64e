/** Timing of whole processes, and the medians of runs that take turns. */
import { execFile, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';

/** All that a command prints, or undefined if it is missing or fails. */
export function probe(command, ...args) {
  const { status, stdout, stderr } = spawnSync(command, args, { encoding: 'utf8' });
  return status === 0 ? `${stdout}${stderr}`.trim() : undefined;
}

export const gnuTime = ['time', 'gtime'].find((command) => probe(command, '--version')?.includes('GNU'));

/** Runs a fresh process, so start-up and compilation count as they do for a user. `bytes` is its peak memory. */
export async function timed(command) {
  const [file, ...args] = gnuTime ? [gnuTime, '-f', '%M', '-o', 'peak', ...command] : command;
  const start = performance.now();
  const { stdout, stderr } = await promisify(execFile)(file, args, { maxBuffer: Infinity }).catch((error) => {
    const said = `${error.stderr || error.stdout || error.message}`.trim().split('\n').at(-1);
    throw new Error(`a run ended with status ${error.signal ?? error.code}: ${said}`);
  });
  const seconds = (performance.now() - start) / 1000;
  return { stdout, stderr, seconds, bytes: gnuTime && 1024 * Number(readFileSync('peak', 'utf8')) };
}

export const sum = (values) => values.reduce((total, value) => total + value, 0);

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The median of each number in some records of one shape. */
export function medians(records) {
  const keys = Object.keys(records[0]).filter((key) => typeof records[0][key] === 'number');
  return Object.fromEntries(keys.map((key) => [key, median(records.map((record) => record[key]))]));
}

/** Returns the runs of each entrant. They take turns, so a change in the machine's load falls on all of them. */
export async function takeTurns(entrants, repeats, run) {
  const runs = entrants.map(() => []);
  for (let turn = 0; turn < repeats; turn++) {
    for (const [i, entrant] of entrants.entries()) runs[i].push(await run(entrant));
  }
  return runs;
}

/** How many times as fast one entrant is as another: the median of the ratios within each turn. */
export const rateRatio = (runs, others) => median(runs.map((run, turn) => run.rate / others[turn].rate));
