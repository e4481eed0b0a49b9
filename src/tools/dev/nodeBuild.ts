// How Vite builds the parts that run in Node.js, which all go into dist/node.

import type { EnvironmentOptions, Plugin, Rolldown } from 'vite';

const OUTPUT = 'dist/node';

const forNode = (
  rolldownOptions: Rolldown.RolldownOptions,
  build: EnvironmentOptions['build'],
): EnvironmentOptions => ({
  consumer: 'server',
  build: { outDir: OUTPUT, target: 'node20', copyPublicDir: false, rolldownOptions, ...build },
});

const banner =
  (entry: string, text: string) =>
  ({ isEntry, name }: Rolldown.RenderedChunk): string =>
    isEntry && name === entry ? text : '';

const COMMON_JS = { format: 'cjs', entryFileNames: '[name].js', chunkFileNames: '[name]-[hash].js' } as const;

/** Makes the folder's .js files CommonJS. Node.js starts such a command 6 ms sooner than an ES module. */
export const commonJsFolder: Plugin = {
  name: 'common-js-folder',
  applyToEnvironment: ({ name }) => name === 'command',
  generateBundle() {
    this.emitFile({ type: 'asset', fileName: 'package.json', source: '{ "type": "commonjs" }\n' });
  },
};

/** They are built in this order, and the first one empties the folder. */
export const NODE_ENVIRONMENTS: Record<string, EnvironmentOptions> = {
  // The package's exports, and the subcommands other than `script`.
  ssr: {
    // Node.js is slow to load zod's hundred files. The package does not depend on @noble, of which it needs little.
    resolve: { noExternal: ['zod', /^@noble\//] },
    ...forNode(
      {
        input: {
          commands: 'src/tools/cli/commands.ts',
          index: 'src/tools/node/index.ts',
          react: 'src/web/react/index.ts',
          playwright: 'src/tools/playwright/index.ts',
          element: 'src/web/widget/element.ts',
        },
        output: {
          entryFileNames: '[name].mjs',
          chunkFileNames: '[name]-[hash].mjs',
          banner: banner('react', "'use client';"),
        },
      },
      { license: { fileName: 'licenses.md' } },
    ),
  },
  // A gateway that is running while the next release is installed still starts these two, so their names must stay.
  command: forNode(
    {
      input: { cli: 'src/tools/cli/main.ts', renderWorker: 'src/server/gateway/printers/renderWorker.ts' },
      output: { ...COMMON_JS, banner: banner('cli', '#!/usr/bin/env node') },
    },
    { emptyOutDir: false },
  ),
  // `dft3270 script`, for src/tools/cli/codeCache.ts. It holds its libraries, so that their code is cached too.
  script: {
    resolve: { noExternal: ['commander', 'get-east-asian-width', 'ws', 'zod'] },
    ...forNode(
      {
        input: { main: 'src/tools/cli/script.ts' },
        output: {
          ...COMMON_JS,
          dynamicImportInCjs: false,
          // Without comments the file is a third shorter, and stack traces still have their names.
          minify: { compress: false, mangle: false, codegen: { asciiOnly: true } },
        },
      },
      { outDir: `${OUTPUT}/script`, license: { fileName: 'licenses.md' } },
    ),
  },
};
