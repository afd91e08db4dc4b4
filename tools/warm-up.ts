// Runs a command line through the bundle, and adds what V8 compiled for it to the code cache.
import { writeFileSync } from 'node:fs';
import { BUNDLE, runBundle } from '@meshpipe/app/internal';

const script = runBundle();
process.on('exit', () => writeFileSync(BUNDLE.codeCache, script.createCachedData()));
