/** A JSON array of any size, restated as JSON Lines so that it can be read in blocks. */
import type { Block, Content } from '../source/content.js';
import { TableError } from '../errors.js';

const [LINE_FEED, SPACE, QUOTE, COMMA, BACKSLASH] = [...'\n ",\\'].map(mark => mark.charCodeAt(0));
const [OPENING, CLOSING] = ['[{', ']}'].map(marks => [...marks].map(mark => mark.charCodeAt(0)));

/** Each item of the array gets a line of its own. The text is UTF-8. */
export function asLines({ name, blocks }: Content): Content {
  async function* lines(): AsyncGenerator<Block> {
    let depth = 0;
    let [isInString, isEscaped, hasEnded] = [false, false, false];
    for await (const block of blocks()) {
      const bytes = block.bytes.map(byte => {
        if (isInString) {
          isInString = isEscaped || byte !== QUOTE;
          isEscaped = !isEscaped && byte === BACKSLASH;
          return byte;
        }
        if (byte <= SPACE) {
          return SPACE;
        }
        if (hasEnded) {
          throw new TableError(name, 'There is more text after the end of the JSON array.');
        }
        const wasOutside = depth === 0;
        isInString = byte === QUOTE;
        depth += +OPENING.includes(byte) - +CLOSING.includes(byte);
        hasEnded = depth === 0;
        return wasOutside || hasEnded ? SPACE : depth === 1 && byte === COMMA ? LINE_FEED : byte;
      });
      if (block.done === 1 && !hasEnded) {
        throw new TableError(name, 'The JSON array does not close. Was the file cut off?');
      }
      yield { bytes, done: block.done };
    }
  }
  return { name, blocks: lines };
}
