/** 64 bits of a text or of bytes, enough that an edited cell never passes for an unedited one by chance. */
export function digest(content: string | Uint8Array): string {
  let [low, high] = [0x9e3779b9, content.length];
  for (let index = 0; index < content.length; index++) {
    const code = typeof content === 'string' ? content.charCodeAt(index) : content[index];
    low = Math.imul(low ^ code, 0x85ebca6b);
    low ^= low >>> 15;
    high = Math.imul(high ^ low, 0xc2b2ae35);
    high ^= high >>> 13;
  }
  return [high, low].map(half => (half >>> 0).toString(16).padStart(8, '0')).join('');
}
