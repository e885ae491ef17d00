#!/usr/bin/env node
import { run } from './run.ts';

// A reader that closes the pipe has all that it wants.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE' && stream === process.stdout)
      process.stderr.write(`rnsgate: cannot write: ${error.message}\n`);
    process.exit(error.code === 'EPIPE' ? undefined : 2);
  });
}

process.exitCode = await run(process.argv.slice(2));
