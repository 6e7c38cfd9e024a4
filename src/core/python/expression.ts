import { parsePython } from './roles.js';
import { scan } from './scanner.js';

/** Why `text` cannot stand where an expression or a call's arguments do, if it cannot. */
export function expressionFault(text: string): string | undefined {
  // In brackets a leading `%` or `!` is no magic, and an open string swallows the closing one.
  const { skeleton, regions } = scan(`f(${text})`);
  const last = regions.at(-1);
  if (last && last.to > text.length + 2) {
    return last.kind === 'comment' ? 'it ends in a comment' : 'a string is not closed';
  }
  if (scan(`f,${text}`).skeleton.includes('\n')) {
    return 'it has a line break outside brackets';
  }
  const tree = parsePython(skeleton);
  let parses = tree.topNode.firstChild?.firstChild?.getChild('ArgList')?.from === 1;
  tree.iterate({ enter: ({ type }) => (parses &&= !type.isError) });
  return parses ? undefined : 'it does not parse';
}
