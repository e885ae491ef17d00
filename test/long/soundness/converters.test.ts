import { test } from 'vitest';
import { loadDesign } from '../../../src/load/design.ts';
import { expectSound } from '../../support/mutants.ts';

test.each([
  'forward/auto:moduli=7,8,9',
  'reverse/piestrak:n=3',
  'reverse/piestrak:n=3,stages=2',
  'reverse/majd:n=2',
  'reverse/akama:n=2',
  'reverse/bi:n=4',
  'reverse/cardarilli:moduli=3,5,7',
  'reverse/auto:moduli=7,8,9,signed=true',
  'compare/bi:n=2',
  'sign/auto:moduli=7,8,9',
])('no wrong mutant of %s is proved', async (text) => expectSound(await loadDesign(text)));
