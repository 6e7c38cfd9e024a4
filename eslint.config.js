import js from '@eslint/js';
import globals from 'globals';
import ts from 'typescript-eslint';

const NODE = '^node:';
const JUPYTERLAB = '^@jupyter(lab)?/';
const LUMINO = '^@lumino/';
const APPLICATION = '^@jupyterlab/application';
const layers = (...names) => `^(\\.\\./)+(${names.join('|')})/`;

/** Imports run one way: plugins → lab → ui → core, and node → core. */
function layer(name, forbidden, typesOnly = []) {
  const message = `src/${name} may not import this: see docs/architecture.md.`;
  const patterns = [
    ...forbidden.map(regex => ({ regex, message })),
    ...typesOnly.map(regex => ({ regex, message, allowTypeImports: true }))
  ];
  // The import rule does not look at import(), which is how heavy code is loaded.
  const lazy = patterns.map(({ regex }) => ({
    selector: `ImportExpression[source.value=/${regex.replaceAll('/', '\\u002F')}/]`,
    message
  }));
  return {
    files: [`src/${name}/**/*.ts`],
    rules: {
      '@typescript-eslint/no-restricted-imports': ['error', { patterns }],
      'no-restricted-syntax': ['error', ...lazy]
    }
  };
}

export default ts.config(
  {
    ignores: ['.cache', '.venv', 'dist', 'lib', 'slotbook', 'src/generated', 'test-results']
  },
  js.configs.recommended,
  ts.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: {
      curly: 'error',
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', ignoreRestSiblings: true }
      ]
    }
  },
  {
    files: ['src/**/*.ts'],
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' }
  },
  {
    files: ['tests/**', 'ui-tests/**'],
    rules: { '@typescript-eslint/no-explicit-any': 'off' }
  },
  layer('core', [layers('ui', 'lab', 'plugins', 'node'), NODE, LUMINO], [JUPYTERLAB]),
  layer('ui', [layers('lab', 'plugins', 'node'), NODE, APPLICATION]),
  layer('lab', [layers('plugins', 'node'), NODE]),
  layer('plugins', [layers('node'), NODE]),
  layer('node', [layers('ui', 'lab', 'plugins'), LUMINO], [JUPYTERLAB]),
  {
    files: ['src/core/**/*.ts'],
    rules: {
      'no-restricted-globals': ['error', 'window', 'document', 'navigator', 'process', 'Buffer']
    }
  }
);
