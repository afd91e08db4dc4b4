import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{packages,apps}/*/test/**/*.test.ts', 'test/**/*.test.ts'],
    setupFiles: ['test/support/setup.ts'],
    // The default leaves a core idle, which is half of a small machine.
    maxWorkers: availableParallelism(),
    // Files share a process, and so the code that it has loaded and compiled. None may leave state.
    isolate: false,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Tests run the built code as Node loads it, because that is what workers load.
    server: { deps: { external: [/\/dist\//] } },
  },
});
