export { default } from './decoders.ts';
