import {
  isAlias,
  isCollection,
  isNode,
  isPair,
  isScalar,
  parseDocument,
  type Document,
  type DocumentOptions,
  type ParseOptions,
  type SchemaOptions
} from 'yaml';
import { messageOf } from '../errors.js';
import { MAX_DEPTH } from './values.js';

/**
 * Throws an error for the place at an offset. With the code `syntax` the reason is the parser's,
 * and otherwise it continues a sentence about the YAML.
 */
export type YamlComplaint = (reason: string, offset?: number, code?: 'syntax') => never;

const TOO_DEEP = `nests more than ${MAX_DEPTH} levels deep`;

const NODE_SIZE = 16;

interface Extent {
  /** Roughly the bytes that it takes as data. */
  size: number;
  depth: number;
}

/**
 * Puts each alias's node in its place. The library looks every alias up from the document's
 * start, which is quadratic, and refuses the hundredth use of an anchor however small it is.
 */
function inlineAliases(document: Document, maxSize: number, complain: YamlComplaint): void {
  const anchors = new Map<string, { node: unknown; extent?: Extent }>();

  function inline(node: unknown, level: number, parent: Extent): unknown {
    const offset = isNode(node) ? node.range?.[0] : undefined;
    let extent: Extent = {
      size: NODE_SIZE + (isScalar(node) ? String(node.value).length : 0),
      depth: 0
    };
    if (isAlias(node)) {
      const anchor =
        anchors.get(node.source) ?? complain(`has an alias of nothing, *${node.source}`, offset);
      // An anchor that is still open holds its own alias.
      extent = anchor.extent ?? complain(TOO_DEEP, offset);
      node = anchor.node;
    } else {
      const anchor: { node: unknown; extent?: Extent } = { node };
      if (isNode(node) && node.anchor) {
        anchors.set(node.anchor, anchor);
      }
      if (isCollection(node) && level < MAX_DEPTH) {
        node.items = node.items.map(item =>
          isPair(item)
            ? Object.assign(item, {
                key: inline(item.key, level + 1, extent),
                value: inline(item.value, level + 1, extent)
              })
            : inline(item, level + 1, extent)
        );
      }
      anchor.extent = extent;
    }
    parent.size += extent.size;
    parent.depth = Math.max(parent.depth, extent.depth + 1);
    if (level + extent.depth >= MAX_DEPTH) {
      complain(TOO_DEEP, offset);
    }
    return parent.size > maxSize ? complain('grows too large through its aliases', offset) : node;
  }

  document.contents = inline(document.contents, 0, { size: 0, depth: 0 }) as Document['contents'];
}

/** Parses YAML 1.2 in linear time, to a document with no aliases. Of repeated keys the last counts. */
export function parseYaml(
  text: string,
  complain: YamlComplaint,
  options: ParseOptions & DocumentOptions & SchemaOptions = {}
): Document {
  // The library's check for repeated keys is quadratic too.
  const document: Document = parseDocument(text, {
    merge: true,
    uniqueKeys: false,
    prettyErrors: false,
    logLevel: 'error',
    ...options
  });
  const [error] = document.errors;
  if (error) {
    return error.code === 'RESOURCE_EXHAUSTION'
      ? complain(TOO_DEEP, error.pos[0])
      : complain(error.message, error.pos[0], 'syntax');
  }
  inlineAliases(document, 10_000_000 + 3 * NODE_SIZE * text.length, complain);
  return document;
}

export function dataOf(document: Document, complain: YamlComplaint): unknown {
  try {
    return document.toJS();
  } catch (error) {
    return complain(messageOf(error), 0, 'syntax');
  }
}
