import chip from './chip.ts';
import reducers from './reducers.ts';

export default [...reducers, chip];
