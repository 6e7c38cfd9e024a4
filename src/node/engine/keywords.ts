/** Python's keyword arguments, read by the flags of the command that does the same job. */
import { InvalidArgumentError, type Option } from 'commander';
import { snakeCase } from '../../core/text/case.js';
import { only } from '../../core/errors.js';
import { didYouMean } from '../../core/text/suggestion.js';
import { UsageError } from '../command/usage.js';

/** `--date-order` is `date_order`, and `--no-contents` is `contents`. */
export function keywordOf(option: Option): string {
  return snakeCase(option.attributeName());
}

function parse(option: Option, given: unknown): unknown {
  const keyword = keywordOf(option);
  if (!option.required && !option.optional) {
    if (typeof given !== 'boolean') {
      throw new UsageError(`${keyword} must be True or False.`);
    }
    // As on a command line, a switch that is off is absent.
    return option.negate ? given : given || undefined;
  }
  const items = [given].flat();
  if (items.some(item => typeof item !== 'string' && typeof item !== 'number')) {
    throw new UsageError(`${keyword} must be text or a number.`);
  }
  try {
    const texts = items.map(String);
    const read = option.parseArg
      ? texts.reduce<unknown>((earlier, text) => option.parseArg!(text, earlier), undefined)
      : option.variadic
        ? texts
        : texts[0];
    if (items.length > 1 && !Array.isArray(read)) {
      throw new UsageError(`${keyword} takes one value.`);
    }
    return read;
  } catch (error) {
    const { message } = only(InvalidArgumentError, error);
    throw new UsageError(`${keyword} cannot be ${JSON.stringify(given)}. ${message}`);
  }
}

/** What commander would give for the same options as flags. None is a keyword that is left out. */
export function flagsFrom<Flags>(keywords: Record<string, unknown>, options: Option[]): Flags {
  const flags: Record<string, unknown> = {};
  const named = (keyword: string): Option[] => options.filter(each => keywordOf(each) === keyword);
  for (const option of options) {
    const isOnlyOff = option.negate && named(keywordOf(option)).length === 1;
    flags[option.attributeName()] ??= isOnlyOff || option.defaultValue;
  }
  const given: Option[] = [];
  for (const [keyword, value] of Object.entries(keywords)) {
    const alike = named(keyword);
    if (!alike.length) {
      const hint = didYouMean(keyword, options.map(keywordOf));
      throw new UsageError(`There is no option "${keyword}".${hint}`);
    }
    const option = alike.find(each => each.negate === (value === false)) ?? alike[0];
    const read = value === null ? undefined : parse(option, value);
    if (read !== undefined) {
      flags[option.attributeName()] = read;
      given.push(option);
    }
  }
  for (const option of given) {
    const { conflictsWith } = option as Option & { conflictsWith: string[] };
    const other = given.find(each => conflictsWith.includes(each.attributeName()));
    if (other) {
      throw new UsageError(`${keywordOf(option)} cannot be used with ${keywordOf(other)}.`);
    }
  }
  return flags as Flags;
}
