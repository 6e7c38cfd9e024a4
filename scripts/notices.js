/** The licences of the libraries that the extension, the command and exported pages bundle. */
import fs from 'node:fs';
import path from 'node:path';
import { root } from './project.js';

/** Development packages whose code the build copies into src/generated. */
const BAKED_IN = [
  'mathjax-full',
  'mermaid',
  'plotly.js-cartesian-dist-min',
  'plotly.js-strict-dist-min',
  'vega',
  'vega-embed',
  'vega-lite'
];

const readManifest = folder => JSON.parse(fs.readFileSync(path.join(folder, 'package.json')));

/** The folder that Node would load `name` from, for code in the folder `from`. */
function locate(name, from) {
  for (let folder = from; folder !== path.dirname(folder); folder = path.dirname(folder)) {
    const candidate = path.join(folder, 'node_modules', name);
    if (fs.existsSync(candidate)) {
      return candidate;
    }
  }
  throw new Error(`${name}, which ${from} needs, is not installed.`);
}

function notice(folder) {
  const { name, version, license } = readManifest(folder);
  const texts = fs
    .readdirSync(folder)
    .filter(file => /^(licen[cs]e|copying|notice)/i.test(file))
    .map(file => fs.readFileSync(path.join(folder, file), 'utf8').trim());
  return [`${name} ${version} (${license})`, ...texts].join('\n\n');
}

export function notices() {
  // What JupyterLab does not share with the extension is bundled.
  const { sharedPackages } = readManifest(root).jupyterlab;
  const bundled = Object.keys(sharedPackages).filter(name => sharedPackages[name] === false);
  const folders = new Set([...bundled, ...BAKED_IN].map(name => locate(name, root)));
  for (const folder of folders) {
    for (const name of Object.keys(readManifest(folder).dependencies ?? {})) {
      folders.add(locate(name, folder));
    }
  }
  const title = 'Slotbook bundles code from these packages, under these licences.';
  return [title, ...[...folders].map(notice).sort()].join(`\n\n${'-'.repeat(80)}\n\n`) + '\n';
}
