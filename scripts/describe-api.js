/** Prints, as JSON, API Extractor's report of each entry point of the built library. */
import fs from 'node:fs';
import path from 'node:path';
import { CompilerState, Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { root } from './project.js';

const ENTRY_POINTS = {
  core: 'lib/core/index.d.ts',
  node: 'lib/node/index.d.ts',
  extension: 'lib/index.d.ts'
};
const folder = path.join(root, '.cache', 'api');
const silent = { default: { logLevel: 'none' } };

function configure(name) {
  return ExtractorConfig.prepare({
    packageJsonFullPath: path.join(root, 'package.json'),
    configObject: {
      projectFolder: root,
      mainEntryPointFilePath: ENTRY_POINTS[name],
      compiler: { tsconfigFilePath: 'tsconfig.json' },
      newlineKind: 'lf',
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: folder,
        reportTempFolder: path.join(folder, 'draft'),
        // What is marked @internal is no part of the promise.
        reportVariants: ['public']
      },
      messages: { extractorMessageReporting: silent, tsdocMessageReporting: silent }
    }
  });
}

fs.mkdirSync(folder, { recursive: true });
const compilerState = CompilerState.create(configure('core'), {
  additionalEntryPoints: Object.values(ENTRY_POINTS).map(file => path.join(root, file))
});
const reports = Object.keys(ENTRY_POINTS).map(name => {
  const messageCallback = message => (message.handled = true);
  Extractor.invoke(configure(name), { compilerState, localBuild: true, messageCallback });
  const report = fs.readFileSync(path.join(folder, `${name}.public.api.md`), 'utf8');
  // Whether a member has a comment is no part of the promise.
  return [name, report.replace(/^ *\/\/ (@public|\(undocumented\)|\(No @package).*\n/gm, '')];
});
console.log(JSON.stringify(Object.fromEntries(reports)));
