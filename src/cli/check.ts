import { Command, Option } from 'clipanion';
import { readGeometry } from '../io/read-geometry.js';
import { checkGeometry } from '../pipeline/check.js';
import { faultsOption, showingFaults } from './faults.js';
import type { FlagNames } from './flags.js';
import { type Printout, type Watch, WatchedCommand } from './job.js';
import { geometrySummary, noteLines } from './summary.js';

export class CheckCommand extends WatchedCommand {
  static override paths = [['check']];
  static override usage = Command.Usage({
    description: 'Say whether a geometry is valid, without meshing it',
    details: `
      Reads any geometry that \`mesh\` does, and lists its regions, its tags and what had to be mended. An invalid one
      is refused with the place and the cause.

      Exit status: 0 valid, 2 input or command line refused, 3 limit reached, 130 interrupted, 1 a bug.`,
    examples: [
      ['Check a part', '$0 check bracket.stl'],
      ['Write its open edges and crossing triangles for ParaView', '$0 check scan.ply --faults faults.vtk'],
    ],
  });

  geometry = Option.String();
  faults = faultsOption();

  protected flagNames(): FlagNames {
    return {};
  }

  protected async perform({ signal }: Watch): Promise<Printout> {
    const report = await showingFaults(this.faults, async () =>
      checkGeometry(await readGeometry(this.geometry, { signal }), { signal }),
    );
    return { json: report, summary: geometrySummary(this.geometry, report), warnings: noteLines(report.notes) };
  }
}
