/** A link's query: `?slotbook=TEMPLATE&slotbook-folder=FOLDER&slotbook.NAME[:TYPE]=TEXT`. */
export const TEMPLATE_PARAMETER = 'slotbook';
export const FOLDER_PARAMETER = 'slotbook-folder';
export const VALUE_PREFIX = 'slotbook.';
