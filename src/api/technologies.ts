export { signedDigits } from '../rns/integers.ts';
