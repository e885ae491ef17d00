import adders from './beaumont-smith.ts';
import multiplier from './booth8.ts';
import charantej from './charantej.ts';
import gbolagade from './gbolagade.ts';

export default [charantej, gbolagade, multiplier, ...adders];
