import { descriptionDocument } from '../../report/description.ts';
import { describeDesign } from '../../study/describe.ts';
import { type Command, defineCommand, EXIT } from '../command.ts';
import { designOptions } from '../options/design.ts';
import { outputOptions } from '../options/output.ts';
import { emit, openDesign } from '../steps.ts';

export const describe: Command = defineCommand({
  usage: 'describe <design>',
  summary: "Give a design's source, parameters, moduli, ports and blocks",
  options: { ...designOptions, ...outputOptions },
  examples: [['describe reverse/majd:n=4,k=-1', 'With the legal range of each parameter']],
  async run([text], values) {
    const description = describeDesign((await openDesign(text, values)).design);
    await emit({ record: description, document: () => descriptionDocument(description) }, values);
    return EXIT.done;
  },
});
