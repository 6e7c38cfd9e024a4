/** The commands. Each one's code loads only when it runs. */
import { Command } from 'commander';
import { VERSION } from '../../generated/version.js';
import { batchCommand } from './definitions/batch.js';
import { checkCommand } from './definitions/check.js';
import type { Definition } from './definitions/definition.js';
import { exportCommand } from './definitions/export.js';
import { histCommand } from './definitions/hist.js';
import { newCommand } from './definitions/new.js';
import { slotsCommand } from './definitions/slots.js';
import { updateCommand } from './definitions/update.js';

function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map(line => `  ${line}`).join('\n')}`;
}

/** The program, not yet run. It throws a `CommanderError` where commander would exit. */
export function createProgram(): Command {
  const program = new Command('slotbook')
    .description('Fill Python templates, run them as notebooks, and export offline reports.')
    .version(VERSION)
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(text.replace(/^error:/, 'slotbook:')) })
    .addHelpText(
      'after',
      examples(
        'slotbook slots column_profile',
        'slotbook new sales.py --set REGION=North --execute -o north.html',
        'slotbook batch --help'
      ) +
        '\n\nThe exit status is 0 for success, 1 for a failed job, 2 for wrong usage,\nand 3 if a report is held for review.'
    );

  function add({ name, description, argument, options, examples: lines }: Definition): Command {
    const command = program
      .command(name)
      .description(description)
      .argument(...argument)
      .showHelpAfterError(`See "slotbook ${name} --help".`)
      .addHelpText('after', examples(...lines));
    options.forEach(option => command.addOption(option));
    return command;
  }

  add(slotsCommand()).action(async (file, flags) =>
    (await import('./slots.js')).listSlots(file, flags)
  );
  add(checkCommand()).action(async (files, flags) =>
    (await import('./check.js')).checkTemplates(files, flags)
  );
  add(newCommand()).action(async (file, flags) => (await import('./new.js')).makeOne(file, flags));
  add(batchCommand()).action(async (file, flags) =>
    (await import('./batch.js')).makeMany(file, flags)
  );
  add(updateCommand()).action(async (files, flags) =>
    (await import('./update.js')).updateNotebooks(files, flags)
  );
  add(exportCommand()).action(async (file, flags) =>
    (await import('./export.js')).exportFile(file, flags)
  );
  add(histCommand()).action(async (file, flags) =>
    (await import('./hist/index.js')).drawHistogram(file, flags)
  );

  return program;
}
