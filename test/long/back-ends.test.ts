import { compareBackEnds } from '../support/kernel-trials.ts';

compareBackEnds(200);
