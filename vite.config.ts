import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Relative, so that the widget finds its fonts from any page and behind any path.
  base: './',
  builder: {},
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
