/** The `--faults` flag. */
import { Option } from 'clipanion';
import { MeshloomError } from '../../errors.js';
import { writableTarget } from '../../io/files.js';
import { checkFaultsSuffix, writeFaults } from '../../io/write-faults.js';

export const faultsOption = (): string | undefined =>
  Option.String('--faults', {
    description: '<FILE> If the input is refused, write the pieces at fault to this .vtk file',
  });

/** Runs a job. A refusal that has pieces to show says where they were written, or how to get them. */
export async function showingFaults<Result>(path: string | undefined, job: () => Promise<Result>): Promise<Result> {
  if (path !== undefined) {
    checkFaultsSuffix(path);
    await writableTarget(path);
  }
  try {
    return await job();
  } catch (error) {
    if (!(error instanceof MeshloomError) || error.code !== 'INVALID_GEOMETRY') throw error;
    const { code, message, faults } = error;
    const withHint = (hint: string): MeshloomError => new MeshloomError(code, `${message}\n${hint}`, faults);
    if (!faults || faults.triangles.length + faults.edges.length === 0) {
      throw path === undefined ? error : withHint(`This fault has no pieces to show, so ${path} was not written.`);
    }
    if (path === undefined) throw withHint('Add --faults faults.vtk to write the pieces at fault for a viewer.');
    const hint = await writeFaults(path, faults).then(
      () => `Wrote the pieces at fault to ${path}`,
      (failure: Error) => failure.message,
    );
    throw withHint(hint);
  }
}
