// Bundles the package into dist/. Node takes over a millisecond to load a module, however small, so what every
// command needs goes into few chunks. Only what is imported with `import()` stays apart.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));
const { dependencies, optionalDependencies, peerDependencies, devDependencies } = JSON.parse(
  readFileSync(join(root, 'package.json'), 'utf8'),
);

/** The small packages that every command loads. Their licences go with them. */
const BUNDLED = ['fastest-levenshtein', 'jsonc-parser', 'tinyqueue', 'yargs-parser'];
const packages = Object.keys({
  ...dependencies,
  ...optionalDependencies,
  ...peerDependencies,
  ...devDependencies,
});

const common = {
  absWorkingDir: root,
  outdir: 'dist',
  bundle: true,
  format: 'esm',
  platform: 'node',
  target: 'node26',
  mainFields: ['module', 'main'],
  external: packages.filter((name) => !BUNDLED.includes(name)),
  alias: { rnsgate: './src/index.ts' },
  logLevel: 'warning',
};

/** The files that a module loads before it runs. */
async function filesBehind(entry) {
  const { metafile } = await build({ ...common, entryPoints: [entry], write: false, metafile: true });
  const files = new Set([entry]);
  for (const file of files) {
    for (const { path, kind, external } of metafile.inputs[file].imports) {
      if (kind === 'import-statement' && !external) files.add(path);
    }
  }
  return new Set([...files].map((file) => join(root, file)));
}

// esbuild cuts a chunk wherever two entries need different files. So each file outside the core imports all of it.
const CORE = 'src/cli/run.ts';
const core = await filesBehind(CORE);
const keepCoreWhole = {
  name: 'keep the core whole',
  setup({ onLoad }) {
    onLoad({ filter: /\.ts$/ }, ({ path }) => {
      if (core.has(path)) return undefined;
      return {
        contents: `${readFileSync(path, 'utf8')}\nimport ${JSON.stringify(join(root, CORE))};`,
        loader: 'ts',
      };
    });
  },
};

rmSync(join(root, 'dist'), { recursive: true, force: true });
await build({
  ...common,
  entryPoints: {
    index: 'src/index.ts',
    analysis: 'src/analysis.ts',
    testing: 'src/testing.ts',
    cli: 'src/cli/main.ts',
    worker: 'src/worker.ts',
  },
  splitting: true,
  plugins: [keepCoreWhole],
});

const licences = BUNDLED.map((name) => {
  const folder = join(root, 'node_modules', name);
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  return `${name}\n\n${readFileSync(join(folder, file), 'utf8').trim()}\n`;
});
writeFileSync(join(root, 'dist/THIRD-PARTY-LICENSES.txt'), licences.join('\n\n'));

if (process.argv.includes('--types')) {
  const typescript = dirname(createRequire(import.meta.url).resolve('typescript/package.json'));
  execFileSync(process.execPath, [join(typescript, 'bin/tsc'), '--emitDeclarationOnly'], {
    cwd: root,
    stdio: 'inherit',
  });
}
