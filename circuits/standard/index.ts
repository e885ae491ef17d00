import adders from './adders.ts';
import converters from './converters.ts';
import lookups from './lookups.ts';
import modularAdders from './modular-adders.ts';
import multipliers from './multipliers.ts';
import piestrak from './piestrak.ts';

export default [...adders, ...modularAdders, ...multipliers, ...lookups, ...converters, piestrak];
