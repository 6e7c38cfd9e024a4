import { only } from '../../errors.js';
import { TemplateError } from '../errors.js';
import { resolveTemplate } from '../read/nested.js';
import { readTemplate } from '../read/template.js';
import type { TemplateLoader, TemplateProblem } from '../types.js';
import { cellFindings } from './cells.js';
import { headerFindings } from './header.js';
import { nameFindings } from './names.js';
import { siteFindings } from './sites.js';

/**
 * Everything that is wrong with a template, in the order of the file. With `load`, the templates
 * that it nests are loaded too. An `error` stops a fill or a run, and a `warning` does not.
 *
 * @example
 * const [problem] = await checkTemplate('query = "SELECT * FROM t WHERE a = \'THE_REGION\'"', 'a.py');
 * problem.severity; // 'warning', for a slot inside a SQL query
 */
export async function checkTemplate(
  text: string,
  fileName: string,
  load?: TemplateLoader
): Promise<TemplateProblem[]> {
  const problemsOf = (error: unknown) => [...only(TemplateError, error).problems];
  try {
    const own = readTemplate(text, fileName);
    const loaded = load ? await resolveTemplate(own, load).catch(problemsOf) : own;
    const [template, failures] = Array.isArray(loaded) ? [own, loaded] : [loaded, []];
    return [
      ...cellFindings(template),
      ...headerFindings(template),
      ...siteFindings(template),
      ...nameFindings(template)
    ]
      .map((finding): TemplateProblem => ({ ...finding, fileName }))
      .sort(
        (a, b) =>
          (a.cell ?? 0) - (b.cell ?? 0) ||
          (a.line ?? 0) - (b.line ?? 0) ||
          (a.column ?? 0) - (b.column ?? 0)
      )
      .concat(failures);
  } catch (error) {
    return problemsOf(error);
  }
}
