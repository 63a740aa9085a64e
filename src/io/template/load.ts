/** From the `template` option to a template, and from a path to the template's files. */
import { existsSync, statSync } from 'node:fs';
import { MeshloomError } from '../../errors.js';
import { finish, loadBytes, stemOf, toUtf8, withoutGz } from '../read/reading.js';
import { malformed } from '../wording.js';
import { SHIPPED } from './shipped.js';
import { parseTemplate, type Template } from './syntax.js';

/** A template's file, the name of one that is shipped, or its text. */
export type TemplateOption = string | { text: string };

export interface LoadedTemplate {
  /** Where it was read from, if from a file. */
  file?: string;
  suffixes: string[];
  /** A token such as `coords` means more in 3D. */
  inDimension: Record<2 | 3, Template>;
}

const MOST_BYTES = 1 << 16;

export async function loadTemplate(option: TemplateOption, signal?: AbortSignal): Promise<LoadedTemplate> {
  if (typeof option !== 'string') {
    if (typeof option?.text === 'string') return parsed('template', () => option.text);
    throw new MeshloomError('INVALID_OPTION', 'template must be a path, the name of a shipped template, or { text }');
  }
  if (Object.hasOwn(SHIPPED, option)) return parsed(option, SHIPPED[option]);
  if (!existsSync(option)) {
    const names = Object.keys(SHIPPED).join(', ');
    throw new MeshloomError('CANNOT_READ', `${option}: no such file, nor is it the name of a template (${names})`);
  }
  const bytes = await finish(toUtf8(await loadBytes(option, signal)), signal);
  if (bytes.length > MOST_BYTES) throw malformed(option, `not a template, which has at most ${MOST_BYTES} bytes`);
  return { ...parsed(option, () => bytes.toString()), file: option };
}

function parsed(name: string, textIn: (dimension: 2 | 3) => string): LoadedTemplate {
  const inDimension = { 2: parseTemplate(name, textIn(2), 2), 3: parseTemplate(name, textIn(3), 3) };
  return { suffixes: inDimension[2].files.map(({ suffix }) => suffix), inDimension };
}

/** The longest of the suffixes that a path ends in. */
export const suffixAmong = (path: string, suffixes: string[]): string | undefined =>
  suffixes.filter((suffix) => path.toLowerCase().endsWith(suffix.toLowerCase())).sort((a, b) => b.length - a.length)[0];

/** The path of each file, given that of any one or their stem. A lone file may have any suffix. */
export function pathsOf(path: string, suffixes: string[]): string[] {
  const own = suffixAmong(path, suffixes);
  if (!own && suffixes.length === 1 && /[^/\\.]\.[a-z][^/\\.]*$/i.test(path)) return [path];
  const stem = own ? path.slice(0, -own.length) : path;
  return suffixes.map((suffix) => (suffix === own ? path : stem + suffix));
}

/** The files to read for a path or a stem, each gzipped or not. */
export function inputsOf(path: string, suffixes: string[]): string[] {
  const found = (name: string): string | undefined =>
    [name, `${name}.gz`].find((file) => existsSync(file) && !statSync(file).isDirectory());
  if (suffixes.length === 1) return [found(path) ?? found(path + suffixes[0]) ?? pathsOf(path, suffixes)[0]];
  const named = suffixAmong(path, suffixes) ? path : withoutGz(path);
  return pathsOf(named, suffixes).map((name) => (name === named && found(path)) || (found(name) ?? name));
}

/** A path without the suffix of the template's file that it names. */
export function stemAmong(path: string, suffixes: string[]): string {
  const bare = withoutGz(path);
  const own = suffixAmong(bare, suffixes);
  return own ? bare.slice(0, -own.length) : existsSync(path) && suffixes.length === 1 ? stemOf(path) : path;
}
