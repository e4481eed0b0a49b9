import { readFileSync } from 'node:fs';
import { defineConfig, type Plugin } from 'vitest/config';

/** Vite's list of licences leaves out what only the worker bundles. */
const WORKER_LIBRARIES = ['idb', 'zod'];

const workerLicences: Plugin = {
  name: 'worker-licences',
  applyToEnvironment: ({ name }) => name === 'client',
  generateBundle() {
    const texts = WORKER_LIBRARIES.map(
      (name) => `## ${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, 'utf8')}`,
    );
    this.emitFile({ type: 'asset', fileName: 'licenses-worker.md', source: texts.join('\n') });
  },
};

export default defineConfig({
  // Relative, so that the widget finds its fonts from any page and behind any path.
  base: './',
  builder: {},
  plugins: [workerLicences],
  environments: {
    client: {
      build: {
        outDir: 'dist/web',
        assetsInlineLimit: 0,
        license: { fileName: 'licenses.md' },
        chunkSizeWarningLimit: 1000,
        rolldownOptions: {
          input: { widget: 'src/widget/widget.ts', page: 'src/widget/page.ts' },
          // What loads on demand must not import widget.js itself, which a page may have loaded under another URL.
          preserveEntrySignatures: 'strict',
          output: { entryFileNames: '[name].js' },
        },
      },
    },
    ssr: {
      build: {
        outDir: 'dist/node',
        target: 'node20',
        copyPublicDir: false,
        rolldownOptions: {
          input: { cli: 'src/cli/main.ts' },
          output: {
            chunkFileNames: '[name]-[hash].js',
            banner: (chunk) => (chunk.isEntry ? '#!/usr/bin/env node' : ''),
          },
        },
      },
    },
  },
  test: {
    include: ['src/**/*.test.ts', 'e2e/**/*.test.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
