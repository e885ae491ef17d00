import { oneOf, text } from './kinds.ts';

export const CHOICES = ['area-delay', 'area', 'delay', 'energy', 'energy-delay'] as const;

/** What to do with the best design of an exploration. */
export const choiceOptions = {
  export: text("Write the chosen RNS design's Verilog, testbench and SDC to this folder"),
  choose: oneOf('choose', 'What the exported design is least in', CHOICES),
} as const;
