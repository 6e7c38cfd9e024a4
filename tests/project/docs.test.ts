import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import MarkdownIt from 'markdown-it';
import { python, root, toolEnv } from '../../scripts/project.js';

const RUNNERS = {
  js: [process.execPath, '--input-type=module'],
  python: [python, '-']
};

const pages = [
  'README.md',
  'examples/README.md',
  ...fs.readdirSync(path.join(root, 'docs')).map(name => `docs/${name}`)
].filter(name => name.endsWith('.md'));
const tokensOf = page => new MarkdownIt().parse(fs.readFileSync(path.join(root, page), 'utf8'), {});

// A block that is not a whole program has a second word on its fence, such as "js fragment".
const programs = pages.flatMap(page =>
  tokensOf(page)
    .filter(token => token.type === 'fence' && token.info in RUNNERS)
    .map(token => ({ page, line: token.map[0] + 1, language: token.info, code: token.content }))
);

test.each(programs)('the example at $page:$line runs', ({ language, code }) => {
  const cwd = fs.mkdtempSync(path.join(os.tmpdir(), 'slotbook-docs-'));
  try {
    fs.cpSync(path.join(root, 'examples'), cwd, { recursive: true });
    fs.mkdirSync(path.join(cwd, 'node_modules'));
    fs.symlinkSync(root, path.join(cwd, 'node_modules', 'slotbook'), 'junction');
    const [command, ...args] = RUNNERS[language];
    expect(() =>
      execFileSync(command, args, { cwd, env: toolEnv(), input: code, stdio: 'pipe' })
    ).not.toThrow();
  } finally {
    fs.rmSync(cwd, { recursive: true });
  }
});

function anchorsOf(page) {
  return tokensOf(page).flatMap((token, index, tokens) =>
    token.type === 'heading_open'
      ? tokens[index + 1].content
          .toLowerCase()
          .replace(/[^\p{L}\p{N} _-]/gu, '')
          .replaceAll(' ', '-')
      : []
  );
}

test.each(pages)('every link of %s leads somewhere', page => {
  const broken = tokensOf(page)
    .flatMap(token => token.children ?? [])
    .map(token => token.attrGet('href') ?? token.attrGet('src'))
    .filter(link => link && !/^\w+:/.test(link))
    .filter(link => {
      const [file, anchor] = link.split('#');
      const target = file ? path.join(path.dirname(page), file) : page;
      return (
        !fs.existsSync(path.join(root, target)) || (anchor && !anchorsOf(target).includes(anchor))
      );
    });
  expect(broken).toEqual([]);
});
