import { type Command, defineCommand, EXIT } from '../command.ts';
import { repeatable } from '../options/kinds.ts';
import { outputOptions } from '../options/output.ts';
import { runOptions, runSettings } from '../options/run.ts';
import { checkOutput } from '../output.ts';
import { emit } from '../steps.ts';

export const audit: Command = defineCommand({
  usage: 'audit [paper]',
  summary: "Rebuild a paper's examples, claims and errata from netlists",
  options: {
    library: {
      ...repeatable('Where to try relative claims, beside unit gates (default cmos130)'),
      alias: 'l',
    },
    ...outputOptions,
    ...runOptions,
  },
  examples: [
    ['audit akama-converter', 'One paper, with the evidence'],
    ['audit', 'The verdicts on every paper'],
  ],
  async run([name], values) {
    checkOutput(values.output, values.library ?? []);
    const { findPaper, listPapers } = await import('../../study/audit/papers.ts');
    const { auditPapers } = await import('../../study/audit/audit.ts');
    const { overviewDocument, paperDocument } = await import('../../report/audit.ts');
    const papers = name === undefined ? listPapers() : [findPaper(name)];
    const report = await auditPapers(papers, { ...runSettings(values), libraries: values.library });
    const document = () => (name === undefined ? overviewDocument(report) : paperDocument(report.papers[0]));
    await emit({ record: report, document }, values);
    // A paper's mistake is a result. A wrong example means that our own circuit is wrong.
    const isSound = report.papers.every(({ examples }) =>
      examples.every(({ verdict }) => verdict === 'holds'),
    );
    return isSound ? EXIT.done : EXIT.wrongCircuit;
  },
});
