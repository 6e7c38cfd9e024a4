import { NO_HOST } from '../python/contexts.js';
import { assignmentsOf } from '../python/definitions.js';
import { Lines } from '../python/lines.js';
import type { SourceCell } from './body.js';
import type { Parameter } from './function.js';
import type { Sheet, Site } from './sites.js';

/** A cell tagged `parameters`, whose sites are the values that it assigns. */
export function readParameters({ source }: SourceCell): { sheet: Sheet; parameters: Parameter[] } {
  const lines = new Lines(source);
  // The last assignment to a name is the one that counts.
  const assignments = [...new Map(assignmentsOf(source).map(each => [each.name, each])).values()];
  const sites = assignments
    .map(({ name, value }): Site => ({
      name,
      ...value!,
      lenient: true,
      context: { kind: 'code', host: NO_HOST, role: 'read' }
    }))
    .sort((a, b) => a.from - b.from);
  const parameters = assignments.map(({ name, annotation, value }) => ({
    name,
    annotation,
    code: source.slice(value!.from, value!.to),
    description: /^\s*#+(.+)/.exec(source.slice(value!.to, lines.around(value!.to).to))?.[1].trim()
  }));
  return { sheet: { source, lines, sites }, parameters };
}
