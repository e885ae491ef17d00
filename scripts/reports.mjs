// Writes reports/ afresh. Each script in scripts/reports writes its own pages; name some to run only those.
import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const folder = fileURLToPath(new URL('../reports', import.meta.url));
const chosen = process.argv.slice(2).map((name) => `${name}.mjs`);

if (chosen.length === 0) rmSync(folder, { recursive: true, force: true });
mkdirSync(folder, { recursive: true });
for (const script of chosen.length > 0 ? chosen : readdirSync(new URL('reports', import.meta.url)).sort()) {
  const { default: write } = await import(`./reports/${script}`);
  await write(folder);
}
