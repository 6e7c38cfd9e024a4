import { isRecord } from '../../json/values.js';
import { dataOf, parseYaml, type YamlComplaint } from '../../json/yaml.js';
import { excerptFrom, excerptOfLines, placeInFile, type Excerpt } from '../../text/excerpt.js';
import { FileError } from '../../text/file-error.js';
import { Lines } from '../../text/lines.js';
import { checkMetadata } from '../metadata.js';
import type { Metadata } from '../types.js';
import { isBlank, uncomment } from './lines.js';

export interface ScriptHeader {
  metadata: Metadata;
  /** The `jupyter` section. */
  yaml?: Excerpt;
  /** Whatever else stands between the dashes, which becomes a raw cell. */
  frontMatter?: Excerpt;
  /** The index of the first line after the header. */
  end: number;
}

const DASHES = /^# ?---\s*$/;
const ENCODING = /^\s*#.*?coding[:=][ \t]*utf-?8(?![\w.-])/i;

/** How many lines are for the shell and the interpreter, not for the notebook. */
function preambleLength(lines: string[]): number {
  const shebang = lines[0]?.startsWith('#!') ? 1 : 0;
  return shebang + (ENCODING.test(lines[shebang] ?? '') ? 1 : 0);
}

function parseMetadata(yaml: Excerpt, fileName: string): Metadata {
  const fail = (reason: string, offset = 0): never => {
    throw new FileError(
      fileName,
      reason,
      placeInFile(yaml, new Lines(yaml.source).placeOf(offset))
    );
  };
  const complain: YamlComplaint = (reason, offset, code) =>
    fail(`The header ${code === 'syntax' ? 'is not valid YAML: ' : ''}${reason}.`, offset);
  const metadata = (dataOf(parseYaml(yaml.source, complain), complain) as Metadata).jupyter ?? {};
  if (!isRecord(metadata)) {
    return fail('In the header, "jupyter" must be a mapping.');
  }
  checkMetadata('notebook', metadata, problem => fail(`In the header, ${problem}.`));
  return metadata;
}

/** Reads the commented YAML between two `# ---` lines at the top of a script. */
export function readHeader(lines: string[], fileName: string): ScriptHeader {
  const start = preambleLength(lines);
  const from = (index: number, stops: (line: string) => boolean): number => {
    while (lines[index]?.[0] === '#' && !stops(lines[index])) {
      index++;
    }
    return index;
  };
  const open = from(start, line => !isBlank(uncomment(line)));
  const close = from(open + 1, line => DASHES.test(line));
  if (!DASHES.test(lines[open] ?? '') || !DASHES.test(lines[close] ?? '')) {
    return { metadata: {}, end: start };
  }

  const written = lines.slice(open + 1, close);
  const others = lines.slice(start, open).map(uncomment);
  let inJupyter = false;
  // Other sections leave blank lines behind, so that line numbers hold.
  const jupyter = written.map(uncomment).map(line => {
    inJupyter = /^jupyter\s*:\s*$/.test(line) || (inJupyter && !/^\S/.test(line));
    if (!inJupyter) {
      others.push(line);
    }
    return inJupyter ? line : '';
  });

  const yaml = jupyter.some(Boolean) ? excerptOfLines(jupyter, written, open + 1) : undefined;
  const matter = ['---', ...others, '---'];
  return {
    metadata: yaml ? parseMetadata(yaml, fileName) : {},
    yaml,
    frontMatter: others.length
      ? excerptFrom(
          matter.join('\n'),
          open + 1,
          matter.map(() => 2)
        )
      : undefined,
    end: close + (isBlank(uncomment(lines[close + 1] ?? '')) ? 2 : 1)
  };
}
