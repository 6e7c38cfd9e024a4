import { FileError } from '../../text/file-error.js';

/** Quarto's own files are Markdown, which would be read as a script of no cells or slots. */
export function refuseQmd(fileName: string): void {
  if (/\.qmd$/i.test(fileName)) {
    const argument = /^[\w./][\w./-]*$/.test(fileName)
      ? fileName
      : `'${fileName.replaceAll("'", "'\\''")}'`;
    throw new FileError(
      fileName,
      `Slotbook reads notebooks, not .qmd files. Make one with: quarto convert ${argument}`
    );
  }
}
