import { main } from '@meshpipe/cli';
import { program } from './index.js';

void main(program);
