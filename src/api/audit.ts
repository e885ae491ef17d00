import { overviewDocument, paperDocument } from '../report/audit/audit.ts';
import { type AuditReport, auditPapers } from '../study/audit/audit.ts';
import { findPaper, listPapers } from '../study/audit/papers.ts';
import { type Answer, type Host, runningOf } from './host.ts';
import type { DesignSettings, RunSettings } from './options/design.ts';

/** Audits one paper, or without a name all of them. */
export async function audit(
  name: string | undefined,
  settings: RunSettings & Pick<DesignSettings, 'library'>,
  host: Host,
): Promise<Answer<AuditReport>> {
  host.reading(settings.library ?? []);
  const papers = name === undefined ? listPapers() : [findPaper(name)];
  const record = await auditPapers(papers, { ...runningOf(settings, host), libraries: settings.library });
  return {
    record,
    document: () => (name === undefined ? overviewDocument(record) : paperDocument(record.papers[0])),
    // A paper's mistake is a result. A wrong example means that our own circuit is wrong.
    failed: record.papers.some(({ examples }) => examples.some(({ verdict }) => verdict !== 'holds')),
  };
}
