// The one list of the files that a run read. The guard on outputs, shards and journals all go by it.

import { AsyncLocalStorage } from 'node:async_hooks';
import { resolve } from 'node:path';

type Listener = (file: string) => void;

interface Watch {
  readonly files: Set<string>;
  readonly onRead?: Listener;
  readonly outer?: Watch;
}

const current = new AsyncLocalStorage<Watch | undefined>();

/** Puts a file on the list. `readBytes` and its kin do so; a file that an outside program or a cache stood in for needs this call. */
export function noteRead(file: string): void {
  const path = resolve(file);
  for (let watch = current.getStore(); watch && !watch.files.has(path); watch = watch.outer) {
    watch.files.add(path);
    watch.onRead?.(path);
  }
}

/** Runs `work` with a list of its own. Its files go on the lists of its callers too. */
export function watchingInputs<T>(work: () => T, onRead?: Listener): T {
  return current.run({ files: new Set(), onRead, outer: current.getStore() }, work);
}

/** Runs `work` with no list, for files that are only looked through. */
export const withoutNoting = <T>(work: () => T): T => current.run(undefined, work);

/** The full paths on the list so far. */
export const filesRead = (): string[] => [...(current.getStore()?.files ?? [])];

/** Loads once, for many callers. Each of them gets the files of that load on its list. */
export function loadOnce<T>(load: () => Promise<T>): () => Promise<T> {
  const files: string[] = [];
  let loaded: Promise<T> | undefined;
  return () => {
    loaded ??= watchingInputs(load, (file) => files.push(file));
    return loaded.finally(() => files.forEach(noteRead));
  };
}
