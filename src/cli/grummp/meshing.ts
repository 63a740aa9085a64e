/** GRUMMP's programs that make or change a mesh: its flags and file names over the same steps as the verbs. */
import { Command, Option } from 'clipanion';
import { checkOutputs, inputFilesOf, makeMesh, type Origin, type Verb } from '../../batch/file-job.js';
import { draftOutputs, type Watch } from '../../batch/outputs.js';
import { refuseOption } from '../../errors.js';
import { Drafts, writableTarget } from '../../io/files.js';
import { protectInputs } from '../../io/identity.js';
import { loadTemplate } from '../../io/template/load.js';
import type { AnyOptions, OptionName } from '../../pipeline/options/options.js';
import { RULES } from '../../pipeline/options/rules.js';
import type { MeshResult } from '../../pipeline/report.js';
import { JobCommand, type NamedCommand, type Outcome } from '../command.js';
import { inTemplateOption, outTemplateOption } from '../flags/formats.js';
import { phaseTimes, summary, warnings } from '../summary.js';
import { stemOfInput } from '../verbs/file-command.js';
import { findFile, isFile, MESH_SUFFIXES } from './files.js';
import { meshingFlags } from './meshing-flags.js';
import { qualText } from './qual.js';

interface Program {
  name: string;
  verb: Verb;
  dimension: 2 | 3;
  /** What is tried after a stem, in order. */
  inputs: string[];
  defaults?: AnyOptions;
}

const ON_SOLID_MESH: AnyOptions = { surfaceAngle: 5 };

const PROGRAMS: Program[] = [
  { name: 'tri', verb: 'mesh', dimension: 2, inputs: ['.bdry'] },
  { name: 'tetra', verb: 'mesh', dimension: 3, inputs: ['.bdry', '.smesh', '.stl'] },
  { name: 'meshopt2d', verb: 'improve', dimension: 2, inputs: MESH_SUFFIXES[2] },
  {
    name: 'meshopt3d',
    verb: 'improve',
    dimension: 3,
    inputs: MESH_SUFFIXES[3],
    defaults: { ...ON_SOLID_MESH, script: 'wsmf5mf5rmf5mf5' },
  },
  { name: 'coarsen2d', verb: 'coarsen', dimension: 2, inputs: MESH_SUFFIXES[2] },
  { name: 'coarsen3d', verb: 'coarsen', dimension: 3, inputs: MESH_SUFFIXES[3], defaults: ON_SOLID_MESH },
  { name: 'surfins2d', verb: 'insert', dimension: 2, inputs: MESH_SUFFIXES[2] },
  { name: 'surfins3d', verb: 'insert', dimension: 3, inputs: MESH_SUFFIXES[3], defaults: ON_SOLID_MESH },
];

const PURPOSES: Partial<Record<Verb, string>> = {
  mesh: 'Mesh a geometry',
  improve: 'Improve or adapt a mesh',
  coarsen: 'Coarsen a mesh',
  insert: 'Cut shapes into a mesh',
};
const ALL_ANGLES = 2;
const REPORTS = ['.qual', '.msg'];

/** What keeps a changed mesh from replacing its input. */
const infixOf = (verb: Verb): string => (verb === 'mesh' ? '' : '.out');

const needsAdapting = (options: AnyOptions): boolean =>
  Object.keys(options).some((name) => !RULES[name as OptionName].jobs.includes('improve'));

/** All that a run may write. */
interface Files {
  meshes: string[];
  qual: string;
  msg: string;
}

abstract class MeshingProgram extends JobCommand {
  input = Option.String('-i', { required: true, description: '<STEM> The input file, or its stem' });
  output = Option.String('-o', { description: "<STEM> The stem of the outputs (default: from the input's)" });
  declare shape?: string;
  declare inTemplate?: string;
  outTemplate = outTemplateOption();

  constructor(private readonly program: Program) {
    super(meshingFlags(program.verb, program.dimension));
    if (program.verb !== 'mesh') this.inTemplate = inTemplateOption();
    if (program.verb === 'insert') {
      this.shape = Option.String('-z', { required: true, description: '<FILE> The curves or surfaces' });
    }
  }

  protected async work(watch: Watch): Promise<Outcome> {
    const options = await this.options();
    const verb = this.program.verb === 'improve' && needsAdapting(options) ? 'adapt' : this.program.verb;
    const origin = this.origin();
    const files = await this.files(origin);
    const mesh = await makeMesh({ verb, ...origin, options }, watch, (found) => this.admit(origin, files, found));
    mesh.report.notes.unshift(...this.notesOnFlags(), ...this.notesOnInput(origin));
    return { report: mesh.report, outputs: await this.write(mesh, origin, files, watch) };
  }

  protected override async options(): Promise<AnyOptions> {
    const { defaults } = this.program;
    const given = await super.options();
    // Asking for an angle is asking for whatever it takes, so the default script gives way.
    const script = given.script ?? (given.minAngle === undefined ? defaults?.script : undefined);
    return { measure: ALL_ANGLES, ...defaults, ...given, script };
  }

  private origin(): Origin {
    const { input, inTemplate, shape, program } = this;
    return {
      input: inTemplate === undefined ? findFile(input, program.inputs) : input,
      inTemplate,
      shape: shape === undefined ? undefined : findFile(shape, [program.dimension === 2 ? '.bdry' : '.stl']),
    };
  }

  private async files(origin: Origin): Promise<Files> {
    const { name, verb, dimension } = this.program;
    const { outTemplate } = this;
    const stem = this.output ?? (await stemOfInput(origin)) + infixOf(verb);
    const suffixes = outTemplate === undefined ? MESH_SUFFIXES[dimension] : (await loadTemplate(outTemplate)).suffixes;
    const clash = suffixes.find((suffix) => REPORTS.includes(suffix.toLowerCase()));
    if (clash) refuseOption(`${outTemplate} has a file ${clash}, which ${name} needs for a report`);
    const [qual, msg] = REPORTS.map((suffix) => stem + suffix);
    return { meshes: suffixes.map((suffix) => stem + suffix), qual, msg };
  }

  /** Refuses an input of the other dimension, and outputs that cannot be written. */
  private async admit(origin: Origin, { meshes, qual, msg }: Files, found: 2 | 3): Promise<void> {
    const { name, verb, dimension } = this.program;
    const what = verb === 'mesh' ? 'geometry' : 'mesh';
    if (found !== dimension)
      refuseOption(`${origin.input} is a ${found}D ${what}, and ${name} works only in ${dimension}D`);
    await protectInputs(await inputFilesOf(origin), [...meshes, qual, msg]);
    await checkOutputs({ outputs: meshes, outTemplate: this.outTemplate }, dimension);
    for (const path of [qual, msg]) await writableTarget(path);
  }

  private notesOnFlags(): string[] {
    return this.flags.flatMap(({ names, note }) => {
      const given = this[`flag ${names}`];
      const remark = given !== undefined && note?.(Number(given));
      return remark ? `${names} ${given} ${remark}` : [];
    });
  }

  /** A stem stands for the plain mesh, which lacks the inner boundaries that lie within one region. */
  private notesOnInput({ input }: Origin): string[] {
    const [plain, inner] = MESH_SUFFIXES[this.program.dimension].map((suffix) => this.input + suffix);
    return input === plain && isFile(inner) ? [`${plain} was read; for its inner boundaries, give -i ${inner}`] : [];
  }

  /** Returns the files written. */
  private write(mesh: MeshResult, { input }: Origin, files: Files, watch: Watch): Promise<string[]> {
    const { outTemplate } = this;
    const { report } = mesh;
    const isTemplated = outTemplate !== undefined;
    const meshes = isTemplated || mesh.interfaces.tags.length ? files.meshes : files.meshes.slice(0, 1);
    const outputs = [...meshes, files.qual, files.msg];
    return Drafts.allOrNone(watch.signal, async (drafts) => {
      const lacks = await draftOutputs(drafts, { outputs: meshes, outTemplate }, mesh, watch);
      // What the plain file lacks, the other holds.
      report.notes.push(...lacks.filter((note) => isTemplated || note.startsWith(meshes.at(-1)!)));
      await drafts.add(files.qual, [qualText(report.quality!)]);
      await drafts.add(files.msg, [`Read ${input}\n`, phaseTimes(report), summary(report, outputs), warnings(report)]);
      return outputs;
    });
  }
}

export const MESHING_PROGRAMS: NamedCommand[] = PROGRAMS.map((program) => {
  const { name, verb, dimension, inputs, defaults } = program;
  const stem = `STEM${infixOf(verb)}`;
  const [plain, inner] = MESH_SUFFIXES[dimension];
  const shape = verb !== 'insert' ? '' : dimension === 2 ? ' -z crack' : ' -z ball.stl';
  return class extends MeshingProgram {
    static override paths = [[name]];
    static override usage = Command.Usage({
      description: `${PURPOSES[verb]} in ${dimension}D`,
      details: `
        Reads STEM${inputs.join(' or STEM')} and writes ${stem}${plain}, ${stem}.qual and ${stem}.msg. A mesh with inner
        boundaries is also written as ${stem}${inner}.
        ${defaults?.script ? `Without -O or --min-angle, the script is ${defaults.script}.` : ''}`,
      examples: [[`From part${inputs[0]} to part${infixOf(verb)}${plain}`, `$0 ${name} -i part${shape}`]],
    });

    constructor() {
      super(program);
    }
  };
});
