/** JSON with errors that have a place. Engines differ in whether and how they tell one. */
import { createScanner, printParseErrorCode, visit, type JSONVisitor } from 'jsonc-parser';
import { FileError } from '../text/file-error.js';
import { Lines, type Place } from '../text/lines.js';
import { MAX_DEPTH, type JsonPath } from './values.js';

const EXPECTED: Record<string, string> = {
  PropertyNameExpected: 'a name in double quotes',
  ColonExpected: '":"',
  CommaExpected: '"," or "}" or "]"',
  EndOfFileExpected: 'the end of the file',
  UnexpectedEndOfString: 'a closing quote'
};

/** Python writes `NaN` and `Infinity`, though they are not JSON. */
function withNulls(text: string): string {
  const scanner = createScanner(text, true);
  let [json, end] = ['', 0];
  while (scanner.getPosition() < text.length) {
    scanner.scan();
    const from = scanner.getTokenOffset();
    if (text[from] !== '"' && /^(?:NaN|Infinity)$/.test(scanner.getTokenValue())) {
      json += `${text.slice(end, from).replace(/-$/, '')}null`;
      end = scanner.getPosition();
    }
  }
  return json + text.slice(end);
}

/** Parses JSON, taking Python's `NaN` and `Infinity` for null. */
export function parseJson(text: string, fileName: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // The search for the place is slow, so only a text that the engine refuses has it.
  }
  const json = withNulls(text);
  const fail = (reason: string, offset: number): never => {
    throw new FileError(fileName, reason, new Lines(json).placeOf(offset));
  };
  const enter: JSONVisitor['onArrayBegin'] = (offset, _length, _line, _column, path) =>
    path().length < 2 * MAX_DEPTH ||
    fail(`The file nests more than ${MAX_DEPTH} levels deep.`, offset);
  const onError: JSONVisitor['onError'] = (code, offset, length) => {
    const ahead = json.slice(offset, offset + 12);
    if (!json.slice(offset + length).trim() && !/[\]}]\s*$/.test(ahead)) {
      fail('The file ends before its JSON does. It may have been cut short.', json.length);
    }
    const expected = EXPECTED[printParseErrorCode(code)] ?? 'a value';
    const invalid = `This is not valid JSON: expected ${expected}, found ${JSON.stringify(ahead)}.`;
    fail(
      ahead.startsWith('<<<<<<<') ? 'The file has an unresolved merge conflict.' : invalid,
      offset
    );
  };
  visit(json, { onArrayBegin: enter, onObjectBegin: enter, onError }, { disallowComments: true });
  return JSON.parse(json);
}

/** The offset of the value at each path of valid JSON, found in one pass. */
export function offsetsInJson(text: string, paths: JsonPath[]): (number | undefined)[] {
  const offsets = new Map(paths.map(path => [path.join('\n'), undefined as number | undefined]));
  const deepest = paths.reduce((depth, path) => Math.max(depth, path.length), 0);
  const note = (offset: number, path: JsonPath): boolean => {
    if (offsets.has(path.join('\n'))) {
      offsets.set(path.join('\n'), offset);
    }
    return path.length < deepest;
  };
  if (deepest > 0) {
    visit(text, {
      onArrayBegin: (offset, _length, _line, _column, path) => note(offset, path()),
      onObjectBegin: (offset, _length, _line, _column, path) => note(offset, path()),
      onLiteralValue: (_value, offset, _length, _line, _column, path) => void note(offset, path())
    });
  }
  return paths.map(path => (path.length ? offsets.get(path.join('\n')) : text.search(/\S/)));
}

/** The same as lines and columns. */
export function placesInJson(text: string, paths: JsonPath[]): (Place | undefined)[] {
  const lines = new Lines(text);
  return offsetsInJson(text, paths).map(at => (at === undefined ? at : lines.placeOf(at)));
}
