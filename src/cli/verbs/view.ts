import { Command, Option } from 'clipanion';
import { inputFilesOf } from '../../batch/file-job.js';
import type { Watch } from '../../batch/outputs.js';
import { MeshloomError, refuseOption } from '../../errors.js';
import { protectInputs } from '../../io/identity.js';
import { readGeometry } from '../../io/read-geometry.js';
import { fileKind, readMesh } from '../../io/read-mesh.js';
import { stemOf } from '../../io/read/reading.js';
import { quoted } from '../../io/wording.js';
import type { ViewOptions } from '../../view/options.js';
import type { Scene } from '../../view/scene.js';
import { EXIT_STATUS, type Printout, WatchedCommand } from '../command.js';
import { numberFor } from '../flags/flag.js';
import { inTemplateOption } from '../flags/formats.js';
import { lines, noteLines } from '../summary.js';

export class ViewCommand extends WatchedCommand {
  static override paths = [['view']];
  static override usage = Command.Usage({
    description: 'Draw a mesh or a geometry, as a picture or an interactive page',
    details: `
      An output that ends in .svg is a picture, for 2D only. One that ends in .html is a page that works offline, with
      orbit and zoom, a cutting plane, a histogram and a jump to the worst cells. An invalid geometry is drawn with its
      faults in red.

      ${EXIT_STATUS}`,
    examples: [
      ['Write bracket.html', '$0 view bracket.msh'],
      ['Draw a detail', '$0 view airfoil.msh -o nose.svg --color quality --window -0.1,-0.1,0.2,0.1'],
      ['See where a scan leaks', '$0 view scan.ply -o scan.html'],
    ],
  });

  file = Option.String();
  outputs = Option.Array('-o,--output', [], {
    description: '<FILE> .svg or .html; may be repeated (default: STEM.html)',
  });
  inTemplate = inTemplateOption();
  color = Option.String('--color,--colour', {
    description:
      "<BY> region, tag, quality, max-angle, size, none or a field's name (default: region if several, or tag)",
  });
  width = Option.String('--width', { description: '<N> Width of an SVG in pixels (default: 900)' });
  window = Option.String('--window', { description: '<L,B,R,T> In 2D, the part to show: LEFT,BOTTOM,RIGHT,TOP' });
  cut = Option.String('--cut', {
    description: '<AXIS> Open the page of a 3D mesh cut across x, y or z, or at a place: y=0.5',
  });

  protected async perform({ signal }: Watch): Promise<Printout> {
    const { checkViews, writeViews } = await import('../../view/write.js');
    const outputs = this.outputs.length ? [...new Set(this.outputs)] : [`${stemOf(this.file)}.html`];
    if (!this.outputs.length)
      await protectInputs(await inputFilesOf({ input: this.file, inTemplate: this.inTemplate }), outputs);
    const options = { ...this.viewOptions(), signal };
    await checkViews(outputs, options).catch(withFlagName);
    const report = await writeViews(outputs, await this.scene(signal), options).catch(withFlagName);
    return {
      json: { ...report, outputs },
      summary: lines([`Wrote ${outputs.join(', ')}`]),
      warnings: (report.fault ? `The input is invalid: ${report.fault}\n` : '') + noteLines(report.notes),
    };
  }

  private viewOptions(): ViewOptions {
    const cut = this.cut === undefined ? undefined : /^([xyz])(?:=(.*))?$/.exec(this.cut);
    if (cut === null) refuseOption(`--cut needs x, y or z, or a place such as y=0.5, not ${quoted(this.cut!)}`);
    return {
      color: this.color,
      width: numberFor('--width', this.width),
      window: this.window?.split(',').map((word) => numberFor('--window', word.trim())) as ViewOptions['window'],
      cut: cut && { axis: cut[1] as 'x' | 'y' | 'z', at: numberFor('--cut', cut[2]) },
    };
  }

  private async scene(signal: AbortSignal): Promise<Scene> {
    const { file, inTemplate: template } = this;
    const { sceneOf, sceneOfRefusal } = await import('../../view/write.js');
    if (template === undefined && (await fileKind(file, { signal })) === 'geometry') {
      return sceneOf(await readGeometry(file, { signal }), signal);
    }
    return readMesh(file, { template, signal }).then(
      (mesh) => sceneOf(mesh, signal),
      (error) => (error instanceof MeshloomError ? sceneOfRefusal(file, error) : Promise.reject(error)),
    );
  }
}

/** The library's message about an option opens with its name. */
function withFlagName(error: unknown): never {
  if (error instanceof MeshloomError && error.code === 'INVALID_OPTION') refuseOption(`--${error.message}`);
  throw error;
}
