/** `--format`, and the table of formats as help. */
import { Option } from 'clipanion';
import { meshFormats } from '../io/mesh-formats.js';

export const formatOption = (): string | undefined =>
  Option.String('--format', { description: "A variant of an output's format; see `meshloom convert --help`" });

/** A Markdown list, which the help keeps line by line. */
export const FORMATS_HELP = meshFormats()
  .map(({ name, title, suffixes, reads, writes }) => {
    const only = reads && writes ? '' : reads ? ', read only' : ', written only';
    return `- \`${name}\` (${suffixes.join(', ')}${only}): ${title}`;
  })
  .join('\n\n');
