import { defineConfig } from 'vite';

export default defineConfig({
  build: { ssr: 'e2e/bridge/main.ts', outDir: 'dist/bridge', target: 'node20', copyPublicDir: false },
});
