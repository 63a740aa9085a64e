/** Scattered data to as many targets, beside SciPy. Each program is a process that reads and writes raw doubles. */
import { readFileSync, writeFileSync } from 'node:fs';
import { randomNumbers } from '../dist/src/delaunay/recovery/random.js';
import { gnuTime, medians, probe, rateRatio, takeTurns, timed } from './measure.js';
import { threadsText } from './programs.js';
import { hundredths, SECONDS, whole } from './table.js';

const LIBRARY = new URL('../dist/src/index.js', import.meta.url);

const OURS = `
import { readFileSync, writeFileSync } from 'node:fs';
import { interpolate } from ${JSON.stringify(LIBRARY)};
const [dimension, threads] = process.argv.slice(1).map(Number);
const [points, values, targets] = ['points', 'values', 'targets'].map((name) => doublesIn(name));
writeFileSync('result', (await interpolate({ dimension, points, values }, targets, { threads, outside: 'nan' })).values);
${doublesIn}`;

/** SciPy walks from one target to the next in the order given, so it is also run at its best, on sorted targets. */
const THEIRS = `
import sys, numpy
from scipy.interpolate import LinearNDInterpolator
from scipy.spatial import cKDTree
dimension, sort = map(int, sys.argv[1:])
points, targets = (numpy.fromfile(name).reshape(-1, dimension) for name in ('points', 'targets'))
order = cKDTree(targets).indices if sort else slice(None)
result = numpy.empty(len(targets))
result[order] = LinearNDInterpolator(points, numpy.fromfile('values'))(targets[order])
result.tofile('result')`;

function doublesIn(name) {
  return new Float64Array(new Uint8Array(readFileSync(name)).buffer);
}

/** On more unsorted targets than this, SciPy takes minutes. */
const MOST_UNSORTED = 2e5;

function programsFor(dimension, threads, count) {
  const ours = [...new Set([1, threads.at(-1)])].map((n) => ({
    program: `meshloom, ${threadsText(n)}`,
    command: [process.execPath, '--input-type=module', '-e', OURS, dimension, n],
  }));
  for (const python of ['/usr/bin/python3', 'python3']) {
    const version = probe(python, '-c', 'import scipy.interpolate; print(scipy.__version__)');
    if (!version) continue;
    const theirs = ['', ', sorted targets'].map((how, sort) => ({
      program: `SciPy ${version}${how}`,
      peer: true,
      command: [python, '-c', THEIRS, dimension, sort],
    }));
    return [...ours, ...theirs.slice(count > MOST_UNSORTED ? 1 : 0)];
  }
  return ours;
}

function writeInputs(dimension, count) {
  const random = randomNumbers();
  const [points, targets] = [0, 1].map(() => Float64Array.from({ length: dimension * count }, random));
  const values = new Float64Array(count);
  points.forEach((x, i) => (values[Math.floor(i / dimension)] += Math.sin(5 * x)));
  for (const [name, array] of Object.entries({ points, values, targets })) writeFileSync(name, array);
}

async function compare(dimension, { cells: count, threads, repeats }) {
  writeInputs(dimension, count);
  const programs = programsFor(dimension, threads, count);
  let reference;
  const runs = await takeTurns(programs, repeats, async ({ command }) => {
    const { seconds, bytes } = await timed(command);
    const result = doublesIn('result');
    reference ??= result;
    const difference = result.reduce((most, value, i) => Math.max(most, Math.abs(value - reference[i]) || 0), 0);
    const outside = result.filter(Number.isNaN).length;
    return { seconds, rate: count / seconds, megabytes: bytes && bytes / 1e6, difference, outside };
  });
  const fastest = programs.findLastIndex(({ peer }) => !peer);
  const rate = ['Targets a second', 'rate', whole];
  return {
    title: `${whole(count)} random points to as many targets, in ${dimension}D`,
    columns: [
      ['Program', 'program'],
      SECONDS,
      rate,
      [`meshloom on ${threads.at(-1)} / this`, 'lead', hundredths],
      ['Peak MB', 'megabytes', whole],
      ['Outside', 'outside', whole],
      ['Greatest difference', 'difference', (value) => value.toExponential(0)],
    ],
    rows: programs.map(({ program, peer = false }, i) => ({
      program,
      peer,
      ...medians(runs[i]),
      lead: rateRatio(runs[fastest], runs[i]),
    })),
    notes: [
      ...(programs.at(-1).peer ? [] : ['SciPy is skipped: install it (apt install python3-scipy).']),
      ...(gnuTime ? [] : ['Memory is not measured: install GNU time (apt install time).']),
    ],
    chart: { column: rate, label: (row) => row.program, muted: (row) => row.peer },
  };
}

export async function interpolation(options) {
  return [await compare(3, options), await compare(2, options)];
}
