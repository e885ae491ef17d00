import converters from './converters.ts';
import datapaths from './datapaths.ts';
import operators from './operators.ts';

export default [...operators, ...converters, ...datapaths];
