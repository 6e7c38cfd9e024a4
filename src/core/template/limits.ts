import { templateError } from './errors.js';

/** The size of the largest template, in bytes. */
export const TEMPLATE_SIZE_LIMIT = 10_000_000;

/** How many templates may enclose one another. */
export const NESTING_LIMIT = 32;

/** Refuses a template over the limit. Call it before reading the file, where its size is known. */
export function checkTemplateBytes(bytes: number, fileName: string | undefined): void {
  if (bytes > TEMPLATE_SIZE_LIMIT) {
    throw templateError(
      `This is over the limit of ${TEMPLATE_SIZE_LIMIT / 1e6} MB for a template.`,
      { fileName }
    );
  }
}

export function checkTemplateSize(text: string, fileName: string | undefined): void {
  // A UTF-16 unit takes one to three bytes, so most texts need no encoding to tell.
  checkTemplateBytes(text.length, fileName);
  if (text.length * 3 > TEMPLATE_SIZE_LIMIT) {
    checkTemplateBytes(new TextEncoder().encode(text).length, fileName);
  }
}
