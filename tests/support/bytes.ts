/** A table's file that is already in memory, or a `Blob`. */
export function sourceOf(name: string, content: Uint8Array | Blob) {
  if (ArrayBuffer.isView(content)) {
    return { name, size: content.length, read: async (start, end) => content.subarray(start, end) };
  }
  const read = async (start, end) => new Uint8Array(await content.slice(start, end).arrayBuffer());
  return { name, size: content.size, read };
}
