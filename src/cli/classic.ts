/** `tri` and `tetra`: GRUMMP's flags and file names over the same steps as `mesh`. */
import { statSync } from 'node:fs';
import { Command, type CommandClass, Option } from 'clipanion';
import { MeshloomError } from '../errors.js';
import { writableTarget, writeWhole } from '../io/files.js';
import { formatNamedBy, readGeometry, stemOf } from '../io/read-geometry.js';
import { generate } from '../pipeline/generate.js';
import type { GenerateOptions } from '../pipeline/options.js';
import { CLASSIC_FLAGS, type ClassicFlag, REFUSED_FLAGS } from './classic-flags.js';
import { type FlagNames, numberFor, refuse } from './flags.js';
import { JobCommand, type Outcome, type Watch } from './job.js';
import { protectInput, writeOutputs } from './mesh-files.js';
import { qualText } from './qual.js';
import { phaseTimes, summary, warnings } from './summary.js';

interface Program {
  name: string;
  dimension: 2 | 3;
  /** What is tried after a stem, in order. */
  inputs: string[];
  output: string;
  /** Written as well when the mesh has inner boundaries. */
  innerOutput: string;
}

const TRI: Program = {
  name: 'tri',
  dimension: 2,
  inputs: ['.bdry'],
  output: '.mesh',
  innerOutput: '.grmesh',
};
const TETRA: Program = {
  name: 'tetra',
  dimension: 3,
  inputs: ['.bdry', '.smesh'],
  output: '.vmesh',
  innerOutput: '.grvmesh',
};

abstract class ClassicCommand extends JobCommand {
  /** The value given for each flag of the tables. Clipanion finds options among a command's own properties. */
  [flag: `-${string}`]: string | undefined;

  input = Option.String('-i', { description: 'The geometry file, or its stem (required)' });
  output = Option.String('-o', { description: "The stem of the outputs (default: the input's)" });
  reproducible = Option.Boolean('--reproducible', false, { description: 'The same bytes on every run' });
  private readonly flags: ClassicFlag[];

  constructor(private readonly program: Program) {
    super();
    this.flags = CLASSIC_FLAGS.filter(({ dimension = program.dimension }) => dimension === program.dimension);
    for (const { flag, description } of this.flags) this[flag] = Option.String(flag, { description });
    for (const [flag] of REFUSED_FLAGS) this[flag] = Option.String(flag, { hidden: true });
  }

  protected flagNames(): FlagNames {
    return Object.fromEntries(this.flags.map(({ option, flag }) => [option, flag]));
  }

  protected async work(watch: Watch): Promise<Outcome> {
    const { name, dimension, output, innerOutput } = this.program;
    const options = this.generateOptions();
    const input = this.findInput();
    const geometry = await readGeometry(input, watch);
    if (geometry.dimension !== dimension) {
      refuse(`${input} is a ${geometry.dimension}D geometry, and ${name} meshes only in ${dimension}D`);
    }
    const stem = this.output ?? (formatNamedBy(input) ? stemOf(input) : input);
    const paths = [output, innerOutput, '.qual', '.msg'].map((suffix) => stem + suffix);
    for (const path of paths) {
      await protectInput(input, path);
      await writableTarget(path);
    }

    const mesh = await generate(geometry, { ...options, ...watch });
    const { report } = mesh;
    const [plain, inner, qual, msg] = paths;
    const meshes = mesh.interfaces.tags.length ? [plain, inner] : [plain];
    const outputs = [...meshes, qual, msg];
    await writeOutputs(meshes, mesh, watch);
    await writeWhole(qual, [qualText(report.quality!)], watch.signal);
    await writeWhole(
      msg,
      [`Read ${input}\n`, phaseTimes(report), summary(report, outputs), warnings(report)],
      watch.signal,
    );
    return { report, outputs };
  }

  private generateOptions(): GenerateOptions {
    for (const [flag, reason] of REFUSED_FLAGS) {
      if (this[flag] !== undefined) refuse(`${flag} is not supported: ${reason}`);
    }
    const options: Record<string, unknown> = { measure: 2, reproducible: this.reproducible };
    for (const { flag, option, value } of this.flags) {
      const given = numberFor(flag, this[flag]);
      if (given === undefined) continue;
      const setting = value ? value(given) : given;
      if (option) options[option] = setting;
    }
    return options;
  }

  private findInput(): string {
    const given = this.input ?? refuse(`-i is required. See 'meshloom ${this.program.name} --help'.`);
    const stemmed = this.program.inputs.map((suffix) => given + suffix);
    const found = (formatNamedBy(given) ? [given, ...stemmed] : [...stemmed, given]).find(isFile);
    if (found) return found;
    throw new MeshloomError('CANNOT_READ', `${given}: no such file, nor ${stemmed.join(' or ')}`);
  }
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export const CLASSIC_COMMANDS: (CommandClass & { paths: string[][] })[] = [TRI, TETRA].map((program) => {
  const { name, dimension, inputs, output, innerOutput } = program;
  return class extends ClassicCommand {
    static override paths = [[name]];
    static override usage = Command.Usage({
      description: `Mesh in ${dimension}D with GRUMMP's flags and file names`,
      details: `
        Reads STEM${inputs.join(' or STEM')} and writes STEM${output}, STEM.qual and STEM.msg. A mesh with inner
        boundaries is also written as STEM${innerOutput}. A link named ${name} to meshloom does the same.`,
      examples: [[`Mesh part.bdry as part${output}`, `$0 ${name} -i part -r 2 -g 2`]],
    });

    constructor() {
      super(program);
    }
  };
});
