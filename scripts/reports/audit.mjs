// Writes the audit: a page for each paper, and an index.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { internals } from '../internals.mjs';

const MODULES = ['study/audit/audit', 'study/audit/papers', 'report/audit/audit', 'report/writers/markdown'];

export default async (reports) => {
  const { auditPapers, listPapers, overviewDocument, paperDocument, renderMarkdown } = await internals(
    ...MODULES,
  );
  const report = await auditPapers(listPapers());
  const folder = join(reports, 'audit');
  const pageOf = ({ key }) => `${key}.md`;
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  writeFileSync(join(folder, 'README.md'), renderMarkdown(overviewDocument(report, pageOf)));
  for (const audit of report.papers)
    writeFileSync(join(folder, pageOf(audit.paper)), renderMarkdown(paperDocument(audit)));
};
