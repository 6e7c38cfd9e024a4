/** Long enough for any browser to have started the download. */
const URL_LIFETIME = 10_000;

/** Has the browser save a file, whose name is the words of `title`. */
export function saveFile(content: Blob, title: string, extension: string): void {
  const href = URL.createObjectURL(content);
  const words = title.match(/[\p{L}\p{N}_]+/gu) ?? ['download'];
  const download = `${[...words.join('-')].slice(0, 60).join('')}.${extension}`;
  Object.assign(document.createElement('a'), { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), URL_LIFETIME);
}
