import type { Command } from '../command.ts';
import { audit } from './audit.ts';
import { compare } from './compare.ts';
import { describe } from './describe.ts';
import { draw } from './draw.ts';
import { explore } from './explore.ts';
import { exportCommand } from './export.ts';
import { list } from './list.ts';
import { area, power, report, timing, verify } from './measure.ts';
import { merge } from './merge.ts';
import { sim } from './sim.ts';
import { zones } from './zones.ts';

/** In the order of the help. */
export const COMMANDS: readonly Command[] = [
  list,
  describe,
  report,
  area,
  timing,
  power,
  verify,
  sim,
  zones,
  exportCommand,
  draw,
  compare,
  audit,
  explore,
  merge,
];
