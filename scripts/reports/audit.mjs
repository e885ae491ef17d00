// Writes the audit: a page for each paper, and an index.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('../..', import.meta.url));
const MODULES = ['study/audit/audit', 'study/audit/papers', 'report/audit', 'report/markdown'];

/** The command line makes one document a run, and here one run makes them all. So this bundles its parts. */
async function loadSources() {
  const outfile = join(root, 'dist/audit-pages.js');
  await build({
    absWorkingDir: root,
    stdin: {
      contents: MODULES.map((name) => `export * from './src/${name}.ts';`).join('\n'),
      resolveDir: root,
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

export default async (reports) => {
  const { auditPapers, listPapers, overviewDocument, paperDocument, renderMarkdown } = await loadSources();
  const report = await auditPapers(listPapers());
  const folder = join(reports, 'audit');
  const pageOf = ({ key }) => `${key}.md`;
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  writeFileSync(join(folder, 'README.md'), renderMarkdown(overviewDocument(report, pageOf)));
  for (const audit of report.papers)
    writeFileSync(join(folder, pageOf(audit.paper)), renderMarkdown(paperDocument(audit)));
};
