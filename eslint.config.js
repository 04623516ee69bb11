import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { noCircles } from './scripts/no-circles.js';

/** What each folder of src/ may import from. Imports run down the layers only. */
const BASE = ['hardware', 'util'];
const LAYERS = {
  util: [],
  hardware: ['util'],
  config: ['util'],
  input: BASE,
  linux: [...BASE, 'input'],
  emulator: [...BASE, 'input'],
  transport: BASE,
  protocol: [...BASE, 'transport'],
  text: BASE,
  display: [...BASE, 'text', 'protocol', 'transport', 'linux', 'emulator', 'input'],
  menu: ['util', 'input'],
  // The server drives the display only through src/index.ts, as any user's program does.
  server: [...BASE, 'config', 'text', 'input', 'menu'],
};

const layerRules = Object.entries(LAYERS).map(([layer, below]) => {
  const others = [...Object.keys(LAYERS), 'cli'].filter(
    (name) => name !== layer && !below.includes(name),
  );
  const pattern = { regex: `\\.\\./(${others.join('|')})/`, message: `${layer}/ may not use it.` };
  return {
    files: [`src/${layer}/**/*.ts`],
    rules: { 'no-restricted-imports': ['error', { patterns: [pattern] }] },
  };
});

const NOT_IN_NODE_18 = ['toSorted', 'toReversed', 'toSpliced', 'with'].map((property) => ({
  property,
  message: 'Node 18 does not have it.',
}));

export default defineConfig(
  { ignores: ['dist', 'release'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['bin/*.js'], languageOptions: { sourceType: 'commonjs' } },
  { files: ['test/**/*.ts'], extends: [typescript.configs.recommended] },
  {
    files: ['src/**/*.{ts,cts}'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { local: { rules: { 'no-circles': noCircles } } },
    rules: {
      'local/no-circles': 'error',
      'no-restricted-properties': ['error', ...NOT_IN_NODE_18],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  // The only form of import that a CommonJS file can have.
  { files: ['src/**/*.cts'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  layerRules,
);
