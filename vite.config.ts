import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync, constants, gzipSync } from 'node:zlib';
import react from '@vitejs/plugin-react';
import { defineConfig, type Plugin } from 'vitest/config';
import { commonJsFolder, NODE_ENVIRONMENTS } from './src/tools/dev/nodeBuild.ts';
import { developmentServer } from './src/tools/dev/plugin.ts';

/** Vite's list of licences leaves out what only the worker bundles. */
const WORKER_LIBRARIES = ['@noble/ciphers', '@noble/curves', '@noble/hashes', 'get-east-asian-width', 'idb', 'zod'];

function licenceOf(name: string): string {
  const folder = join('node_modules', name);
  return readFileSync(join(folder, readdirSync(folder).find((file) => /^license/i.test(file)) ?? ''), 'utf8');
}

const workerLicences: Plugin = {
  name: 'worker-licences',
  applyToEnvironment: ({ name }) => name === 'client',
  generateBundle() {
    const texts = WORKER_LIBRARIES.map((name) => `## ${name}\n\n${licenceOf(name)}`);
    this.emitFile({ type: 'asset', fileName: 'licenses-worker.md', source: texts.join('\n') });
  },
};

function compress(path: string): void {
  const plain = readFileSync(path);
  writeFileSync(`${path}.gz`, gzipSync(plain));
  // The highest quality would add half a minute to the build.
  writeFileSync(`${path}.br`, brotliCompressSync(plain, { params: { [constants.BROTLI_PARAM_QUALITY]: 6 } }));
}

/** The gateway serves these in place of the plain files. */
const compressed: Plugin = {
  name: 'compressed',
  applyToEnvironment: ({ name }) => name === 'client' || name === 'admin',
  writeBundle({ dir = '' }, bundle) {
    // A page may have loaded widget.js under another URL, and would then run it twice.
    for (const file of Object.values(bundle))
      if (file.type === 'chunk' && file.imports.includes('widget.js')) this.error(`${file.fileName} imports widget.js`);
    for (const name of Object.keys(bundle)) if (/\.(?:js|ttf)$/.test(name)) compress(join(dir, name));
  },
};

/** What a worker needs at its start is one file, and so is all of the one in whole.ts. */
function workerFiles(): Plugin {
  let whole = false;
  return {
    name: 'worker-files',
    options: ({ input }) => void (whole = String(input).endsWith('whole.ts')),
    outputOptions: (options) => ({
      ...options,
      codeSplitting: !whole && { groups: [{ name: 'device', tags: ['$initial'] }] },
    }),
  };
}

/** The headless xterm.js takes whatever is not Node.js for a page. */
const headlessInWorker: Plugin = {
  name: 'headless-in-worker',
  transform: { filter: { id: /xterm-headless/ }, handler: (code) => `const window = self;${code}` },
};

/** Makes the `FontFile` of src/web/ui/fontFile.ts. */
const fontFiles: Plugin = {
  name: 'font-files',
  enforce: 'pre',
  load: {
    filter: { id: /\?font$/ },
    handler(id) {
      const url = JSON.stringify(id.replace(/font$/, 'url'));
      return this.environment.name === 'widget'
        ? `export default () => import(${url});`
        : `export { default } from ${url};`;
    },
  },
};

/** Some bundlers would not find a file that is not imported as a module. */
const onlyModules: Plugin = {
  name: 'only-modules',
  applyToEnvironment: ({ name }) => name === 'widget',
  writeBundle(_, bundle) {
    for (const { type, fileName } of Object.values(bundle))
      if (type !== 'chunk') this.error(`${fileName} is not a module of dft3270/widget`);
  },
};

export default defineConfig({
  // Relative, so that the widget finds its fonts from any page and behind any path.
  base: './',
  builder: {},
  worker: {
    format: 'es',
    plugins: () => [workerFiles(), headlessInWorker],
  },
  plugins: [react(), workerLicences, compressed, fontFiles, onlyModules, commonJsFolder, developmentServer()],
  optimizeDeps: {
    entries: ['src/web/widget/widget.ts', 'src/web/worker/worker.ts'],
    rolldownOptions: { plugins: [headlessInWorker] },
  },
  environments: {
    client: {
      build: {
        outDir: 'dist/web',
        assetsInlineLimit: 0,
        license: { fileName: 'licenses.md' },
        chunkSizeWarningLimit: 1000,
        rolldownOptions: {
          input: {
            widget: 'src/web/widget/widget.ts',
            page: 'src/web/widget/page.ts',
          },
          preserveEntrySignatures: 'allow-extension',
          checks: { bundlerTimings: false },
          output: {
            entryFileNames: '[name].js',
            // The parts that load on demand import the element's code, which must therefore not be in widget.js.
            codeSplitting: { groups: [{ name: 'define', test: /widget[\\/]define\.ts$/ }] },
          },
        },
      },
    },
    // Built apart and afterwards, so that it shares no file with the terminal's first load.
    admin: {
      consumer: 'client',
      build: {
        outDir: 'dist/web',
        emptyOutDir: false,
        copyPublicDir: false,
        rolldownOptions: { input: { admin: 'src/web/admin/main.tsx' }, output: { entryFileNames: '[name].js' } },
      },
    },
    // `dft3270/widget`. A library's build puts the files that it imports into modules, and has no code to preload them.
    widget: {
      consumer: 'client',
      optimizeDeps: { noDiscovery: true },
      define: { 'process.env.NODE_ENV': '"production"' },
      build: {
        outDir: 'dist/widget',
        copyPublicDir: false,
        lib: { entry: { index: 'src/web/widget/bundled.ts' }, formats: ['es'] },
        rolldownOptions: { checks: { bundlerTimings: false }, output: { minify: true } },
      },
    },
    ...NODE_ENVIRONMENTS,
  },
  test: {
    include: ['src/**/*.test.ts', 'e2e/**/*.test.ts'],
    // Many tests mostly wait for a peer, so there are more workers than cores.
    maxWorkers: '150%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
