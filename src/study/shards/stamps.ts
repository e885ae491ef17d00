// What a saved outcome depends on beside its job: the build, and the content of the files that were read.

import { readdirSync, readFileSync, statSync } from 'node:fs';
import { relative, sep } from 'node:path';
import { watchingInputs } from '../../support/inputs.ts';
import { packageFile } from '../../support/package-files.ts';
import { digest } from './codec.ts';

/** A digest for each file, by its path from the working folder, which may lie elsewhere on another machine. */
export type Stamps = Readonly<Record<string, string>>;

const BUILD_FOLDERS = ['dist', 'libraries'];

/** Undefined if the file cannot be read, or is a pipe, which gives its content only once. */
export function stampOf(file: string): string | undefined {
  try {
    return statSync(file).isFile() ? digest(readFileSync(file)) : undefined;
  } catch {
    return undefined;
  }
}

/** Each file is stamped as it is read, since it may be edited while a long job runs. */
export async function withStamps<T>(work: () => Promise<T>): Promise<{ result: T; inputs?: Stamps }> {
  const own = BUILD_FOLDERS.map((folder) => packageFile(folder) + sep);
  const stamps = new Map<string, string>();
  const result = await watchingInputs(work, (file) => {
    if (!own.some((folder) => file.startsWith(folder))) stamps.set(relative('', file), stampOf(file) ?? '');
  });
  return { result, inputs: stamps.size > 0 ? Object.fromEntries([...stamps].sort()) : undefined };
}

/** Stands for the code and the bundled libraries. Two builds of one version may differ. */
export function buildStamp(): string {
  const files = BUILD_FOLDERS.flatMap((folder) =>
    readdirSync(packageFile(folder))
      .filter((name) => /\.(js|json|lib)$/.test(name))
      .sort()
      .map((name) => packageFile(folder, name)),
  );
  return digest(files.map(stampOf).join());
}
