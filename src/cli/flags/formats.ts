/** `--format`, the templates' flags, and the table of formats as help. */
import { Option } from 'clipanion';
import { meshFormats } from '../../io/mesh-formats.js';
import { SHIPPED } from '../../io/template/shipped.js';

export const formatOption = (): string | undefined =>
  Option.String('--format', { description: "<NAME> A variant of an output's format; see `meshloom convert --help`" });

const TEMPLATES = `a GRUMMP template: a file, ${Object.keys(SHIPPED).join(' or ')}`;

export const inTemplateOption = (): string | undefined =>
  Option.String('--in-template', { description: `<T> Read the mesh by ${TEMPLATES}` });

export const outTemplateOption = (): string | undefined =>
  Option.String('--out-template', { description: `<T> Write the mesh by ${TEMPLATES}` });

/** A Markdown list, which the help keeps line by line. */
export const FORMATS_HELP = meshFormats()
  .map(({ name, title, suffixes, reads, writes }) => {
    const only = reads && writes ? '' : reads ? ', read only' : ', written only';
    return `- \`${name}\` (${suffixes.join(', ')}${only}): ${title}`;
  })
  .join('\n\n');
