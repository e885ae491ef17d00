import comparators from './comparators.ts';
import forward from './forward.ts';
import sad from './sad.ts';

export default [...comparators, ...forward, ...sad];
