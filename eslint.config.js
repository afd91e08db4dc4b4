import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

/** From the bottom up. A package imports its own layer and those below. */
const LAYERS = ['base', 'engine', 'structure', 'operation', 'edge', 'app'];

const depConstraints = LAYERS.map((layer, height) => ({
  sourceTag: `layer:${layer}`,
  onlyDependOnLibsWithTags: LAYERS.slice(0, height + 1).map((below) => `layer:${below}`),
}));

export default defineConfig(
  { ignores: ['**/dist/', '.nx/', 'out/'] },
  js.configs.recommended,
  ts.configs.strict,
  { languageOptions: { globals: globals.node } },
  { files: ['apps/meshpipe/bin/*'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['{packages,apps}/*/src/**/*.{ts,cts}'],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { '@nx': nx },
    rules: {
      '@nx/enforce-module-boundaries': [
        'error',
        // Commands load their work lazily on purpose.
        { depConstraints, checkDynamicDependenciesExceptions: ['@meshpipe/.*'] },
      ],
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-unsafe-argument': 'error',
      '@typescript-eslint/no-unsafe-assignment': 'error',
      '@typescript-eslint/no-unsafe-call': 'error',
      '@typescript-eslint/no-unsafe-member-access': 'error',
      '@typescript-eslint/no-unsafe-return': 'error',
    },
  },
);
