import daabo from './daabo.ts';

export default daabo;
