/** What a script's header says beyond its values: where they stand, and how they are spelt. */
import { isMap, isScalar, isSeq, parseDocument, visit, type Node } from 'yaml';
import type { JsonPath } from '../../json/values.js';
import { placeInFile, type Excerpt } from '../../text/excerpt.js';
import { Lines } from '../../text/lines.js';
import type { ProblemPlace } from '../body.js';
import { Spelled } from '../inputs/from-data.js';
import type { Header } from './header-schema.js';

const parse = ({ source }: Excerpt) =>
  parseDocument(source, { uniqueKeys: false, logLevel: 'silent' });

/** The places of paths below `jupyter.slotbook`. */
export function placesInYaml(yaml: Excerpt | undefined, paths: JsonPath[]): ProblemPlace[] {
  if (!yaml || paths.length === 0) {
    return paths.map(() => ({}));
  }
  const offsets = new Map<string, number>();
  const walk = (node: unknown, path: JsonPath) => {
    const pairs = isMap(node)
      ? node.items.map(
          ({ key, value }) => [isScalar(key) ? String(key.value) : '', key, value] as const
        )
      : isSeq(node)
        ? node.items.map((item, index) => [index, item, item] as const)
        : [];
    for (const [step, start, value] of pairs) {
      offsets.set([...path, step].join('\n'), (start as Node | null)?.range?.[0] ?? 0);
      walk(value, [...path, step]);
    }
  };
  walk(parse(yaml).contents, []);
  const lines = new Lines(yaml.source);
  return paths.map(path => {
    const steps = ['jupyter', 'slotbook', ...path];
    // What an alias brings in has no place of its own, so it takes the alias's.
    while (steps.length > 1 && !offsets.has(steps.join('\n'))) {
      steps.pop();
    }
    return placeInFile(yaml, lines.placeOf(offsets.get(steps.join('\n')) ?? 0));
  });
}

/** The header with defaults such as `1.0` and `007` as they are written, which YAML forgets. */
export function withSpelledDefaults(header: Header, yaml: Excerpt | undefined): Header {
  if (!yaml || !header.slots || !/\b0\w|\.\d*0\b|\d{16}|\de/.test(yaml.source)) {
    return header;
  }
  const document = parse(yaml);
  visit(document, {
    Scalar(key, node) {
      if (key !== 'key' && typeof node.value === 'number') {
        node.value = new Spelled(node.source!, node.value);
      }
    }
  });
  const spelt = document.toJS().jupyter.slotbook.slots;
  const slots = Object.entries(header.slots).map(([name, slot]) => {
    return [name, slot?.default === undefined ? slot : { ...slot, default: spelt[name].default }];
  });
  return { ...header, slots: Object.fromEntries(slots) };
}
