import { toJsonSchema } from '@valibot/to-json-schema';
import { HEADER } from './header-schema.js';

/** The JSON Schema of a template's header, for editors. */
export const TEMPLATE_HEADER_SCHEMA: Record<string, unknown> = /* @__PURE__ */ (() =>
  JSON.parse(
    JSON.stringify({
      title: 'Slotbook template header',
      ...toJsonSchema(HEADER, { typeMode: 'output' })
    }),
    // Editors name a stray key only where `additionalProperties` is false.
    (_, schema) => (schema?.not ? false : schema)
  ))();
