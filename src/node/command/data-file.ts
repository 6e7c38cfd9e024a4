/** JSON and YAML files of values. JSON is read as YAML, which keeps how each number was written. */
import { isScalar, isSeq, LineCounter, parseDocument, visit, type Node, type visitor } from 'yaml';
import { messageOf } from '../../core/errors.js';
import { FileError } from '../../core/notebook/file-error.js';
import { isTooDeep, MAX_DEPTH } from '../../core/notebook/metadata.js';
import { Spelled } from '../../core/template/index.js';

const SIZE_LIMIT = 10_000_000;

export function checkDataSize(bytes: number, fileName: string): void {
  if (bytes > SIZE_LIMIT) {
    throw new FileError(
      fileName,
      `This is over the limit of ${SIZE_LIMIT / 1e6} MB for JSON or YAML values.`
    );
  }
}

/** The file's data, with `Spelled` scalars, and for a list the line of each item. */
export function parseData(text: string, fileName: string): { data: unknown; itemLines: number[] } {
  const lineCounter = new LineCounter();
  const fail = (reason: string, offset = 0): never => {
    const { line, col } = lineCounter.linePos(offset);
    throw new FileError(fileName, reason, { line, column: col });
  };
  const tooDeep = `The values nest more than ${MAX_DEPTH} levels deep.`;
  // The library's own check for repeated keys is quadratic.
  const document = parseDocument(text, {
    lineCounter,
    intAsBigInt: true,
    merge: true,
    stringKeys: true,
    uniqueKeys: false,
    prettyErrors: false,
    logLevel: 'error'
  });
  const [error] = document.errors;
  if (error) {
    fail(
      error.code === 'RESOURCE_EXHAUSTION'
        ? tooDeep
        : `This is not valid JSON or YAML: ${error.message}.`,
      error.pos[0]
    );
  }

  const keepSpelling: visitor = {
    Map(_key, node) {
      const keys = new Set<unknown>();
      for (const { key } of node.items) {
        if (isScalar(key) && keys.size === keys.add(key.value).size) {
          fail(`${JSON.stringify(key.value)} is given twice.`, key.range?.[0]);
        }
      }
    },
    Scalar(_key, node) {
      const { value, source = '' } = node;
      if (typeof value === 'number' || typeof value === 'bigint' || typeof value === 'boolean') {
        node.value = new Spelled(source, value);
      } else if (typeof value === 'object' && value !== null) {
        // What a tag or a YAML 1.1 directive would make a date or bytes.
        node.value = source;
      }
    }
  };

  let data: unknown;
  try {
    visit(document, keepSpelling);
    data = document.toJS();
  } catch (cause) {
    if (cause instanceof FileError) {
      throw cause;
    }
    fail(cause instanceof RangeError ? tooDeep : `This is not valid YAML: ${messageOf(cause)}.`);
  }
  if (isTooDeep(data)) {
    fail(tooDeep);
  }
  const items = isSeq(document.contents) ? (document.contents.items as Node[]) : [];
  return { data, itemLines: items.map(item => lineCounter.linePos(item.range?.[0] ?? 0).line) };
}
