import { withAdderLog } from '../blocks/sums/adder-log.ts';
import { drawDesign } from '../report/drawing.ts';
import { drawingSvg } from '../report/pictures/graphviz.ts';
import { svgFile } from '../report/writers/svg.ts';
import type { Host } from './host.ts';
import { openDesign } from './open.ts';
import type { drawOptions } from './options/export.ts';
import type { SettingsOf } from './options/kinds.ts';

export async function draw(
  text: string,
  format: 'svg' | 'dot',
  settings: SettingsOf<typeof drawOptions>,
  host: Host,
): Promise<string> {
  const { view, block, color: colouring, seed } = settings;
  const open = () => openDesign(text, settings, host);
  const [{ design, library }, adders] = view === 'dots' ? await withAdderLog(open) : [await open(), []];
  const dot = await drawDesign(design, library, { view, block, colouring, seed, adders, warn: host.warn });
  return format === 'dot' ? dot : svgFile(await drawingSvg(dot));
}
