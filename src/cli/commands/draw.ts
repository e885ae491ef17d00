import { drawOptions } from '../../api/options/export.ts';
import { oneOf } from '../../api/options/kinds.ts';
import { InputError } from '../../support/errors.ts';
import { extensionOf } from '../../support/files.ts';
import { type Command, defineCommand, EXIT } from '../command.ts';
import { terminalHost } from '../host.ts';
import { outputOptions } from '../options.ts';
import { chooseFormat, writeTo } from '../output.ts';

const FORMATS = ['svg', 'dot'] as const;
const OTHER_PICTURES = ['.png', '.pdf', '.jpg', '.jpeg', '.eps'];

export const draw: Command = defineCommand({
  usage: 'draw <design>',
  summary: 'Draw a block diagram, a gate schematic, a prefix graph or a dot diagram',
  options: { ...drawOptions, ...outputOptions, format: oneOf('Output format', FORMATS) },
  examples: [
    ['draw reverse/majd:n=4 -o majd.svg', 'The block diagram, with the critical path'],
    ['draw reverse/majd:n=4 --block cpa1 --view gates', 'The gates of one block'],
    ['draw adder/binary:adder=brent-kung --view prefix', 'A prefix graph'],
    ['draw multiplier/binary --view dots --color activity', 'A dot diagram that shows the glitches'],
  ],
  async run([source], values) {
    if (values.format === undefined && OTHER_PICTURES.includes(extensionOf(values.output ?? ''))) {
      throw new InputError('draw writes SVG or DOT. End the name in .svg or .dot, and convert that.', {
        file: values.output,
      });
    }
    const { draw } = await import('../../api/draw.ts');
    const picture = await draw(source, chooseFormat(FORMATS, values), values, terminalHost(values));
    await writeTo(values.output, (output) => output.write(picture));
    return EXIT.done;
  },
});
