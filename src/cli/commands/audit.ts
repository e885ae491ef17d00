import type { Command } from '../command.ts';

export default [] as Command[];
