/** What is wrong with a template's cells, whatever its slots. */
import { quoted } from '../../errors.js';
import { findExpressions } from '../../markdown/expressions.js';
import { findHeadings } from '../../markdown/headings.js';
import { findCodaDoubts } from '../../notebook/coda-doubts.js';
import { isShellWord } from '../../notebook/jupytext/magics.js';
import { isPython } from '../../notebook/language.js';
import { section } from '../../notebook/metadata.js';
import { expressionFault } from '../../python/expression.js';
import { firstSyntaxError } from '../../python/syntax.js';
import { normalise } from '../../text/lines.js';
import { optionsPlace, placeOf, type TemplateCell } from '../body.js';
import type { Finding } from '../errors.js';
import { CONTROL_KEYS } from '../read/controls.js';
import type { NotebookTemplate } from '../types.js';

export function* cellFindings(template: NotebookTemplate): Generator<Finding> {
  const { cells, metadata } = template.body;
  for (const cell of isPython(metadata) ? cells : []) {
    const offset = cell.cell_type === 'code' ? firstSyntaxError(cell.source) : undefined;
    if (offset !== undefined) {
      yield { severity: 'error', message: 'This is not valid Python.', ...placeOf(cell, offset) };
    }
    for (const { code, expression } of cell.cell_type === 'markdown'
      ? findExpressions(cell.source)
      : []) {
      const fault = expressionFault(expression);
      if (fault) {
        const message = `This inline expression is not valid Python: ${fault}.`;
        yield { severity: 'error', message, ...placeOf(cell, code.from) };
      }
    }
  }
  const toEnd = section(section(metadata, 'slotbook'), 'report').codaToEnd === true;
  for (const { index, line, message } of findCodaDoubts(cells, { toEnd })) {
    yield { severity: 'warning', message, ...cells[index].place({ line: line + 1, column: 1 }) };
  }
  yield* doubtfulControls(cells);
  yield* uncommentedCommands(template);
}

/** A cell that its author meant to be conditional, and that is always there. */
function* doubtfulControls(cells: readonly TemplateCell[]): Generator<Finding> {
  for (const [index, cell] of cells.entries()) {
    const { title, ...options } = cell.metadata;
    const titled = /^(?:when|each):? +(?:not +)?[A-Z_]{3}/.test(String(title))
      ? String(title)
      : undefined;
    const word =
      titled ??
      Object.keys(options).find(
        key =>
          !CONTROL_KEYS.includes(key) &&
          (/^(?:if|unless|for|for_?each)$/i.test(key) ||
            CONTROL_KEYS.some(
              own => [...own].sort().join() === [...key.toLowerCase()].sort().join()
            ))
      );
    if (word) {
      const message = `${quoted(word)} does nothing here. Write when="NAME" or each="ITEM in NAME".`;
      yield { severity: 'warning', message, ...optionsPlace(cell) };
    }
    const [heading] =
      cell.control?.end === index + 1 && cell.cell_type === 'markdown'
        ? findHeadings(cell.source)
        : [];
    if (heading && cell.source.split('\n', heading.line).join('').trim()) {
      const message =
        '"when" and "each" cover this cell alone, and not its section, since it does not open with the heading.';
      yield { severity: 'warning', message, ...optionsPlace(cell) };
    }
  }
}

/** In a file that jupytext wrote, `# rm a` is the command, and a comment has two signs. */
function* uncommentedCommands({ text, body }: NotebookTemplate): Generator<Finding> {
  const written = normalise(text).split('\n');
  for (const cell of body.cells.filter(
    each => each.cell_type === 'code' && !/^%%/.test(each.source)
  )) {
    for (const [index, line] of cell.source.split('\n').entries()) {
      const place = isShellWord(line) ? cell.place({ line: index + 1, column: 1 }) : undefined;
      if (place && !place.cell && /^\s*#/.test(written[place.line! - 1])) {
        const message = `This comment runs as a command, since jupytext's header is on the file. Write "# # ${line}" for a comment, or "# !${line}" for the command.`;
        yield { severity: 'warning', message, ...place };
      }
    }
  }
}
