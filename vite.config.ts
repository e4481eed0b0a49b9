import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { brotliCompress, gzipSync } from 'node:zlib';
import zopfli from '@gfx/zopfli';
import { defineConfig, type Plugin } from 'vitest/config';

/** Vite's list of licences leaves out what only the worker bundles. */
const WORKER_LIBRARIES = ['@noble/ciphers', 'get-east-asian-width', 'idb', 'valibot'];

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

/** The page's first load is worth seconds of the build: Zopfli's gzip is 4% smaller than zlib's, and Brotli 15%. */
const FIRST_LOAD = /^assets\/(?:terminal|worker)-/;

async function compress(path: string, isFirstLoad: boolean): Promise<void> {
  const plain = readFileSync(path);
  const brotli = isFirstLoad ? promisify(brotliCompress)(plain) : undefined;
  writeFileSync(
    `${path}.gz`,
    isFirstLoad ? await zopfli.gzipAsync(plain, { numiterations: 1 }) : gzipSync(plain, { level: 9 }),
  );
  if (brotli) writeFileSync(`${path}.br`, await brotli);
}

/** The gateway serves these in place of the plain files. */
const compressed: Plugin = {
  name: 'compressed',
  applyToEnvironment: ({ config }) => config.consumer === 'client',
  async writeBundle({ dir = '' }, bundle) {
    // A page may have loaded widget.js under another URL, and would then run it twice.
    for (const file of Object.values(bundle))
      if (file.type === 'chunk' && file.imports.includes('widget.js')) this.error(`${file.fileName} imports widget.js`);
    const names = Object.keys(bundle).filter((name) => /\.(?:js|ttf)$/.test(name));
    await Promise.all(names.map((name) => compress(join(dir, name), FIRST_LOAD.test(name))));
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

/** Importing from these does nothing by itself, so the page takes only what it uses, and not the worker's device again. */
const PURE_FOLDERS = /\/src\/(?:bytes|coax|sna|ebcdic|tunnel|datastream|scs|device|session|settings)\//;

/** The entries, and what the page reaches by imports but needs only for printing. */
const NOT_IN_FIRST_FILE =
  /\/src\/(?:widget\/(?!define)|worker\/(?:worker|whole)\.ts|sna\/(?:piu|codes)|ebcdic\/(?:tables|CodePage))/;

const BANNERS: Readonly<Record<string, string>> = { cli: '#!/usr/bin/env node', react: "'use client';" };

export default defineConfig({
  // Relative, so that the widget finds its fonts from any page and behind any path.
  base: './',
  builder: {},
  worker: {
    format: 'es',
    plugins: () => [workerFiles(), headlessInWorker],
    rolldownOptions: { treeshake: { moduleSideEffects: [{ test: PURE_FOLDERS, sideEffects: false }] } },
  },
  plugins: [workerLicences, compressed],
  environments: {
    client: {
      build: {
        outDir: 'dist/web',
        assetsInlineLimit: 0,
        license: { fileName: 'licenses.md' },
        chunkSizeWarningLimit: 1000,
        rolldownOptions: {
          input: { widget: 'src/widget/widget.ts', bundled: 'src/widget/bundled.ts', page: 'src/widget/page.ts' },
          preserveEntrySignatures: 'allow-extension',
          checks: { bundlerTimings: false },
          treeshake: { moduleSideEffects: [{ test: PURE_FOLDERS, sideEffects: false }] },
          output: {
            entryFileNames: '[name].js',
            // What the first load shares with later ones compresses better in one file than in a dozen.
            codeSplitting: {
              includeDependenciesRecursively: false,
              groups: [{ name: 'terminal', tags: ['$initial'], test: (id) => !NOT_IN_FIRST_FILE.test(id) }],
            },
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
        rolldownOptions: { input: { admin: 'src/admin/main.tsx' }, output: { entryFileNames: '[name].js' } },
      },
    },
    ssr: {
      build: {
        outDir: 'dist/node',
        target: 'node20',
        copyPublicDir: false,
        rolldownOptions: {
          input: {
            cli: 'src/cli/main.ts',
            index: 'src/node/index.ts',
            react: 'src/react/index.ts',
            playwright: 'src/playwright/index.ts',
            element: 'src/widget/element.ts',
          },
          output: {
            chunkFileNames: '[name]-[hash].js',
            banner: ({ isEntry, name }) => (isEntry && BANNERS[name]) || '',
          },
        },
      },
    },
  },
  test: {
    include: ['src/**/*.test.ts', 'e2e/**/*.test.ts'],
    // Many tests mostly wait for a peer, so there are more workers than cores.
    maxWorkers: '150%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
