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

  test("says what decides if its circuit works, and shows each error of the paper's by hand", async () => {
    const { claims, errata } = await loadAudit(paper);
    const statements = [...claims, ...errata];
    expect(statements.some(({ core }) => core)).toBe(true);
    expect(errata.filter(({ cause }) => !cause)).toEqual([]);
    expect(statements.filter(({ cause, byHand }) => cause === 'paper' && !byHand)).toEqual([]);
  });
});
