// Each file that a command loads costs about as much as a row of text on the wire. So the CLI is
// one file, in which each module still runs only when it is used.
import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'esbuild';

const common = { bundle: true, platform: 'node', target: 'node18', minify: true };

/** Otherwise each importer would get its own copy of this module's hundred properties. */
const sharedFs = {
  name: 'shared',
  setup(bundler) {
    bundler.onResolve({ filter: /^node:fs$/ }, () => ({ path: 'fs', namespace: 'shared' }));
    bundler.onLoad({ filter: /./, namespace: 'shared' }, () => ({
      contents: "export default require('fs')",
    }));
  },
};

/** commander is bundled. It loads child_process for commands in other files, and there are none. */
const commander = {
  name: 'commander',
  setup(bundler) {
    bundler.onResolve({ filter: /^commander$/ }, () => ({
      path: resolve('node_modules/commander/index.js'),
    }));
    bundler.onResolve({ filter: /^node:(child_process|fs)$/ }, ({ importer }) =>
      importer.includes('/commander/') ? { path: 'unused', namespace: 'unused' } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: 'unused' }, () => ({ contents: '' }));
  },
};

const bannerFor = (name) => ({
  js: `/*! ${name}: ${readFileSync(`node_modules/${name}/LICENSE`, 'utf8')}*/ 'use strict';`,
});

export async function bundleCli(folder) {
  const { outputFiles } = await build({
    ...common,
    entryPoints: ['src/cli/main.ts'],
    packages: 'external',
    plugins: [commander, sharedFs],
    define: { 'import.meta.url': 'fileUrl' },
    banner: bannerFor('commander'),
    write: false,
  });
  // bin/load.js provides fileUrl and importModule.
  const code = outputFiles[0].text.replace(/\bimport\("/g, 'importModule("');
  writeFileSync(`${folder}/bundle.cjs`, code);

  await build({
    ...common,
    entryPoints: ['node_modules/yaml/browser/index.js'],
    outfile: `${folder}/yaml.cjs`,
    banner: bannerFor('yaml'),
  });
}

export function bundlePage(folder) {
  return build({
    entryPoints: [`src/${folder}/page.ts`],
    outdir: `dist/${folder}`,
    bundle: true,
    format: 'esm',
    target: 'es2021',
  });
}
