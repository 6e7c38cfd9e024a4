import { existsSync, readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { SlotbookError } from '../../core/errors.js';
import { offsetsInJson } from '../../core/json/decoding.js';
import { readNotebook } from '../../core/notebook/ipynb.js';
import { joinText } from '../../core/notebook/types.js';
import {
  checkTemplate,
  TemplateError,
  type TemplateFile,
  type TemplateProblem
} from '../../core/template/index.js';
import { FileError } from '../../core/text/file-error.js';
import { Lines } from '../../core/text/lines.js';
import { explained } from '../files/system-error.js';
import { loadNested, readTemplateFile } from '../files/templates.js';
import { checkOneStdin, counted, printLines, say } from './terminal.js';

function templatesIn(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter(({ name }) => !name.startsWith('.'))
      .sort((a, b) => (a.name < b.name ? -1 : 1))
      .flatMap(entry => {
        const file = path.join(folder, entry.name);
        return entry.isDirectory()
          ? templatesIn(file)
          : /\.(?:py|ipynb)$/i.test(file)
            ? [file]
            : [];
      });
  } catch (error) {
    throw explained(error, `read ${folder}`);
  }
}

/** Moves places in the cells of an `.ipynb` to its JSON, which is what an editor or a diff shows. */
function placedInJson(
  problems: TemplateProblem[],
  { text, fileName }: TemplateFile
): TemplateProblem[] {
  const isOwn = (problem: TemplateProblem): boolean =>
    problem.fileName === fileName && !!problem.cell;
  const paths = problems.flatMap(({ cell = 0, line = 1 }) => [
    ['cells', cell - 1, 'source', line - 1],
    ['cells', cell - 1, 'source']
  ]);
  const anyOwn = problems.some(isOwn);
  const lines = new Lines(text);
  const places = (anyOwn ? offsetsInJson(text, paths) : []).map(offset =>
    offset === undefined ? undefined : lines.placeOf(offset)
  );
  const sources = anyOwn
    ? readNotebook(text).cells.map(cell => joinText(cell.source).split('\n'))
    : [];
  return problems.map((problem, i) => {
    const { cell, line = 1, column = 1, message } = problem;
    if (!cell) {
      return problem;
    }
    const [inLines, inOneString] = isOwn(problem) ? places.slice(2 * i, 2 * i + 2) : [];
    const before = JSON.stringify(sources[cell - 1]?.[line - 1]?.slice(0, column - 1) ?? '');
    const place = inLines
      ? { ...inLines, column: inLines.column + before.length - 1 }
      : inOneString;
    return {
      ...problem,
      line: place?.line,
      column: place?.column,
      message: `${message} (cell ${cell}, line ${line})`
    };
  });
}

async function problemsOf(name: string): Promise<TemplateProblem[]> {
  try {
    const file = await readTemplateFile(name);
    return placedInJson(await checkTemplate(file.text, file.fileName, loadNested), file);
  } catch (error) {
    if (error instanceof TemplateError) {
      return [...error.problems];
    }
    if (error instanceof FileError) {
      const { fileName, line, column, reason } = error;
      return [{ severity: 'error', fileName, line, column, message: reason }];
    }
    if (error instanceof SlotbookError) {
      return [{ severity: 'error', fileName: name, message: error.message }];
    }
    throw error;
  }
}

export async function checkTemplates(
  names: string[],
  { strict }: { strict?: boolean }
): Promise<void> {
  checkOneStdin(...names);
  const files = names.flatMap(name =>
    existsSync(name) && statSync(name).isDirectory() ? templatesIn(name) : name
  );
  const found = { error: 0, warning: 0 };
  for (const file of files) {
    const problems = await problemsOf(file);
    problems.forEach(({ severity }) => found[severity]++);
    await printLines(
      problems.map(
        ({ fileName = file, line = 1, column = 1, severity, message }) =>
          `${fileName}:${line}:${column}: ${severity}: ${message}`
      )
    );
  }
  if (found.error || found.warning || process.stderr.isTTY) {
    say(
      `${counted(files.length, 'template')}: ${counted(found.error, 'error')}, ${counted(found.warning, 'warning')}.`
    );
  }
  process.exitCode = found.error || (strict && found.warning) ? 1 : 0;
}
