/** GRUMMP's programs: its flags and file names over the same steps as the verbs. */
import { Command, Option } from 'clipanion';
import { checkOutputs, inputFilesOf, makeMesh, type Verb, type Watch, writeOutputs } from '../../batch/file-job.js';
import { writableTarget, writeWhole } from '../../io/files.js';
import { protectInputs } from '../../io/identity.js';
import { loadTemplate } from '../../io/template/load.js';
import type { AnyOptions } from '../../pipeline/options/options.js';
import { classicFlags, refuseForeign } from './meshing-flags.js';
import { findFile, stemOfInput } from './find-file.js';
import { refuse } from '../flags/flag.js';
import { inTemplateOption, outTemplateOption } from '../flags/formats.js';
import { JobCommand, type NamedCommand, type Outcome } from '../command.js';
import { qualText } from './qual.js';
import { phaseTimes, summary, warnings } from '../summary.js';

interface Program {
  name: string;
  verb: Verb;
  dimension: 2 | 3;
  /** What is tried after a stem, in order. */
  inputs: string[];
  defaults?: AnyOptions;
}

/** The mesh, and the same with its inner boundaries, which is written only if there are any. */
export const MESH_SUFFIXES = { 2: ['.mesh', '.grmesh'], 3: ['.vmesh', '.grvmesh'] };

const PROGRAMS: Program[] = [
  { name: 'tri', verb: 'mesh', dimension: 2, inputs: ['.bdry'] },
  { name: 'tetra', verb: 'mesh', dimension: 3, inputs: ['.bdry', '.smesh'] },
  { name: 'meshopt2d', verb: 'improve', dimension: 2, inputs: MESH_SUFFIXES[2] },
  {
    name: 'meshopt3d',
    verb: 'improve',
    dimension: 3,
    inputs: MESH_SUFFIXES[3],
    defaults: { script: 'wsmf5mf5rmf5mf5', surfaceAngle: 5 },
  },
  { name: 'coarsen2d', verb: 'coarsen', dimension: 2, inputs: MESH_SUFFIXES[2] },
  { name: 'coarsen3d', verb: 'coarsen', dimension: 3, inputs: MESH_SUFFIXES[3] },
  { name: 'surfins2d', verb: 'insert', dimension: 2, inputs: MESH_SUFFIXES[2] },
  { name: 'surfins3d', verb: 'insert', dimension: 3, inputs: MESH_SUFFIXES[3] },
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

abstract class ClassicCommand extends JobCommand {
  input = Option.String('-i', { description: 'The input file, or its stem (required)' });
  output = Option.String('-o', { description: "The stem of the outputs (default: from the input's)" });
  declare shape?: string;
  declare inTemplate?: string;
  outTemplate = outTemplateOption();

  constructor(private readonly program: Program) {
    super(classicFlags(program.verb, program.dimension));
    if (program.verb !== 'mesh') this.inTemplate = inTemplateOption();
    if (program.verb === 'insert')
      this.shape = Option.String('-z', { description: 'The curves or surfaces (required)' });
  }

  protected async work(watch: Watch): Promise<Outcome> {
    const { name, dimension, inputs, defaults } = this.program;
    const required = (flag: string): never => refuse(`${flag} is required. See 'meshloom ${name} --help'.`);
    const given = await this.options();
    const verb = this.program.verb === 'improve' && (given.sizes || given.geometry) ? 'adapt' : this.program.verb;
    refuseForeign(given, verb);
    // Asking for an angle is asking for whatever it takes, so the default script gives way.
    const script = given.script ?? (given.minAngle === undefined ? defaults?.script : undefined);
    const options = { measure: ALL_ANGLES, ...defaults, ...given, script };
    const { inTemplate, outTemplate } = this;
    const named = this.input ?? required('-i');
    const input = inTemplate === undefined ? findFile(named, inputs) : named;
    const shape =
      verb === 'insert' ? findFile(this.shape ?? required('-z'), [dimension === 2 ? '.bdry' : '.stl']) : undefined;
    const origin = { input, inTemplate, shape };
    const stem = this.output ?? (await stemOfInput(origin)) + infixOf(verb);
    const suffixes = outTemplate === undefined ? MESH_SUFFIXES[dimension] : (await loadTemplate(outTemplate)).suffixes;
    const [candidates, [qual, msg]] = [suffixes, REPORTS].map((list) => list.map((suffix) => stem + suffix));
    const clash = suffixes.find((suffix) => REPORTS.includes(suffix.toLowerCase()));
    if (clash) refuse(`${outTemplate} has a file ${clash}, which ${name} needs for a report`);
    const mesh = await makeMesh({ verb, ...origin, options }, watch, async (found) => {
      const what = verb === 'mesh' ? 'geometry' : 'mesh';
      if (found !== dimension) refuse(`${input} is a ${found}D ${what}, and ${name} works only in ${dimension}D`);
      await protectInputs(await inputFilesOf(origin), [...candidates, qual, msg]);
      await checkOutputs({ outputs: candidates, outTemplate }, dimension);
      for (const path of [qual, msg]) await writableTarget(path);
    });

    const { report } = mesh;
    const meshes = outTemplate !== undefined || mesh.interfaces.tags.length ? candidates : candidates.slice(0, 1);
    const outputs = [...meshes, qual, msg];
    // What the plain file lacks, the other holds.
    const lacks = await writeOutputs({ outputs: meshes, outTemplate }, mesh, watch);
    report.notes.push(...lacks.filter((note) => outTemplate !== undefined || note.startsWith(meshes.at(-1)!)));
    await writeWhole(qual, [qualText(report.quality!)], watch.signal);
    await writeWhole(
      msg,
      [`Read ${input}\n`, phaseTimes(report), summary(report, outputs), warnings(report)],
      watch.signal,
    );
    return { report, outputs };
  }
}

export const CLASSIC_COMMANDS: NamedCommand[] = PROGRAMS.map((program) => {
  const { name, verb, dimension, inputs, defaults } = program;
  const stem = `STEM${infixOf(verb)}`;
  const [plain, inner] = MESH_SUFFIXES[dimension];
  return class extends ClassicCommand {
    static override paths = [[name]];
    static override usage = Command.Usage({
      description: `${PURPOSES[verb]} in ${dimension}D, with GRUMMP's flags and file names`,
      details: `
        Reads STEM${inputs.join(' or STEM')} and writes ${stem}${plain}, ${stem}.qual and ${stem}.msg. A mesh with inner
        boundaries is also written as ${stem}${inner}. A link named ${name} to meshloom does the same.
        ${defaults?.script ? `Without -O or --min-angle, the script is ${defaults.script}.` : ''}`,
      examples: [[`From part${inputs[0]} to part${infixOf(verb)}${plain}`, `$0 ${name} -i part`]],
    });

    constructor() {
      super(program);
    }
  };
});
