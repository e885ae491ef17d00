import butterfly from './butterfly.ts';
import reducers from './reducers.ts';

export default [...reducers, butterfly];
