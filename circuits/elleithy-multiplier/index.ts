import baselines from './baselines.ts';
import mcsa from './mcsa.ts';
import multipliers from './multipliers.ts';

export default [mcsa, ...multipliers, ...baselines];
