export default {
  build: { outDir: 'built', chunkSizeWarningLimit: 1000, rolldownOptions: { input: 'bundled.html' } },
  base: './',
};
