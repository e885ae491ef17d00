import { expect, test } from 'vitest';
import { loadLibraries } from '../../src/load/libraries/libraries.ts';
import { judgeAudit } from '../../src/study/audit/audit.ts';
import { listPapers, loadAudit } from '../../src/study/audit/papers.ts';

// A statement without a cause gets one by default when it ceases to hold. Then it needs reading against the paper.
test.each(listPapers().map((paper) => [paper.key, paper]))(
  'what %s gives no cause for holds',
  async (_, paper) => {
    const audit = await loadAudit(paper);
    const claims = audit.claims.filter(({ cause }) => !cause);
    const libraries = await loadLibraries(['unit-gate', 'cmos130']);
    const found = await judgeAudit({ ...audit, claims, errata: [], examples: [] }, libraries);
    expect(found.claims.filter(({ verdict }) => verdict !== 'holds').map(({ says }) => says)).toEqual([]);
  },
);
