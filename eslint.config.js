import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import { builtinModules } from 'node:module';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { layerRule } from './scripts/layers.js';

export default defineConfig(
  { ignores: ['dist', 'coverage', 'grammar/generated', 'src/runtime/math/generated'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: 'error',
      'no-eval': 'error',
      'no-new-func': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  { files: ['test/**'], languageOptions: { globals: globals.jest } },
  {
    files: ['src/**/*.ts', 'grammar/**/*.ts'],
    plugins: { ompf: { rules: { layers: layerRule } } },
    rules: { 'ompf/layers': 'error' },
  },
  {
    // A `default` does not count, since it would take in a new kind of node unseen.
    files: ['src/**/*.ts', 'grammar/**/*.ts'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: false },
      ],
    },
  },
  {
    // The core runs wherever a Host does, so only the host and the command line see Node.
    files: ['src/**', 'grammar/**'],
    ignores: ['src/host/node/**', 'src/cli/**', 'src/regress/**'],
    rules: {
      'no-restricted-imports': ['error', { paths: builtinModules, patterns: ['node:*'] }],
      'no-restricted-globals': ['error', 'process', 'Buffer', 'NodeJS', 'require'],
    },
  },
);
