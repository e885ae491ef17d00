import { FORMATS } from '../../report/render.ts';
import { oneOf, text, wholeNumber } from './kinds.ts';

export const outputOptions = {
  format: oneOf('format', 'Output format', FORMATS),
  output: { ...text('Write to this file; its name implies the format'), alias: 'o' },
} as const;

export const depthOption = {
  depth: wholeNumber('depth', 'How many levels of blocks to show (default 2)', 1, 256),
} as const;
