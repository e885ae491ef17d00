#!/usr/bin/env node
import { run } from './run.ts';

// A reader that closes the pipe has all that it wants. The run goes on to its verdict and its files.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE' || stream === process.stderr) return;
    process.stderr.write(`rnsgate: cannot write: ${error.message}\n`);
    process.exit(2);
  });
}

process.exitCode = await run(process.argv.slice(2));
