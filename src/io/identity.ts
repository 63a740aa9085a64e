import { stat } from 'node:fs/promises';
import { MeshloomError } from '../errors.js';

/** The same for all names of one file; undefined if there is none. */
export async function identityOf(path: string): Promise<string | undefined> {
  const found = await stat(path, { bigint: true }).catch(() => undefined);
  return found && `${found.dev}:${found.ino}`;
}

/** Refuses the outputs if one is an input under any name. */
export async function protectInputs(inputs: string[], outputs: string[]): Promise<void> {
  const taken = new Set(await Promise.all(inputs.map(identityOf)));
  const clash = (await Promise.all(outputs.map(identityOf))).findIndex((identity) => identity && taken.has(identity));
  if (clash >= 0) throw new MeshloomError('INVALID_OPTION', `writing ${outputs[clash]} would replace the input`);
}
