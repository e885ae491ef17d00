import { registerHooks } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { noteRead } from '../../support/inputs.ts';
import { packageFile } from '../../support/package-files.ts';

/** What each module imports or requires. Node resolves that only once, so it is kept. */
let imports: Map<string | undefined, string[]> | undefined;

/** Lets a module import `rnsgate` from a folder where it is not installed, always gives it this copy, and notes what else it imports. */
export function watchImports(): void {
  if (imports) return;
  const known = new Map<string | undefined, string[]>();
  const own = pathToFileURL(packageFile('dist', 'index.js')).href;
  imports = known;
  registerHooks({
    resolve(name, context, next) {
      if (name === 'rnsgate') return { url: own, shortCircuit: true };
      const found = next(name, context);
      if (found.url.startsWith('file:')) known.getOrInsert(context.parentURL, []).push(found.url);
      return found;
    },
  });
}

/** Puts a module that has been imported on the list of inputs, with all that it imports or requires. */
export function noteModule(url: string): void {
  const urls = new Set([url]);
  for (const each of urls) {
    noteRead(fileURLToPath(each));
    for (const child of imports?.get(each) ?? []) urls.add(child);
  }
}
