/** JSON and YAML files of values. JSON is read as YAML, which keeps how each number was written. */
import { isScalar, isSeq, visit, type Node } from 'yaml';
import { SlotbookError } from '../../errors.js';
import { isRecord } from '../../json/values.js';
import { dataOf, parseYaml, type YamlComplaint } from '../../json/yaml.js';
import {
  inputsFromValues,
  parseAssignment,
  Spelled,
  type Inputs,
  type NotebookTemplate,
  type TypedInput
} from '../index.js';
import { FileError } from '../../text/file-error.js';
import { Lines, normalise } from '../../text/lines.js';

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
export function parseData(
  written: string,
  fileName: string
): { data: unknown; itemLines: number[] } {
  const text = normalise(written);
  const lines = new Lines(text);
  const complain: YamlComplaint = (reason, offset = 0, code) => {
    throw new FileError(
      fileName,
      `The file ${code === 'syntax' ? 'is not valid JSON or YAML: ' : ''}${reason}.`,
      lines.placeOf(offset)
    );
  };
  const document = parseYaml(text, complain, { intAsBigInt: true, stringKeys: true });
  visit(document, {
    Map(_key, node) {
      const keys = new Set<unknown>();
      for (const { key } of node.items) {
        if (isScalar(key) && keys.size === keys.add(key.value).size) {
          complain(`gives ${JSON.stringify(key.value)} twice`, key.range?.[0]);
        }
      }
    },
    Scalar(_key, node) {
      const { value, source = '' } = node;
      if (typeof value === 'number' || typeof value === 'bigint' || typeof value === 'boolean') {
        node.value = new Spelled(source, value);
      } else if (value instanceof Date || value instanceof Uint8Array) {
        // What a tag or a YAML 1.1 directive makes of text.
        node.value = source;
      }
    }
  });
  const items = isSeq(document.contents) ? (document.contents.items as Node[]) : [];
  return {
    data: dataOf(document, complain),
    itemLines: items.map(item => lines.placeOf(item.range?.[0] ?? 0).line)
  };
}

/** A key or a column's heading: `ZIP:text` names a type, while `Note: internal` is only a name. */
export function readHeading(heading: string): { name: string; type?: TypedInput['type'] } {
  if (!/^\w+:\w+$/.test(heading)) {
    return { name: heading };
  }
  const [name, input] = parseAssignment(`${heading}=`);
  return { name, type: (input as TypedInput).type };
}

export function inputsFromData(template: NotebookTemplate, data: unknown, place: string): Inputs {
  if (!isRecord(data) || data instanceof Spelled) {
    throw new SlotbookError(`${place}: The values must be a mapping from slot names.`);
  }
  const slots = new Set(template.slots.map(slot => slot.name));
  const inputs = new Map(Object.entries(inputsFromValues(template, data)));
  // Other keys name a type, or a column for file names, or are mistakes that a fill reports.
  for (const [heading, value] of Object.entries(data).filter(([key]) => !slots.has(key))) {
    const { name, type } = readHeading(heading);
    const text = value instanceof Spelled ? value.text : (value ?? '');
    if (type && typeof text !== 'string') {
      throw new SlotbookError(`${place}: ${heading} names a type, so its value must be one text.`);
    }
    inputs.delete(heading);
    inputs.set(name, typeof text !== 'string' ? '' : type ? { text, type } : text);
  }
  return Object.fromEntries(inputs);
}
