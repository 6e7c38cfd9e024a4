import { Option } from 'commander';
import { LAYOUTS, MEASURES } from '../../../core/histogram/counts/look.js';
import { STRATEGIES } from '../../../core/histogram/grid/strategies.js';
import { listOption } from '../flags.js';

/** How `hist` bins and draws. */
export function viewFlags(): Option[] {
  return [
    listOption(
      '--bins <count|strategy>',
      `a number, round, or ${STRATEGIES.join(', ')}; once, or once a column`
    ),
    listOption('--edges <A,B,C>', 'the edges of the bins; once, or once a column').conflicts(
      'bins'
    ),
    listOption('--width <width>', 'the width of each bin, such as 5 or "2 weeks"').conflicts(
      'edges'
    ),
    listOption('--range <A,B>', 'where the bins start and end').conflicts('edges'),
    new Option('--close-last', 'count a value on the last edge, as numpy does'),
    new Option('--by <column>', 'split the bars by the values of a column'),
    new Option('--weights <column>', 'add up a column of numbers in place of counting rows'),
    listOption(
      '--mark <LABEL=PLACE>',
      'a line at a value, at mean or at a percentile such as p50; repeatable'
    ),
    new Option('--log <axes>', 'the axes with a log scale').choices(['x', 'y', 'xy']),
    new Option('--stat <stat>', "what a picture's heights are").choices(MEASURES),
    new Option('--layout <layout>', 'how a picture draws the groups of --by').choices(LAYOUTS),
    listOption('--label <COLUMN=TITLE>', "the title of a picture's axis; repeatable"),
    new Option('--title <text>', "a picture's title"),
    new Option('--caption', 'say under an SVG how many rows are in bins, missing and outside')
  ];
}
