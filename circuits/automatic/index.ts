import converters from './converters.ts';
import datapaths from './datapaths.ts';

export default [...converters, ...datapaths];
