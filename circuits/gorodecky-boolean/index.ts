import baselines from './baselines.ts';
import multiplier from './multiplier.ts';
import reducers from './reducers.ts';

export default [...reducers, multiplier, ...baselines];
