// The hot loops of delimited text. They take the plainest spellings only, and decline the rest to
// the careful rules in src/core/table. Its scanner.ts lays out the memory and says what they give.
export { distinct, moments, numbers } from './cells';
export { place } from './memory';
export { split } from './rows';
export { wideLetters } from './utf8';
