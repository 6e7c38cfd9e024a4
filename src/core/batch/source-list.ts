/**
 * A row's sources, as its entry in the ledger has them. The ledger may be sent with the reports, so
 * the list is encrypted. Its key is the row's recipe, which whoever resumes the row has too.
 */
import { gcmsiv } from '@noble/ciphers/aes.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { deflateSync, inflateSync, strFromU8, strToU8 } from 'fflate';
import { fromBase64, toBase64 } from '../text/binary.js';
import type { Source } from './fingerprints.js';

export interface SourceList {
  sources: Source[];
  /** False if the row also read what cannot be compared. */
  isComplete: boolean;
  /** The fingerprint of each folder of packages. They count only where they can be looked at. */
  packages: [path: string, fingerprint: string][];
}

/** GCM-SIV stays safe when a key is used again with the same nonce. */
const cipherFor = (recipe: string) => gcmsiv(sha256(strToU8(recipe)), new Uint8Array(12));

export function encryptList(list: SourceList, recipe: string): string {
  return toBase64(cipherFor(recipe).encrypt(deflateSync(strToU8(JSON.stringify(list)))));
}

/** Undefined for a list of another recipe, or a damaged one. The cipher vouches for any other. */
export function decryptList(text: string, recipe: string): SourceList | undefined {
  try {
    const bytes = inflateSync(cipherFor(recipe).decrypt(fromBase64(text)));
    return JSON.parse(strFromU8(bytes)) as SourceList;
  } catch {
    return undefined;
  }
}
