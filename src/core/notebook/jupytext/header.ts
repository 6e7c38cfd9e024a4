import { FileError, placeAt } from '../../text/file-error.js';
import { isRecord } from '../../json/values.js';
import { notebookMetadataProblem } from '../metadata.js';
import { passageOf, placeInFile, type Passage } from '../../text/excerpt.js';
import type { Metadata } from '../types.js';
import { dataOf, parseYaml, type YamlComplaint } from '../../json/yaml.js';
import { isBlank, uncomment } from './lines.js';

export interface ScriptHeader {
  metadata: Metadata;
  /** The `jupyter` section. */
  yaml?: Passage;
  /** Whatever else stands between the dashes, which becomes a raw cell. */
  frontMatter?: Passage;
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

function parseMetadata(yaml: Passage, fileName: string): Metadata {
  const fail = (reason: string, offset = 0): never => {
    const { line, column } = placeAt(yaml.source, offset);
    throw new FileError(fileName, reason, placeInFile(yaml, line, column));
  };
  const complain: YamlComplaint = (reason, offset) => fail(`The header ${reason}.`, offset);
  const metadata = (dataOf(parseYaml(yaml.source, complain), complain) as Metadata).jupyter ?? {};
  if (!isRecord(metadata)) {
    return fail('In the header, "jupyter" must be a mapping.');
  }
  const problem = notebookMetadataProblem(metadata);
  return problem ? fail(`In the header, ${problem}.`) : metadata;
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

  const yaml = jupyter.some(Boolean) ? passageOf(jupyter, written, open + 1) : undefined;
  const matter = ['---', ...others, '---'];
  return {
    metadata: yaml ? parseMetadata(yaml, fileName) : {},
    yaml,
    frontMatter: others.length
      ? { source: matter.join('\n'), line: open + 1, margins: matter.map(() => 2) }
      : undefined,
    end: close + (isBlank(uncomment(lines[close + 1] ?? '')) ? 2 : 1)
  };
}
