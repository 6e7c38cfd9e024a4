/**
 * Installs and builds whatever is missing or out of date. It imports nothing from node_modules at
 * the top, since it is what creates that folder.
 */
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { fail, findPython, python, root, run, toolEnv, venv } from './project.js';

const SOURCES = ['assembly', 'schema', 'scripts', 'src', 'style', 'templates', 'slotbook'];
const BUILT = /^(src.generated|slotbook.(cli|labextension))|__pycache__/;

function fingerprint(entries) {
  const hash = createHash('sha256');
  const visit = entry => {
    const file = path.join(root, entry);
    if (BUILT.test(entry) || !fs.existsSync(file)) {
      return;
    }
    if (fs.statSync(file).isDirectory()) {
      fs.readdirSync(file).forEach(name => visit(path.join(entry, name)));
    } else {
      hash.update(entry).update(fs.readFileSync(file));
    }
  };
  entries.forEach(visit);
  return hash.digest('hex');
}

/** Does a step unless its inputs are unchanged. The stamp lies in what the step makes. */
function step(title, stamp, inputs, work) {
  const file = path.join(root, stamp);
  const current = fingerprint(inputs);
  if (!fs.existsSync(file) || fs.readFileSync(file, 'utf8') !== current) {
    console.error(`Slotbook: ${title}`);
    work();
    fs.writeFileSync(file, current);
  }
}

function createVenv() {
  const base = findPython('import sys; sys.exit(sys.version_info < (3, 10))', process.env);
  if (!base) {
    fail('Slotbook needs Python 3.10 or newer. Put it on the PATH, or set PYTHON to its path.');
  }
  run(base, ['-m', 'venv', venv], { env: process.env });
}

function pipInstall(...args) {
  // The build has its own step, which the package's build hook would repeat.
  const env = { ...toolEnv(), SKIP_JUPYTER_BUILDER: '1' };
  run(python, ['-m', 'pip', 'install', '--quiet', '--disable-pip-version-check', ...args], { env });
}

/** Installs one of pyproject.toml's dependency groups into .venv. */
export function installGroup(group) {
  step(`installing Python packages (${group})`, `.venv/.${group}`, ['pyproject.toml'], () => {
    if (!fs.existsSync(python)) {
      createVenv();
    }
    pipInstall('pip>=25.1');
    pipInstall('--group', group);
  });
}

/** An editable install copies the extension; a link keeps it as fresh as the build. */
function installSlotbook() {
  const link = path.join(venv, 'share', 'jupyter', 'labextensions', 'slotbook');
  const unlink = () => fs.rmSync(link, { recursive: true, force: true });
  unlink();
  pipInstall('--editable', '.');
  unlink();
  fs.symlinkSync(path.join(root, 'slotbook', 'labextension'), link, 'junction');
}

const VENV_SETTINGS = {
  // JupyterLab's own Node scripts would otherwise inherit this project's "type": "module".
  'package.json': { type: 'commonjs' },
  // jupytext is here as an oracle for the tests, and should not take over .py files.
  'etc/jupyter/labconfig/page_config.json': { disabledExtensions: { 'jupyterlab-jupytext': true } },
  'etc/jupyter/jupyter_server_config.json': {
    ServerApp: { jpserver_extensions: { jupyterlab_jupytext: false } }
  }
};

function configureVenv() {
  for (const [name, settings] of Object.entries(VENV_SETTINGS)) {
    const file = path.join(venv, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, JSON.stringify(settings));
  }
}

export async function setup({ browser, firefox = false }) {
  step('installing npm packages', 'node_modules/.slotbook', ['package-lock.json'], () =>
    run('npm', ['ci', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'])
  );
  installGroup('dev');
  step('building', 'slotbook/labextension/.built', [...SOURCES, 'package.json'], () =>
    run(process.execPath, ['scripts/build.js'])
  );
  step('linking into .venv', '.venv/.linked', ['pyproject.toml', 'jupyter-config'], () => {
    installSlotbook();
    configureVenv();
  });
  if (browser) {
    const browsers = await import('./chromium.js');
    if (!browsers.installChromium()) {
      fail(browsers.HOW_TO_GET_CHROMIUM);
    }
    if (firefox && !browsers.installFirefox()) {
      fail(browsers.HOW_TO_GET_FIREFOX);
    }
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  await setup({ browser: true, firefox: true });
}
