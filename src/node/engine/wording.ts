import { createProgram } from '../command/program.js';
import type { Failure } from './failure.js';
import { keywordOf } from './keywords.js';

/** A flag, and its value where it is one of a list of answers. */
const FLAG = /(?<=^|\s)(--[a-z-]+)(?![\w=-])(?: (?:'(.+?)'|(\S+))(?= {2}\())?/g;

function inKeywords(text: string): string {
  const options = createProgram().commands.flatMap(command => command.options);
  return text.replace(FLAG, (whole, flag: string, quoted?: string, bare?: string) => {
    const option = options.find(({ long }) => long === flag);
    if (!option) {
      return whole;
    }
    const answer = quoted ?? bare;
    const value = answer === undefined ? '…' : JSON.stringify(answer);
    return `${keywordOf(option)}=${option.required ? value : option.negate ? 'False' : 'True'}`;
  });
}

/** Advice in Python's words: `force=True` for `--force`. A quoted cell stays as it is. */
export function forPython(failure: Failure): Failure {
  const { message, details } = failure;
  const end = details?.notebook ? message.search(/\n|$/) : message.length;
  const isOwn = failure.name && failure.name !== 'TemplateError' && !details?.traceback;
  return isOwn
    ? { ...failure, message: inKeywords(message.slice(0, end)) + message.slice(end) }
    : failure;
}
