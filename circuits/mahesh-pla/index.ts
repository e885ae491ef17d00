import filters from './filters.ts';
import operators from './operators.ts';

export default [...operators, ...filters];
