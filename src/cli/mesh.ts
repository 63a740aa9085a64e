import { Command, Option } from 'clipanion';
import { readGeometry, stemOf } from '../io/read-geometry.js';
import { generate } from '../pipeline/generate.js';
import type { GenerateOptions } from '../pipeline/options.js';
import { faultsOption, showingFaults } from './faults.js';
import { type FlagNames, numberFor, refuse } from './flags.js';
import { JobCommand, type Outcome, type Watch } from './job.js';
import { checkOutputs, protectInput, writeOutputs } from './mesh-files.js';

const FLAGS = {
  threads: '--threads',
  resolution: '--resolution',
  grading: '--grading',
  size: '--size',
  minSize: '--min-size',
  minAngle: '--min-angle',
  keepBoundary: '--keep-boundary',
  encroachment: '--encroachment',
  mergeFacets: '--no-merge-facets',
  surfaceAngle: '--surface-angle',
  edgeRemoval: '--no-edge-removal',
  maxCells: '--max-cells',
  renumber: '--no-renumber',
  reproducible: '--reproducible',
  script: '--script',
} satisfies Record<Exclude<keyof GenerateOptions, keyof Watch | 'measure'>, string>;

const valued = (flags: string, description: string): string | undefined => Option.String(flags, { description });
const toggle = (flag: string, description: string): boolean => Option.Boolean(flag, false, { description });

export class MeshCommand extends JobCommand {
  static override paths = [['mesh']];
  static override usage = Command.Usage({
    description: 'Fill a geometry with triangles or tetrahedra',
    details: `
      Reads .bdry, .smesh, .stl, .off, .obj, .ply, .poly or .node, in 2D or 3D. The suffix of an output names its
      format: .msh (Gmsh 2.2), .vtu (ParaView), or GRUMMP's .mesh, .vmesh, .grmesh and .grvmesh.

      Exit status: 0 done, 2 input or command line refused, 3 limit reached, 130 interrupted, 1 a bug.`,
    examples: [
      ['Write airfoil.msh beside the input', '$0 mesh airfoil.bdry'],
      ['Finer, more evenly graded, and in two formats', '$0 mesh airfoil.bdry -r 4 -g 4 -o fine.msh -o fine.vtu'],
      ['Edges about 0.5 long, on 8 threads', '$0 mesh bracket.bdry --size 0.5 --threads 8'],
      ['Only the report, for a script', '$0 mesh bracket.bdry --no-output --json'],
    ],
  });

  geometry = Option.String();
  outputs = Option.Array('-o,--output', [], { description: 'File to write; may be repeated (default: STEM.msh)' });
  threads = valued(`-t,${FLAGS.threads}`, 'Threads that work at once (default: all cores)');
  resolution = valued(`-r,${FLAGS.resolution}`, 'Cells across a feature (default: 1)');
  grading = valued(`-g,${FLAGS.grading}`, 'Larger values make cell size change more slowly (default: 1)');
  size = valued(FLAGS.size, 'Upper limit on the mean edge length');
  minSize = valued(FLAGS.minSize, '2D: lower limit on the length scale');
  minAngle = valued(FLAGS.minAngle, 'Least angle to aim for (default: 30 in 2D, dihedral 20 in 3D)');
  keepBoundary = toggle(FLAGS.keepBoundary, 'Add no boundary point that a valid mesh does not need');
  encroachment = valued(FLAGS.encroachment, '2D: keep a lens (default) or a circle free at boundary edges');
  surfaceAngle = valued(FLAGS.surfaceAngle, '3D: facets within this many degrees count as coplanar');
  noMergeFacets = toggle(FLAGS.mergeFacets, '3D: keep the edges between coplanar facets');
  noEdgeRemoval = toggle(FLAGS.edgeRemoval, '3D: improve by face swaps and smoothing alone');
  maxCells = valued(FLAGS.maxCells, 'Stop with status 3 rather than make more cells');
  noRenumber = toggle(FLAGS.renumber, 'Skip reverse Cuthill-McKee numbering');
  reproducible = toggle(FLAGS.reproducible, 'The same bytes on every run and at every thread count');
  script = valued(`-O,${FLAGS.script}`, 'Improve by exactly these steps, such as wsmf5');
  faults = faultsOption();
  noOutput = toggle('--no-output', 'Write no mesh');

  protected flagNames(): FlagNames {
    return FLAGS;
  }

  protected async work(watch: Watch): Promise<Outcome> {
    const options = this.generateOptions();
    const outputs = await this.outputPaths();
    const geometry = await readGeometry(this.geometry, watch);
    await checkOutputs(outputs, geometry.dimension);
    const mesh = await showingFaults(this.faults, () => generate(geometry, { ...options, ...watch }));
    await writeOutputs(outputs, mesh, watch);
    return { report: mesh.report, outputs };
  }

  private async outputPaths(): Promise<string[]> {
    if (this.noOutput && this.outputs.length) refuse('-o and --no-output contradict each other');
    if (this.noOutput || this.outputs.length) return [...new Set(this.outputs)];
    const path = `${stemOf(this.geometry)}.msh`;
    await protectInput(this.geometry, path);
    return [path];
  }

  private generateOptions(): GenerateOptions {
    const numeric = [
      'threads',
      'resolution',
      'grading',
      'size',
      'minSize',
      'minAngle',
      'surfaceAngle',
      'maxCells',
    ] as const;
    return {
      ...Object.fromEntries(numeric.map((name) => [name, numberFor(FLAGS[name], this[name])])),
      reproducible: this.reproducible,
      script: this.script,
      keepBoundary: this.keepBoundary,
      encroachment: this.encroachment as GenerateOptions['encroachment'],
      // Left out unless asked for, since they are refused in 2D.
      mergeFacets: this.noMergeFacets ? false : undefined,
      edgeRemoval: this.noEdgeRemoval ? false : undefined,
      renumber: !this.noRenumber && !this.noOutput,
    };
  }
}
