/** What the sections of an MSH file share: its version, its encoding and the numbers of its nodes. */
import type { Reading } from '../reading.js';
import type { Tokens } from '../tokens.js';
import { BinaryValues, readCount, type Scalar, SCALARS, TextValues, type Values } from '../values.js';
import { Collector } from './collector.js';
import { Numbering } from './numbering.js';

export const unquoted = (text: string): string => /^[^"]*"(.*)"/.exec(text)?.[1] ?? text;

export class MshFile {
  readonly mesh: Collector;
  /** 2 or 4, once the format has been read. */
  version = 0;
  /** The type of counts and node numbers. */
  size: Scalar = SCALARS.int32;
  numbering = new Numbering(new Int32Array());
  /** Undefined in a text file. */
  private littleEndian?: boolean;

  constructor(readonly tokens: Tokens) {
    this.mesh = new Collector(tokens.file, 1);
  }

  get isBinary(): boolean {
    return this.littleEndian !== undefined;
  }

  refuseVersion(version: string): never {
    this.tokens.fail(`version ${version} of the MSH format is not read; save the mesh as 2.2 or 4.1`);
  }

  readFormat(): void {
    const { tokens } = this;
    const version = tokens.number('the version');
    this.version = Math.floor(version);
    if (this.version !== 2 && version !== 4.1) this.refuseVersion(String(version));
    const binary = tokens.integer('the file type', 0, 1);
    if (tokens.integer('the data size') === 8 && this.version === 4) this.size = SCALARS.int64;
    if (!binary) return;
    const at = tokens.nextLineOffset;
    const one = tokens.bytes.toString('hex', at, at + 4);
    if (one !== '01000000' && one !== '00000001')
      tokens.fail('expected the binary integer 1 that gives the byte order');
    this.littleEndian = one === '01000000';
    tokens.seek(at + 4);
  }

  /** Reads the part of a section that is binary in a binary file. */
  *body(read: (values: Values) => Reading): Reading {
    const { tokens, littleEndian } = this;
    if (littleEndian === undefined) return yield* read(new TextValues(tokens));
    const values = new BinaryValues(tokens.file, tokens.bytes, tokens.nextLineOffset, littleEndian);
    yield* read(values);
    tokens.seek(values.at);
  }

  /** The header of a section of version 4: its numbers of blocks and of things. */
  readCounts(values: Values, what: string): number[] {
    const counts = ['blocks', what].map((name) => readCount(values, this.size, name, 2));
    values.skip(this.size);
    values.skip(this.size);
    return counts;
  }

  /** The index of the node whose number is next. */
  readNode(values: Values, type: Scalar): number {
    const number = values.integer(type, 'the number of a node');
    const index = this.numbering.indexOf(number);
    return index < 0 ? values.fail(`there is no node ${number}`) : index;
  }
}
