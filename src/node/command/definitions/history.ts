import { Option } from 'commander';
import { HISTORY_FOLDER } from '../../../core/history/folder.js';
import { group } from '../flags.js';

export function historyFlags(): Option[] {
  return group('Periods:', [
    new Option('--history <folder>', `the memory of earlier periods (default: ${HISTORY_FOLDER})`),
    new Option('--no-history', 'neither read nor write the memory')
  ]);
}
