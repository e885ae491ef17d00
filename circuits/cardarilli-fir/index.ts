import arithmetic from './arithmetic.ts';
import channels from './channels.ts';
import converters from './converters.ts';
import filters from './filters.ts';

export default [...arithmetic, ...channels, ...converters, ...filters];
