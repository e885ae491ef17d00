import { loadLibraries } from '../../design/libraries.ts';
import { comparisonDocument } from '../../report/comparison.ts';
import { compareDesigns } from '../../study/compare.ts';
import { type Command, defineCommand, EXIT } from '../command.ts';
import { designOptions, designSettings } from '../options/design.ts';
import { outputOptions } from '../options/output.ts';
import { runOptions, runSettings } from '../options/run.ts';
import { checkOutput } from '../output.ts';
import { emit, sourcesOf } from '../steps.ts';

export const compare: Command = defineCommand({
  usage: 'compare <designs..>',
  summary: 'Verify and measure several designs, in one table',
  options: { ...designOptions, ...outputOptions, ...runOptions },
  examples: [
    ['compare reverse/majd reverse/molahosseini-crt2', 'A paper against its baseline'],
    ['compare adder/eac:n=4..6,adder=ripple,sklansky', 'A sweep of six designs'],
  ],
  async run(designs, values) {
    checkOutput(values.output, sourcesOf(designs, values));
    const libraries = await loadLibraries(values.library);
    const comparison = await compareDesigns(designs, libraries, {
      ...designSettings(values),
      ...runSettings(values),
    });
    await emit({ record: comparison, document: () => comparisonDocument(comparison) }, values);
    return comparison.results.some(({ verification }) => verification?.status === 'failed')
      ? EXIT.wrongCircuit
      : EXIT.done;
  },
});
