import baselines from './baselines.ts';
import dajani from './dajani.ts';

export default [dajani, ...baselines];
