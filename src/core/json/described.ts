/** The JSON Schema of one described value, for a header or a command's arguments. */
const of = (type: string) => (description: string) => ({ type, description });

export const [text, flag, integer, object] = ['string', 'boolean', 'integer', 'object'].map(of);
