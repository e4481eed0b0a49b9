import { defineConfig } from 'vite';

export default defineConfig({
  build: { ssr: 'e2e/fuzz/main.ts', outDir: 'dist/fuzz', target: 'node20', copyPublicDir: false, sourcemap: true },
});
