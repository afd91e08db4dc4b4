import fc from 'fast-check';

// Properties are seeded, so a failure repeats. SEED=n explores other cases.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 1), numRuns: 50 });
