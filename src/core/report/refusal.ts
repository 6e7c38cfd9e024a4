import { SlotbookError } from '../errors.js';

/** Why a part of a notebook cannot be shown. A fault of Slotbook's own is thrown on. */
export function reasonOf(error: unknown): string {
  if (error instanceof SlotbookError) {
    return error.message;
  }
  throw error;
}
