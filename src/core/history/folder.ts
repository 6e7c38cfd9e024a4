export const HISTORY_FOLDER = 'slotbook-history';
