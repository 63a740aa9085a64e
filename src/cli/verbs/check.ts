import { Command, Option } from 'clipanion';
import type { Watch } from '../../batch/outputs.js';
import { refuseOption } from '../../errors.js';
import { readGeometry } from '../../io/read-geometry.js';
import { fileKind, readMesh } from '../../io/read-mesh.js';
import { checkGeometry, checkMesh } from '../../pipeline/verbs/check.js';
import { EXIT_STATUS, type Printout, WatchedCommand } from '../command.js';
import { faultsOption, showingFaults } from '../flags/faults.js';
import { inTemplateOption } from '../flags/formats.js';
import { flagFor } from '../flags/options.js';
import { noteLines } from '../summary.js';
import { geometrySummary, meshSummary } from './check-summary.js';

export class CheckCommand extends WatchedCommand {
  static override paths = [['check']];
  static override usage = Command.Usage({
    description: 'Say whether a geometry or a mesh is valid, and how good the mesh is',
    details: `
      Lists the regions, the tags and what had to be mended; for a mesh also their sizes, the angles and the worst
      cells. An invalid input is refused with the place and the cause.

      ${EXIT_STATUS}`,
    examples: [
      ['Check a part', '$0 check bracket.stl'],
      ['Write its open edges and crossing triangles for ParaView', '$0 check scan.ply --faults faults.vtk'],
      ['Check a mesh, and measure its aspect ratios', '$0 check bracket.msh -q 6'],
    ],
  });

  file = Option.String();
  inTemplate = inTemplateOption();
  faults = faultsOption();

  constructor() {
    super([flagFor('measure')]);
  }

  protected async perform({ signal }: Watch): Promise<Printout> {
    const { file, inTemplate: template } = this;
    const { measure } = await this.options();
    return showingFaults(this.faults, async () => {
      if (template !== undefined || (await fileKind(file, { signal })) === 'mesh') {
        const report = await checkMesh(await readMesh(file, { template, signal }), { measure, signal });
        return { json: report, summary: meshSummary(file, report), warnings: noteLines(report.notes) };
      }
      if (measure !== undefined) refuseOption(`measure applies only to a mesh, and ${file} is a geometry`);
      const report = await checkGeometry(await readGeometry(file, { signal }), { signal });
      return { json: report, summary: geometrySummary(file, report), warnings: noteLines(report.notes) };
    });
  }
}
