// Gives a script modules of src/ that the package does not export.
import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'esbuild';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** All that the modules export. They are named as in `formats/text-file`. */
export async function internals(...modules) {
  // Inside the package, so that the bundle finds its dependencies and data files.
  const outfile = join(ROOT, 'dist', `internals-${randomUUID()}.js`);
  await build({
    absWorkingDir: ROOT,
    stdin: {
      contents: modules.map((name) => `export * from './src/${name}.ts';`).join('\n'),
      resolveDir: ROOT,
    },
    outfile,
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
    alias: { rnsgate: './src/index.ts' },
  });
  return import(pathToFileURL(outfile)).finally(() => rmSync(outfile));
}
