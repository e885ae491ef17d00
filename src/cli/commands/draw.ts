import { extensionOf } from '../../formats/netlist-file.ts';
import { InputError } from '../../support/errors.ts';
import { type Command, defineCommand, EXIT } from '../command.ts';
import { designOptions } from '../options/design.ts';
import { oneOf, text } from '../options/kinds.ts';
import { outputOptions } from '../options/output.ts';
import { runOptions } from '../options/run.ts';
import { writeTo } from '../output.ts';
import { chooseFormat, openDesign } from '../steps.ts';
import { warn } from '../terminal.ts';

const FORMATS = ['svg', 'dot'] as const;
const OTHER_PICTURES = ['.png', '.pdf', '.jpg', '.jpeg', '.eps'];

export const draw: Command = defineCommand({
  usage: 'draw <design>',
  summary: 'Draw a block diagram, a gate schematic, a prefix graph or a dot diagram',
  options: {
    view: oneOf('view', 'What to draw (default: blocks, or gates if it has none)', [
      'blocks',
      'gates',
      'prefix',
      'dots',
    ]),
    block: text('Draw only this block, such as cpa/row3'),
    color: {
      ...oneOf('color', 'What the colours show (default arrival)', ['arrival', 'activity', 'none']),
      alias: 'colour',
    },
    ...designOptions,
    ...outputOptions,
    format: oneOf('format', 'Output format', FORMATS),
    seed: runOptions.seed,
  },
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
    const { withAdderLog } = await import('../../blocks/adder-log.ts');
    const { drawDesign } = await import('../../report/drawing.ts');
    const { drawingSvg } = await import('../../report/pictures/graphviz.ts');
    const { svgFile } = await import('../../report/svg.ts');
    const { view, block, color: colouring, seed } = values;
    const open = () => openDesign(source, values);
    const [{ design, library }, adders] = view === 'dots' ? await withAdderLog(open) : [await open(), []];
    const dot = await drawDesign(design, library, { view, block, colouring, seed, adders, warn });
    const picture = chooseFormat(FORMATS, values) === 'dot' ? dot : svgFile(await drawingSvg(dot));
    await writeTo(values.output, (output) => output.write(picture));
    return EXIT.done;
  },
});
