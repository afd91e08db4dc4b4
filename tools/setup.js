// Installs and builds, doing only what is not yet done.
import { build, install, isInstalled } from './steps.js';

if (!isInstalled()) install();
build();
