/** Reads the files that a template describes. */
import { MeshloomError } from '../../errors.js';
import type { RawMesh } from '../../mesh/mesh.js';
import { finish, type Input, loadBytes, toUtf8 } from '../read/reading.js';
import { assemble } from './assemble.js';
import { Content } from './content.js';
import { inputsOf, type LoadedTemplate } from './load.js';
import { Tables } from './tables.js';

/** Where the template suits both dimensions, the data tell: the wrong one fails at the first row that differs. */
export async function readWithTemplate(path: string, loaded: LoadedTemplate, signal?: AbortSignal): Promise<RawMesh> {
  const possible = Object.values(loaded.inDimension).filter((template) => !new Content(template).misfit);
  const templates = possible.filter((template) => !new Content(template).obstacle);
  if (!templates.length) throw new MeshloomError('CANNOT_READ', `${path}: ${new Content(possible[0]).obstacle}`);
  const inputs: Input[] = [];
  for (const file of inputsOf(path, loaded.suffixes))
    inputs.push({ path: file, bytes: await finish(toUtf8(await loadBytes(file, signal)), signal) });

  let furthest = { progress: -1, message: '' };
  for (const template of templates) {
    const tables = new Tables(template);
    try {
      await finish(tables.read(inputs), signal);
    } catch (error) {
      if (!(error instanceof MeshloomError && error.code === 'MALFORMED_FILE')) throw error;
      if (tables.progress > furthest.progress) furthest = { progress: tables.progress, message: error.message };
      continue;
    }
    return finish(assemble(tables, inputs[0].path), signal);
  }
  // The data may be of a dimension in which the template needs a count.
  const other = possible
    .map((template) => new Content(template))
    .find(({ lacks, obstacle }) => obstacle && !lacks.length);
  throw new MeshloomError('MALFORMED_FILE', furthest.message + (other ? `; and ${other.obstacle}` : ''));
}
