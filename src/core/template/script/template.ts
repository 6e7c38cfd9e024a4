import { only } from '../../errors.js';
import { groupBy } from '../../grouping.js';
import { mentionsCoda } from '../../notebook/coda-title.js';
import {
  datetimeImport,
  definedName,
  definitionAt,
  statementsOf
} from '../../python/definitions.js';
import { dropPragmas } from '../../python/pragmas.js';
import { Refusal } from '../../text/edits.js';
import { excerptFrom, placeInFile, type Excerpt } from '../../text/excerpt.js';
import { normalise } from '../../text/lines.js';
import { didYouMean } from '../../text/suggestion.js';
import { SUGGESTIONS, TemplateError, templateError } from '../errors.js';
import { checkTemplateSize } from '../limits.js';
import { isSlotName, readSheet, SLOT_NAME_RULE, type Site } from '../read/sites.js';
import type { TemplateProblem } from '../types.js';
import { movesCoda, ScriptComments, type Guarded } from './comments.js';
import * as methods from './methods.js';

export interface TemplateOptions {
  /** Words in capitals that are not slots. `TODO` never is one. */
  ignore?: Iterable<string>;
  /** What errors call the source. */
  fileName?: string;
}

export interface FillOptions {
  /** False skips the fill. */
  when?: boolean;
  /** Allows a name that the template lacks. */
  optional?: boolean;
}

/** Values by slot name. */
export type Values<Value = unknown> = Readonly<Record<string, Value>>;

/**
 * Python with slots in capitals. Every fill returns a new template, and none looks for slots in
 * what an earlier one wrote. A fill never throws: `finish` reports all problems together.
 *
 * @example
 * new Template('VAR = NAME * 2').fillExpressions({ VAR: 'band' }).fillValues({ NAME: 'Duran' }).finish();
 * // "band = 'Duran' * 2"
 */
export class Template {
  private script!: methods.FillTarget;
  private excerpt!: Excerpt;
  private sites!: Map<string, Site[]>;
  private readonly ignored: ReadonlySet<string>;
  private readonly fileName?: string;
  /** A site that refused its value has no writing, and is not reported again as unfilled. */
  private filled: ReadonlyMap<Site, Guarded | undefined> = new Map();
  /** @internal What the fills so far have refused. */
  refusals: readonly TemplateProblem[] = [];

  constructor(source: string, { ignore = [], fileName }: TemplateOptions = {}) {
    if (typeof source !== 'string') {
      throw templateError(`A template is a string of Python, not ${typeof source}.`, { fileName });
    }
    checkTemplateSize(source, fileName);
    this.fileName = fileName;
    this.ignored = new Set(['TODO', ...(typeof ignore === 'string' ? [ignore] : ignore)]);
    this.read(excerptFrom(normalise(source)));
  }

  /**
   * The body of the function `name` in `source`. Problems have the lines of `source`.
   *
   * @example
   * Template.fromFunction('def show(ITEM):\n    print(ITEM)\n', 'show').fillValues({ ITEM: 1 }).finish();
   * // 'print(1)'
   */
  static fromFunction(source: string, name: string, options: TemplateOptions = {}): Template {
    checkTemplateSize(source, options.fileName);
    const text = normalise(source);
    const statements = statementsOf(text);
    const names = statements.map(definedName);
    const outermost = names.findIndex(
      (each, index) => each === name && statements[index].indent === 0
    );
    const index = outermost < 0 ? names.indexOf(name) : outermost;
    if (index < 0 || name === undefined) {
      const known = names.filter(each => each !== undefined);
      throw templateError(`There is no function ${name}.${didYouMean(String(name), known)}`, {
        fileName: options.fileName
      });
    }
    const template = new Template('', options);
    template.read(definitionAt(text, statements, index).body);
    return template;
  }

  /** Writes code verbatim, wherever the slot stands. Never give it text that you do not trust. */
  fillExpressions(values: Values, options?: FillOptions): Template {
    return this.fill(methods.expressions, values, options);
  }

  /** Writes literals in code, and their `repr` in strings and comments. */
  fillValues(values: Values, options?: FillOptions): Template {
    return this.fill(methods.values, values, options);
  }

  /** Writes string literals in code, and the bare text in strings and comments. */
  fillText(values: Values, options?: FillOptions): Template {
    return this.fill(methods.text, values, options);
  }

  /** Writes code after a period. A value that Python calls false takes the period away. */
  fillAttributes(values: Values, options?: FillOptions): Template {
    return this.fill(methods.attributes, values, options);
  }

  /** Writes code as an argument. A value that Python calls false takes its comma away. */
  fillArgumentExpressions(values: Values, options?: FillOptions): Template {
    return this.fill(methods.argumentExpressions, values, options);
  }

  /** Writes a literal as an argument. A value that Python calls false takes its comma away. */
  fillArgumentValues(values: Values, options?: FillOptions): Template {
    return this.fill(methods.argumentValues, values, options);
  }

  /** Writes lines of code at the indent of a slot that is alone on its line. */
  fillCodeBlocks(values: Values<string>, options?: FillOptions): Template {
    return this.fill(methods.codeBlocks, values, options);
  }

  /** Writes trimmed lines of comment, less blank ones, for a slot that is alone in a comment. */
  fillCommentBlocks(values: Values<string>, options?: FillOptions): Template {
    return this.fill(methods.commentBlocks, values, options);
  }

  /** Writes a code block or a comment block, by where the slot stands. */
  fillBlocks(values: Values<string>, options?: FillOptions): Template {
    return this.fill(methods.blocks, values, options);
  }

  /** The filled text, or a `TemplateError` with every problem and every unfilled slot. */
  finish(): string {
    const unfilled = new Map<string, TemplateProblem>();
    for (const site of this.script.sites) {
      if (!site.lenient && !this.filled.has(site)) {
        const problem = this.problem(`${site.name} is not filled.`, site.name, site);
        const key = `${site.name}:${problem.line}`;
        unfilled.set(key, unfilled.get(key) ?? problem);
      }
    }
    const problems = [...this.refusals, ...unfilled.values()];
    if (problems.length > 0) {
      throw new TemplateError(problems.sort((a, b) => (a.line ?? 0) - (b.line ?? 0)));
    }
    const { comments } = this.script;
    const fills = [...this.filled.values()].filter(fill => fill !== undefined);
    const text = comments.render(fills);
    const code = fills.filter(({ verbatim }) => verbatim);
    if (
      code.length < fills.length &&
      mentionsCoda(text) &&
      movesCoda(comments.render(code), text)
    ) {
      throw templateError('A value would open or end a Coda, which only the template can do.', {
        fileName: this.fileName
      });
    }
    return text;
  }

  private read(excerpt: Excerpt): void {
    this.excerpt = dropPragmas(excerpt, { cell: false });
    const text = this.excerpt.source;
    const sheet = readSheet(text, 'file', name => !this.ignored.has(name));
    this.script = { ...sheet, comments: new ScriptComments(sheet), datetime: datetimeImport(text) };
    this.sites = groupBy(sheet.sites, ({ name }) => name);
  }

  private problem(message: string, slot: string, site?: Site): TemplateProblem {
    const problem: TemplateProblem = { severity: 'error', message, slot, fileName: this.fileName };
    return site
      ? { ...problem, ...placeInFile(this.excerpt, this.script.lines.placeOf(site.from)) }
      : problem;
  }

  private fill(fill: methods.FillMethod, values: Values, options: FillOptions = {}): Template {
    const filled: [Site, Guarded | undefined][] = [];
    const problems: TemplateProblem[] = [];
    const skipped = options.when !== undefined && !options.when;
    for (const [name, value] of skipped ? [] : Object.entries(values)) {
      const sites = this.sites.get(name) ?? [];
      const open = sites.filter(site => !this.filled.has(site));
      const taken = open.filter(site => fill.position?.[1](this.script, site) ?? true);
      const report = (message: string, site?: Site) =>
        problems.push(this.problem(message, name, site));

      if (open.length > 0 && taken.length === 0) {
        report(`${name} must ${fill.position![0]} for this fill.`, open[0]);
      } else if (open.length === 0 && !options.optional) {
        report(this.whyAbsent(name, problems.length < SUGGESTIONS), sites[0]);
      }
      for (const site of taken) {
        try {
          filled.push([site, fill.write(this.script, site, value)]);
        } catch (error) {
          filled.push([site, undefined]);
          report(`${name} ${only(Refusal, error).message}.`, site);
        }
      }
    }
    const next: Template = Object.assign(Object.create(Object.getPrototypeOf(this)), this);
    next.filled = new Map([...this.filled, ...filled]);
    next.refusals = [...this.refusals, ...problems];
    return next;
  }

  private whyAbsent(name: string, suggest: boolean): string {
    if (this.sites.has(name)) {
      return `${name} is filled already.`;
    }
    if (this.ignored.has(name)) {
      return `${name} is ignored, so it cannot be filled.`;
    }
    const rule = isSlotName(name) ? '' : ` A slot's name is ${SLOT_NAME_RULE}.`;
    return `There is no slot ${name}.${(suggest && didYouMean(name, this.sites.keys())) || rule}`;
  }
}
