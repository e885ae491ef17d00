import { describe, expect, test } from 'vitest';
import { runExample } from '../../src/study/audit/examples.ts';
import { listPapers, loadAudit } from '../../src/study/audit/papers.ts';
import { Workbench } from '../../src/study/audit/workbench.ts';

describe.each(listPapers().map((paper) => [paper.key, paper]))('%s', (_, paper) => {
  test('gets its worked examples right', async () => {
    const { examples, variants } = await loadAudit(paper);
    const bench = new Workbench(variants);
    expect(examples).not.toHaveLength(0);
    for (const example of examples) {
      const { verdict, actual } = runExample(example, await bench.design(example.design));
      expect({ verdict, actual }, example.design).toEqual({ verdict: 'holds', actual });
    }
  });
});
