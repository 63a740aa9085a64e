/** Just enough XML for VTK's files, read from bytes so that no string holds the arrays. */
import { excerpt, malformed } from '../../wording.js';
import { decoded, lineAt } from '../scanner.js';

export interface XmlNode {
  name: string;
  attributes: Map<string, string>;
  children: XmlNode[];
  /** Where its opening tag starts. */
  offset: number;
  /** Where the element's own text starts and ends. */
  start: number;
  end: number;
}

const [LESS, GREATER, QUOTE, APOSTROPHE, SPACE] = Buffer.from('<>"\' ');
const LONGEST_TAG = 1 << 16;
const ENTITIES = new Map(Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }));

const unescaped = (text: string): string =>
  text.replace(/&(#x[\da-f]{1,5}|#\d{1,6}|\w+);/gi, (whole, name: string) =>
    name[0] === '#' ? String.fromCodePoint(Number(`0${name.slice(1)}`)) : (ENTITIES.get(name) ?? whole),
  );

export const childrenOf = (node: XmlNode | undefined, name: string): XmlNode[] =>
  node?.children.filter((child) => child.name === name) ?? [];

/** @param lastElement An element whose content is not XML, and runs to the end of the file. */
export function parseXml(file: string, bytes: Buffer, lastElement: string): XmlNode {
  const root: XmlNode = { name: '', attributes: new Map(), children: [], offset: 0, start: 0, end: 0 };
  const open = [root];
  const refuse = (at: number, cause: string): never => {
    throw malformed(`${file}:${lineAt(bytes, at)}`, cause);
  };
  for (let at = 0, next = bytes.indexOf(LESS); next >= 0; next = bytes.indexOf(LESS, at)) {
    const parent = open.at(-1)!;
    while (at < next && bytes[at] <= SPACE) at++;
    if (parent.start === parent.end) [parent.start, parent.end] = [at, next];
    const comment = bytes.toString('latin1', next, next + 4) === '<!--';
    at = comment ? bytes.indexOf('-->', next) + 3 : endOfTag(bytes, next);
    if (at <= next + 2) refuse(next, 'a tag is not closed');
    const tag = comment ? '!' : decoded(bytes, next + 1, at - 1);
    if (/^[?!]/.test(tag)) continue;
    if (tag[0] === '/') {
      if (parent === root) refuse(next, `<${excerpt(tag)}> closes nothing`);
      if (tag.slice(1).trim() !== parent.name) refuse(next, `expected </${excerpt(parent.name)}>`);
      open.pop();
      continue;
    }
    const pairs = [...tag.matchAll(/\s([\w:]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g)];
    const attributes = new Map(pairs.map(([, key, double, single]) => [key, unescaped(double ?? single)]));
    const node: XmlNode = {
      name: /^[^\s/]*/.exec(tag)![0],
      attributes,
      children: [],
      offset: next,
      start: at,
      end: at,
    };
    parent.children.push(node);
    if (tag.endsWith('/')) continue;
    open.push(node);
    if (node.name !== lastElement) continue;
    node.end = bytes.length;
    return root;
  }
  if (open.length > 1) refuse(bytes.length, `the file is cut short: it ends inside <${excerpt(open.at(-1)!.name)}>`);
  return root;
}

/** The offset after the tag that starts here, or -1. */
function endOfTag(bytes: Buffer, start: number): number {
  for (let at = start, quote = 0; at < Math.min(bytes.length, start + LONGEST_TAG); at++) {
    if (quote) quote = bytes[at] === quote ? 0 : quote;
    else if (bytes[at] === QUOTE || bytes[at] === APOSTROPHE) quote = bytes[at];
    else if (bytes[at] === GREATER) return at + 1;
  }
  return -1;
}
