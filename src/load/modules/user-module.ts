import { realpathSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type { Circuit } from '../../circuit/circuit.ts';
import { InputError } from '../../support/errors.ts';
import { fileError } from '../../support/files.ts';
import { noteModule, watchImports } from './imports.ts';

/** The modules loaded so far: the name that the user gave for each URL. */
const loaded = new Map<string, string>();

export const isModuleFile = (file: string): boolean => /\.(mjs|js|cjs)$/i.test(file);

/** Runs a user's circuit module. Its circuit is its default export, or its only one. */
export async function loadUserCircuit(file: string): Promise<Circuit> {
  let url: string;
  try {
    url = pathToFileURL(realpathSync(file)).href;
  } catch (error) {
    throw fileError(error, file);
  }
  watchImports();
  loaded.set(url, file);

  const exported: Record<string, unknown> = await import(url).catch(async (error: unknown) => {
    const line = error instanceof SyntaxError ? await syntaxErrorLine(file) : undefined;
    throw (
      blameUserModule(error) ?? new InputError(`it cannot be loaded: ${firstLine(error)}`, { file, line })
    );
  });
  noteModule(url);
  const circuits = (isCircuit(exported.default) ? [exported.default] : Object.values(exported)).filter(
    isCircuit,
  );
  if (circuits.length === 1) return circuits[0];
  throw new InputError(
    `it exports ${circuits.length} circuits. Write export default defineCircuit({ ... }).`,
    { file },
  );
}

/** If an error arose in a user's module, the same error with the place in that module. */
export function blameUserModule(error: unknown): InputError | undefined {
  for (const frame of String((error as Error)?.stack)
    .split('\n')
    .slice(1)) {
    for (const [url, file] of loaded) {
      const at = frame.indexOf(`${url}:`);
      if (at >= 0)
        return new InputError(firstLine(error), {
          file,
          line: Number.parseInt(frame.slice(at + url.length + 1), 10),
        });
    }
  }
  return undefined;
}

const firstLine = (error: unknown): string =>
  (error instanceof Error ? error.message : String(error)).split('\n')[0];

export function isCircuit(value: unknown): value is Circuit {
  const { spec, build, parameters } = (value ?? {}) as Partial<Circuit>;
  return typeof spec === 'function' && typeof build === 'function' && typeof parameters === 'object';
}

/** Node gives `import()` no line for a syntax error, but its checker prints one. */
async function syntaxErrorLine(file: string): Promise<number | undefined> {
  const { spawnSync } = await import('node:child_process');
  const { stderr } = spawnSync(process.execPath, ['--check', realpathSync(file)], { encoding: 'utf8' });
  return Number(/:(\d+)\n/.exec(stderr)?.[1]) || undefined;
}
