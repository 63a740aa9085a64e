/** From the files and folders that a user names to jobs, in an order that is the same on every machine. */
import { readdirSync, type Stats, statSync } from 'node:fs';
import { basename, dirname, join, normalize, relative, resolve, sep } from 'node:path';
import { MeshloomError, refuseOption } from '../errors.js';
import { systemReason } from '../io/files.js';
import { formatsNamedBy } from '../io/mesh-formats.js';
import { formatNamedBy } from '../io/read-geometry.js';
import { stemOf, withoutGz } from '../io/read/reading.js';
import { inputsOf, stemAmong, suffixAmong } from '../io/template/load.js';
import type { FileJob, Verb } from './file-job.js';
import type { PlannedJob } from './journal.js';

export interface Plan
  extends Pick<FileJob, 'verb' | 'options' | 'format' | 'inTemplate' | 'outTemplate'>, Pick<PlannedJob, 'templates'> {
  /** Files and folders. */
  paths: string[];
  /** Of each job's outputs, such as `.vtu`. */
  suffixes: string[];
  /** Those of the files of `inTemplate`. A mesh is named by the first. */
  inSuffixes?: string[];
  /** By default, outputs lie beside their inputs. */
  outFolder?: string;
}

/** Marks an output that lies among the inputs and could be taken for one. Folders are searched without such files. */
const OUT = '.out';

const reads = (verb: Verb, path: string): boolean =>
  verb === 'mesh' ? Boolean(formatNamedBy(path)) : formatsNamedBy(withoutGz(path)).some(({ read }) => read);

/** Whether an output could replace an input, or pass for one. Writing an .ele also writes a .node. */
const isConfusable = (verb: Verb, suffix: string): boolean =>
  verb === 'improve' ||
  reads(verb, `_${suffix}`) ||
  formatsNamedBy(suffix).some(({ suffixes }) => suffixes.some((own) => reads(verb, `_${own}`)));

const isFolder = (path: string): boolean => Boolean(statOf(path)?.isDirectory());

export function planJobs(plan: Plan): PlannedJob[] {
  const { verb, options, format, inTemplate, outTemplate, templates } = plan;
  const inputs = findInputs(plan);
  const outputs = nameOutputs(inputs, plan);
  for (const [path, count] of tally(outputs.flat().map((output) => resolve(output)))) {
    if (count > 1) refuseOption(`two jobs would write ${path}; rename one of their inputs`);
  }
  const shared = { verb, options, format, inTemplate, outTemplate, templates };
  return inputs.map((input, i) => {
    const { size = 0, mtimeMs = 0 } = statOf(input) ?? {};
    return { input, outputs: outputs[i], ...shared, bytes: size, modified: Math.round(mtimeMs) };
  });
}

/** Each once, sorted by name. */
function findInputs({ verb, paths, inSuffixes, outFolder }: Plan): string[] {
  const skipped = outFolder === undefined ? undefined : resolve(outFolder);
  const found = paths.flatMap((path) =>
    isFolder(path)
      ? search(path, verb, inSuffixes, skipped)
      : [normalize(inSuffixes ? inputsOf(path, inSuffixes)[0] : path)],
  );
  const inputs = [...new Map(found.map((path) => [resolve(path), path])).values()].sort();
  if (!inputs.length) {
    throw new MeshloomError(
      'CANNOT_READ',
      `there is no ${verb === 'mesh' ? 'geometry' : 'mesh'} file in ${paths.join(', ')}`,
    );
  }
  return inputs;
}

function nameOutputs(
  inputs: string[],
  { verb, paths, suffixes, inSuffixes, outTemplate, outFolder }: Plan,
): string[][] {
  const root = paths.map((path) => resolve(isFolder(path) ? path : dirname(path))).reduce(commonFolder);
  const stemFor = (input: string): string => (inSuffixes ? stemAmong(input, inSuffixes) : stemOf(input));
  // The files of a template share their stem.
  const isMarked = (suffix: string): boolean =>
    (outTemplate ? suffixes : [suffix]).some((one) => isConfusable(verb, one));
  const stems = tally(inputs.map((input) => resolve(stemFor(input)).toLowerCase()));
  return inputs.map((input) => {
    // part.stl and part.obj keep their suffixes, or they would write one file.
    const name = stems.get(resolve(stemFor(input)).toLowerCase()) === 1 ? stemFor(input) : input;
    const stem = outFolder === undefined ? name : join(outFolder, relative(root, name));
    const amongInputs = resolve(stem) === resolve(name);
    return suffixes.map((suffix) => stem + (amongInputs && isMarked(suffix) ? OUT : '') + suffix);
  });
}

/** The inputs in a folder and below it. Hidden files are left out, and links to folders are not followed. */
function search(folder: string, verb: Verb, inSuffixes?: string[], skipped?: string): string[] {
  let entries;
  try {
    entries = readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !name.startsWith('.'));
  } catch (error) {
    throw new MeshloomError('CANNOT_READ', `${folder}: cannot be read: ${systemReason(error)}`);
  }
  const names = new Set(entries.map(({ name }) => withoutGz(name).toLowerCase()));
  return entries.flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return resolve(path) === skipped ? [] : search(path, verb, inSuffixes, skipped);
    const isInput = inSuffixes
      ? suffixAmong(withoutGz(path), inSuffixes) === inSuffixes[0]
      : reads(verb, path) && !isCompanion(path, names, verb);
    return isInput && !entry.name.includes(`${OUT}.`) ? [path] : [];
  });
}

/** A .node file holds the points of its .poly, .smesh or .ele, and a mesh is named once, by its .ele. */
function isCompanion(path: string, names: Set<string>, verb: Verb): boolean {
  const stem = basename(stemOf(path)).toLowerCase();
  const owned = ['.poly', '.smesh', '.ele'].some((suffix) => names.has(stem + suffix));
  return /\.node(\.gz)?$/i.test(path) && (owned || verb === 'improve');
}

function commonFolder(a: string, b: string): string {
  const isAbove = relative(a, b).split(sep)[0] !== '..';
  return isAbove ? a : commonFolder(dirname(a), b);
}

function tally(keys: string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return counts;
}

/** A file that cannot be looked at is left for its job to refuse. */
function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}
