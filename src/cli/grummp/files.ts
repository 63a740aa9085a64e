/** The names of GRUMMP's files. */
import { statSync } from 'node:fs';
import { MeshloomError } from '../../errors.js';
import { stemOf } from '../../io/read/reading.js';

/** The mesh, and the same with its inner boundaries, which is written only if there are any. */
export const MESH_SUFFIXES = { 2: ['.mesh', '.grmesh'], 3: ['.vmesh', '.grvmesh'] };

/** GRUMMP's programs take a file's name or its stem. The suffixes are tried in order. */
export function findFile(given: string, suffixes: string[]): string {
  const stemmed = suffixes.map((suffix) => given + suffix);
  const found = (stemOf(given) === given ? [...stemmed, given] : [given, ...stemmed]).find(isFile);
  if (found) return found;
  throw new MeshloomError('CANNOT_READ', `${given}: no such file, nor ${stemmed.join(' or ')}`);
}

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
