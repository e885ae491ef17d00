import comparators from './comparators.ts';
import subtractor from './subtractor.ts';

export default [...comparators, subtractor];
