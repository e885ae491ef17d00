import safi from './safi.ts';

export default safi;
