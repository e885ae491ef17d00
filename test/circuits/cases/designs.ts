import { loadDesign } from '../../../src/load/design.ts';
import { expandSweep } from '../../../src/load/sweep.ts';
import { designText } from './index.ts';

/** The designs that sweeps of one circuit name. */
export async function* designs(id, texts, extra = '') {
  for (const text of texts)
    for (const each of await expandSweep(designText(id, text, extra))) yield loadDesign(each);
}
