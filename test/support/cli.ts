import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const CLI = join(ROOT, 'dist/cli.js');

/** Runs the built command line. A string is split at its spaces. */
export function rnsgate(args, options = {}) {
  const list = typeof args === 'string' ? args.split(' ') : args;
  return spawnSync(process.execPath, [CLI, ...list], { encoding: 'utf8', maxBuffer: 2 ** 30, ...options });
}

/** The standard output of a command that must succeed. */
export function output(args, options) {
  const { status, stdout, stderr } = rnsgate(args, options);
  expect(status, stderr).toBe(0);
  return stdout;
}

export function json(args, options) {
  return JSON.parse(
    output([...(typeof args === 'string' ? args.split(' ') : args), '--format', 'json'], options),
  );
}

/** The message of a command that must be refused: exit 2, and one line on standard error. */
export function refusal(args, options) {
  const { status, stdout, stderr } = rnsgate(args, options);
  expect({ status, stdout, lines: stderr.trimEnd().split('\n').length }, stderr).toEqual({
    status: 2,
    stdout: '',
    lines: 1,
  });
  return stderr;
}

/** A folder with these files, removed when the test ends. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'rnsgate-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}
