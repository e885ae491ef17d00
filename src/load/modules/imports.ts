import { createRequire, register } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { noteRead } from '../../support/inputs.ts';
import { packageFile } from '../../support/package-files.ts';

/** Lets a module import `rnsgate` from a folder where it is not installed, always gives it this copy, and tells what else it imports. */
const RESOLVE_HOOK = `
  let given;
  export const initialize = (data) => { given = data; };
  export async function resolve(name, context, next) {
    if (name === 'rnsgate') return next(given.own, context);
    const found = await next(name, context);
    if (found.url.startsWith('file:')) given.port.postMessage([context.parentURL, found.url]);
    return found;
  }`;

let reports: MessagePort | undefined;
/** Node resolves a module's imports only once, so they are kept. */
const imports = new Map<string, string[]>();

export function watchImports(): void {
  if (reports) return;
  const { port1, port2: port } = new MessageChannel();
  reports = port1;
  const data = { own: pathToFileURL(packageFile('dist', 'index.js')).href, port };
  register(`data:text/javascript,${encodeURIComponent(RESOLVE_HOOK)}`, { data, transferList: [port] });
}

/** Puts a module that has been imported on the list of inputs, with all that it imports or requires. */
export function noteModule(url: string): void {
  for (let report = reports && receiveMessageOnPort(reports); report; ) {
    const [parent, child] = report.message as [string, string];
    imports.set(parent, [...(imports.get(parent) ?? []), child]);
    report = receiveMessageOnPort(reports as MessagePort);
  }
  const { cache } = createRequire(import.meta.url);
  const urls = new Set([url]);
  for (const each of urls) {
    const file = fileURLToPath(each);
    noteRead(file);
    const required = cache[file]?.children.map(({ filename }) => pathToFileURL(filename).href) ?? [];
    for (const child of [...(imports.get(each) ?? []), ...required]) urls.add(child);
  }
}
