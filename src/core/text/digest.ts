/** 64 bits of a text, enough that an edited cell never passes for an unedited one by chance. */
export function digest(text: string): string {
  let [low, high] = [0x9e3779b9, text.length];
  for (let index = 0; index < text.length; index++) {
    low = Math.imul(low ^ text.charCodeAt(index), 0x85ebca6b);
    low ^= low >>> 15;
    high = Math.imul(high ^ low, 0xc2b2ae35);
    high ^= high >>> 13;
  }
  return [high, low].map(half => (half >>> 0).toString(16).padStart(8, '0')).join('');
}
