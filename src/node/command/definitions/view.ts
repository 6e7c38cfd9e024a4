import { Option } from 'commander';
import { STRATEGIES } from '../../../core/histogram/grid/strategies.js';
import { repeated } from '../flags.js';

/** How `hist` bins and draws. */
export function viewFlags(): Option[] {
  return [
    new Option(
      '--bins <count|strategy>',
      `a number, or ${STRATEGIES.join(', ')}; once, or once a column`
    ).argParser(repeated),
    new Option('--edges <A,B,C>', 'the edges of the bins; once, or once a column')
      .argParser(repeated)
      .conflicts('bins'),
    new Option('--close-last', 'count a value on the last edge, as numpy does')
  ];
}
