import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { CLI, folderWith, ROOT } from './support/cli.ts';

// A page runs from top to bottom in a folder of its own. A block whose first line ends in file=NAME is saved
// there. In a console block each "$ " line is run, and what follows is its output, with "..." for any text.
// A command must exit 0 unless it ends in "# exits N". UPDATE_DOCS=1 rewrites the outputs that have no "...".
const BLOCK = /^```(\w+)(?: file=(\S+))?\n(.*?)^```$/gms;
const pages = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(join(ROOT, page), 'utf8');

function pattern(shown) {
  const parts = shown.trim().split(/\s*\.\.\.\s*/);
  return new RegExp(
    `^\\s*${parts.map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('[^]*')}\\s*$`,
  );
}

test.each(pages.filter((page) => textOf(page).includes('```console')))(
  'the examples of %s run as shown',
  (page) => {
    const tools = folderWith({
      rnsgate: `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n`,
      npx: `#!/bin/sh\ntool=$1; shift; exec "${ROOT}/node_modules/.bin/$tool" "$@"\n`,
    });
    for (const tool of readdirSync(tools)) chmodSync(join(tools, tool), 0o755);
    const cwd = folderWith({ 'node_modules/.keep': '' });
    symlinkSync(ROOT, join(cwd, 'node_modules/rnsgate'));
    symlinkSync(join(ROOT, 'node_modules/vitest'), join(cwd, 'node_modules/vitest'));
    const env = { ...process.env, PATH: tools + delimiter + process.env.PATH, NO_COLOR: '1' };

    let updated = textOf(page);
    for (const [, language, file, body] of textOf(page).matchAll(BLOCK)) {
      if (file) writeFileSync(join(cwd, file), body);
      if (language !== 'console') continue;
      for (const [whole, command, shown] of body.matchAll(/^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)/gm)) {
        const { status, stdout, stderr } = spawnSync('bash', ['-o', 'pipefail', '-c', command], {
          cwd,
          env,
          encoding: 'utf8',
        });
        expect(status, `${command}\n${stderr}${stdout}`).toBe(
          Number(/# exits (\d)$/.exec(command)?.[1] ?? 0),
        );
        if (process.env.UPDATE_DOCS && !shown.includes('...'))
          updated = updated.replace(whole, () => `$ ${command}\n${stderr}${stdout}`);
        else expect(stderr + stdout, command).toMatch(pattern(shown));
      }
    }
    if (process.env.UPDATE_DOCS) writeFileSync(join(ROOT, page), updated);
  },
);

test.each(pages)('the links of %s lead to files', (page) => {
  const targets = [...textOf(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) =>
    join(ROOT, page, '..', target),
  );
  expect(targets.filter((target) => !existsSync(target))).toEqual([]);
});
