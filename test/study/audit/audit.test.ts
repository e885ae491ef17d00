import { describe, expect, test } from 'vitest';
import { defineCircuit, specs } from '../../../src/index.ts';
import { overviewDocument, paperDocument } from '../../../src/report/audit/audit.ts';
import { outcomeOf } from '../../../src/report/audit/claims.ts';
import { renderText } from '../../../src/report/writers/text.ts';
import { auditPapers, judgeAudit } from '../../../src/study/audit/audit.ts';
import { findPaper } from '../../../src/study/audit/papers.ts';
import { standingOf } from '../../../src/study/audit/standing.ts';
import { consensus, judgeFigure, judgeRatio, roundLike, worst } from '../../../src/study/audit/verdicts.ts';
import { Workbench } from '../../../src/study/audit/workbench.ts';
import { InputError } from '../../../src/support/errors.ts';
import { json, refusal } from '../../support/cli.ts';
import { unitGate } from '../../support/netlists.ts';

const RIPPLE = 'adder/binary:width=4,8,adder=ripple';

async function judge(claim, variants) {
  const claims = [{ source: 'Table 1', says: 'So it is.', ...claim }];
  return (await judgeAudit({ examples: [], claims, errata: [], variants }, [unitGate])).claims[0];
}

async function run(example) {
  return (await judgeAudit({ examples: [example], claims: [], errata: [] }, [])).examples[0];
}

describe('the rules', () => {
  test.each([
    [10, 10, undefined, 'holds'],
    [0.3, 0.1 + 0.2, undefined, 'holds'],
    [1000, 1001, undefined, 'differs'],
    [10, 10, 'at most', 'holds'],
    [10, 11, 'at most', 'fails'],
    [10, 11, 'at least', 'holds'],
    [10, 9, 'at least', 'fails'],
  ])('a figure of %s, measured as %s (%s), %s', (claimed, measured, bound, verdict) => {
    expect(judgeFigure(claimed, measured, bound)).toBe(verdict);
  });

  test.each([
    [0.5, 0.3, 'differs'],
    [0.5, 0.525, 'holds'],
    [0.5, 0.53, 'differs'],
    [0.5, 1, 'fails'],
    [0.99, 1.01, 'fails'],
    [3.66, 7.05, 'differs'],
    [2, 1.5, 'differs'],
    [2, 0.9, 'fails'],
    [1, 1.04, 'holds'],
    [1, 0.5, 'differs'],
    ['lower', 0.99, 'holds'],
    ['lower', 1, 'fails'],
    ['higher', 1.01, 'holds'],
    ['higher', 0.5, 'fails'],
  ])('a ratio of %s, measured as %s, %s', (claimed, measured, verdict) => {
    expect(judgeRatio(claimed, measured)).toBe(verdict);
  });

  test('a ratio that is claimed as a bound holds however far inside it', () => {
    expect([0.3, 0.6].map((ratio) => judgeRatio(0.5, ratio, 'at most'))).toEqual(['holds', 'differs']);
  });

  test('a printed figure is met to its last digit', () => {
    expect([roundLike(52.6, 52.59), roundLike(1.01, 1.005), roundLike(15, 16.67)]).toEqual([52.6, 1.01, 17]);
  });

  test('cases that disagree differ, but one broken bound fails', () => {
    const mixed = ['holds', 'fails'];
    expect([consensus(mixed), consensus(['fails', 'fails']), worst(mixed)]).toEqual([
      'differs',
      'fails',
      'fails',
    ]);
  });
});

describe('claims', () => {
  test('a formula is set beside the netlist at each size', async () => {
    // A half adder, then full adders.
    const figure = { kind: 'figure', design: RIPPLE, measure: 'area' };
    expect((await judge({ ...figure, claimed: ({ width }) => 7 * width - 4 })).verdict).toBe('holds');
    expect(outcomeOf(await judge({ ...figure, claimed: [24, 40] }))).toBe(
      'differs by +30.0% (differs in 1, holds in 1 of 2 cases)',
    );
    const inAdders = await judge({ ...figure, library: 'full-adder', claimed: ({ width }) => width });
    expect(inAdders.cases.map(({ measured }) => measured)).toEqual([3.5, 7.5]);
  });

  test('a ratio is tried with ripple and with prefix adders, unless the designs have chosen', async () => {
    const relative = { kind: 'relative', baseline: RIPPLE, measure: 'delay', claimed: 'lower' };
    const open = await judge({ ...relative, design: 'adder/binary:width=4,8' });
    expect(open.verdict).toBe('differs');
    expect(open.settings.map(({ adder, verdict }) => [adder, verdict])).toEqual([
      ['ripple', 'fails'],
      ['sklansky', 'holds'],
    ]);
    expect((await judge({ ...relative, design: RIPPLE })).settings).toHaveLength(1);
  });

  test('a variant is simulated, and an equation tried in integers', async () => {
    const carryless = defineCircuit({
      id: 'adder/carryless',
      spec: () => specs.add(2),
      build: (c, { a, b }) => ({ y: [...c.xor(a, b), 0] }),
    });
    const netlist = await judge({ kind: 'circuit', design: 'adder/carryless' }, [carryless]);
    const equation = await judge({
      kind: 'equation',
      over: { a: 4, b: 4 },
      printed: ({ a, b }) => a ^ b,
      right: ({ a, b }) => a + b,
    });
    // Nine pairs have no bit in common.
    expect(netlist).toMatchObject({
      verdict: 'fails',
      cases: [{ verification: { failures: '7', vectors: '16' } }],
    });
    expect(equation).toMatchObject({
      verdict: 'fails',
      failures: 7,
      tried: 16,
      counterexample: { printed: 0n, right: 2n },
    });
  });

  test('data that makes no sense gives no verdict', async () => {
    const figure = { kind: 'figure', design: RIPPLE, measure: 'area', claimed: 1 };
    await expect(judge({ ...figure, claimed: [1] })).rejects.toThrow('1 figures');
    await expect(judge({ ...figure, measure: ({ figures }) => figures.luts })).rejects.toThrow('undefined');
    await expect(run({ design: 'adder/binary', inputs: { a: 1 }, outputs: { y: 1 } })).rejects.toThrow(
      'input b',
    );
  });

  test('blocks are counted side by side and in series', async () => {
    const tree = await new Workbench().measured('forward/alia-martinelli:width=8,m=3,adder=ripple');
    expect([tree.blocks(/madd.*/), tree.blocksInSeries(/madd.*/), tree.blocks('madd')]).toEqual([7, 3, 1]);
    const chain = await new Workbench().measured('adder/binary:width=8,adder=ripple');
    expect([chain.count('FA'), chain.longestPath(({ type }) => (type === 'FA' ? 2 : 1))]).toEqual([7, 15]);
  });
});

describe('causes', () => {
  const wrong = { kind: 'equation', over: { a: 2 }, printed: () => 0n, right: ({ a }) => a };

  test("only the paper's own error is said to fail, and the verdict in JSON is the same", async () => {
    const theirs = await judge({ ...wrong, cause: 'paper', byHand: '1 gives 0.' });
    const ours = await judge({ ...wrong, cause: 'our-copy' });
    expect([theirs.verdict, ours.verdict]).toEqual(['fails', 'fails']);
    expect(outcomeOf(theirs)).toMatch(/^fails in 1 of 2/);
    expect(outcomeOf(ours)).toMatch(/^not met in 1 of 2/);
  });

  test('in doubt the cause is ours, and what holds has none', async () => {
    expect((await judge(wrong)).cause).toBe('our-reconstruction');
    const right = await judge({ ...wrong, printed: ({ a }) => a, cause: 'misprint', headline: 'Wrong.' });
    expect([right.cause, right.headline]).toEqual([undefined, undefined]);
  });

  test('nothing is laid on a paper without a counterexample', async () => {
    await expect(judge({ ...wrong, cause: 'paper' })).rejects.toThrow('no counterexample');
  });

  test.each([
    [[undefined], 'yes'],
    [[undefined, 'misprint'], 'but for misprints'],
    [['misprint', 'our-copy'], 'as we read it'],
    [[], 'as we read it'],
    [[undefined, 'paper'], 'in part'],
    [['paper'], 'no'],
  ])('a circuit whose statements have the causes %j works as printed: %s', (causes, standing) => {
    const statements = [{ cause: 'paper' }, ...causes.map((cause) => ({ cause, core: true }))];
    expect(standingOf(statements)).toBe(standing);
  });
});

describe('examples', () => {
  test("are the paper's only if it has those very values", async () => {
    const example = { design: 'adder/binary:width=2', inputs: { a: 1, b: 2 }, outputs: { y: 3 } };
    const origins = [];
    for (const more of [{}, { source: 'Example 1' }, { source: 'Example 1', corrected: 'It has 4.' }])
      origins.push((await run({ ...example, ...more })).origin);
    expect(origins).toEqual(['ours', 'paper', 'ours']);
  });

  test('a wrong inner word fails', async () => {
    const example = { design: 'reverse/akama:n=2', inputs: { x: 12345 } };
    expect((await run({ ...example, outputs: { Z: 48 } })).verdict).toBe('holds');
    expect(await run({ ...example, outputs: { x: 12345, Z: 49 } })).toMatchObject({
      verdict: 'fails',
      actual: { Z: [48n] },
    });
  });

  test('a clocked design is read at its latency, or cycle by cycle', async () => {
    const example = { design: 'forward/capocelli:width=4,m=7,serial=true', inputs: { x: 10 } };
    expect((await run({ ...example, outputs: { y: 3 } })).verdict).toBe('holds');
    expect((await run({ ...example, outputs: { y: [0, undefined, 3] } })).verdict).toBe('holds');
    expect((await run({ ...example, outputs: { y: [3, undefined, 3] } })).verdict).toBe('fails');
  });
});

describe('papers', () => {
  test('are found by key, by its start or by a circuit', () => {
    for (const name of ['MAJD-converter', 'majd', 'reverse/molahosseini-crt2'])
      expect(findPaper(name).key).toBe('majd-converter');
    expect(() => findPaper('bi')).toThrow(InputError);
  });

  test("Agbedemnab's detector fails as printed, and the page gives a pair that shows it", async () => {
    const { papers } = await auditPapers([findPaper('agbedemnab')], { libraries: ['unit-gate'] });
    const { operands, actual } = papers[0].errata[0].cases[0].verification.counterexample;
    expect(actual.overflow).toBe(operands.a + operands.b >= 60n ? 0n : 1n);
    const [page, index] = [paperDocument(papers[0]), overviewDocument({ papers })].map((document) =>
      renderText(document).replace(/\s+/g, ' '),
    );
    expect(page).toContain(`counterexample: a=${operands.a}, b=${operands.b}`);
    expect(papers[0].worksAsPrinted).toBe('no');
    for (const text of [page, index]) expect(text).toMatch(/model-labelled/);
    for (const text of [page, index]) expect(text).toContain('Eq. (13) misses overflows');
  });

  test("a paper's mistake is a result, and an unknown paper is refused", () => {
    const [{ verification }] = json('audit akama').papers[0].errata[0].cases;
    expect(verification).toMatchObject({ failures: '64000', counterexample: { actual: { x: '39171' } } });
    expect(refusal('audit mjad-converter')).toContain('Did you mean majd-converter?');
  });
});
