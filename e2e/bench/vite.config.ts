import { defineConfig } from 'vite';

// The output is as deep under the root as the sources are, so that the relative path to the built command still works.
export default defineConfig({
  build: {
    ssr: true,
    outDir: 'dist/bench',
    target: 'node20',
    copyPublicDir: false,
    rolldownOptions: {
      input: {
        main: 'e2e/bench/main.ts',
        host: 'e2e/bench/host.ts',
        lineHost: 'e2e/bench/lineHost.ts',
        crowd: 'e2e/bench/crowd.ts',
      },
      output: { chunkFileNames: '[name]-[hash].js' },
    },
  },
});
