import { statSync } from 'node:fs';
import type { Origin } from '../../batch/file-job.js';
import { MeshloomError } from '../../errors.js';
import { stemOf } from '../../io/read-geometry.js';
import { loadTemplate, stemAmong } from '../../io/template/load.js';

/** GRUMMP's programs take a file's name or its stem. The suffixes are tried in order. */
export function findFile(given: string, suffixes: string[]): string {
  const stemmed = suffixes.map((suffix) => given + suffix);
  const found = (stemOf(given) === given ? [...stemmed, given] : [given, ...stemmed]).find(isFile);
  if (found) return found;
  throw new MeshloomError('CANNOT_READ', `${given}: no such file, nor ${stemmed.join(' or ')}`);
}

/** What the names of a job's outputs start with by default. */
export const stemOfInput = async ({ input, inTemplate }: Origin): Promise<string> =>
  inTemplate === undefined ? stemOf(input) : stemAmong(input, (await loadTemplate(inTemplate)).suffixes);

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
