/** One character for each byte, as `btoa` wants. */
export function binaryText(bytes: Uint8Array): string {
  let text = '';
  for (let start = 0; start < bytes.length; start += 0x2000) {
    text += String.fromCharCode(...bytes.subarray(start, start + 0x2000));
  }
  return text;
}

export const toBase64 = (bytes: Uint8Array): string => btoa(binaryText(bytes));

/** Throws, as `atob` does, for text that is not base64. */
export function fromBase64(base64: string): Uint8Array<ArrayBuffer> {
  // Uint8Array.from would make a string of each byte, which takes seconds for a large file.
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) {
    bytes[i] = text.charCodeAt(i);
  }
  return bytes;
}
