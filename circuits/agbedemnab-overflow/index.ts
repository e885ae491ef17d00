import agbedemnab from './agbedemnab.ts';

export default agbedemnab;
