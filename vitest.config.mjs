import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (path) => fileURLToPath(new URL(`src/${path}`, import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^rnsgate$/, replacement: source('index.ts') },
      { find: /^rnsgate\/analysis$/, replacement: source('analysis.ts') },
      { find: /^rnsgate\/testing$/, replacement: source('testing.ts') },
    ],
  },
  test: {
    // No test mocks a module, so files can share the loaded sources.
    isolate: false,
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
    projects: [
      {
        extends: true,
        test: { name: 'unit', include: ['test/**/*.test.ts'], exclude: ['test/peers/**', 'test/long/**'] },
      },
      { extends: true, test: { name: 'long', include: ['test/long/**/*.test.ts'], testTimeout: 600_000 } },
      { extends: true, test: { name: 'peers', include: ['test/peers/**/*.test.ts'], testTimeout: 600_000 } },
    ],
  },
});
