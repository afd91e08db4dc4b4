#!/usr/bin/env node
import { main } from '@meshpipe/cli';
import { program } from '../dist/index.js';

await main(program);
