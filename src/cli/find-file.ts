import { statSync } from 'node:fs';
import { MeshloomError } from '../errors.js';
import { stemOf } from '../io/read-geometry.js';

/** GRUMMP's programs take a file's name or its stem. The suffixes are tried in order. */
export function findFile(given: string, suffixes: string[]): string {
  const stemmed = suffixes.map((suffix) => given + suffix);
  const found = (stemOf(given) === given ? [...stemmed, given] : [given, ...stemmed]).find(isFile);
  if (found) return found;
  throw new MeshloomError('CANNOT_READ', `${given}: no such file, nor ${stemmed.join(' or ')}`);
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
