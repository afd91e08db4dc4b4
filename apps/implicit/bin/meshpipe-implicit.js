#!/usr/bin/env node
import { main } from '@meshpipe/cli';
import * as app from '../dist/index.js';

const manifest = new URL('../package.json', import.meta.url);
void main({ name: 'meshpipe-implicit', manifest, apps: [() => app] });
